import type { Engine } from "../../host/engine.ts";
import type { Report } from "../../host/report.ts";
import { fingerprintLabel } from "../../image/build.ts";
import type { Architecture } from "../../site/catalog.ts";
import type { Files } from "../deployment.ts";
import { asEarlier, imageName, newRelease, type Release, type ServedSite, type ServerImage } from "./release.ts";
import { readSchema } from "./schema.ts";
import { sendImage } from "./send-image.ts";
import type { Server } from "./server.ts";
import { startProxy } from "./proxy.ts";

export interface Shipment {
  server: Server;
  architecture: Architecture;
  site: ServedSite;
  /** The release to replace. If another has gone live by the time of the switch, the deploy fails. */
  live: Release | undefined;
  /** The files that hold the site's settings. Without them, the live ones stay. */
  settings?: Files;
  report: Report;
}

/** Sends the image with that id, and moves the site's traffic to it. If it does not serve, the live one stays. */
export async function ship(
  shipment: Shipment,
  engine: Engine,
  id: string,
): Promise<{ release: Release; bytes: number }> {
  const { server, architecture, site, live, settings, report } = shipment;
  const sending = { engine, image: id, architecture, server, siteName: site.name, report };
  const image = await report.step("Send the layers that the server lacks", () => sendImage(sending));
  await startProxy(server, report);

  return report.step("Start the new container, and move the traffic to it", async () => {
    const replaced =
      live && codeOf(live) !== codeOf(image) ? [asEarlier(live, await readSchema(server, site.name))] : [];
    const release = newRelease(site, image, [...replaced, ...(live?.before ?? [])]);
    await activate(server, release, { live, settings, imageFiles: image.files });
    return { release, bytes: image.bytes };
  });
}

/** The same files, built again, are no image to roll back to. */
function codeOf({ labels, layers, image }: ServerImage): string {
  return `${labels[fingerprintLabel] ?? image} ${layers.length}`;
}

/** The switch itself. It runs on the server, and finishes there even if this process does not. */
export async function activate(
  server: Server,
  release: Release,
  { live, settings, imageFiles }: Pick<Shipment, "live" | "settings"> & { imageFiles?: Files },
): Promise<void> {
  const lines = (items: string[]): string => `${items.join("\n")}\n`;
  const files: Files = {
    ...settings,
    ...imageFiles,
    "release.json": JSON.stringify(release),
    image: imageName(release.name, release),
    layers: lines(release.layers),
    keep: lines([release, ...release.before].map((each) => imageName(release.name, each))),
  };
  const input = Object.entries(files).map(([name, text]) => `${name} ${Buffer.from(text).toString("base64")}`);
  const words = ["activate", release.name, release.id, live?.id ?? "", ...(settings ? [] : ["keep-settings"])];
  await server.run(words, lines([...input, "end"]));
}
