import type { Engine } from "../../host/engine.ts";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { firstFew } from "../../host/words.ts";
import { buildImage, fingerprintLabel } from "../../image/build.ts";
import { type Contents, contentsOf } from "../../image/contents.ts";
import type { Sources } from "../../site/sources.ts";
import { compareVersions } from "../../site/versions.ts";
import type { Destination } from "./destination.ts";
import { localImage } from "./images.ts";

export interface ImageOptions {
  siteDir: string;
  engine: Engine;
  sources: Sources;
  report: Report;
  /** An image that the engine has. Without it, the site is built. */
  image?: string;
  force?: boolean;
}

/** The image to deploy, and whether it is the live one. It must not undo the updates that have gone out from elsewhere. */
export async function chooseImage(given: ImageOptions, { facts: { architecture }, live }: Destination) {
  const { siteDir, engine, sources, report } = given;
  const build = async (refreshBase: boolean) => {
    const { id } = await buildImage({ siteDir, engine, sources, report, architecture, refreshBase });
    return localImage(engine, id, architecture);
  };
  let image = given.image === undefined ? await build(false) : await localImage(engine, given.image, architecture);
  const [next, now] = [contentsOf(image.labels), live && contentsOf(live.labels)];
  if (next && now && !given.force) refuseOlderVersions(next, now);
  if (next && now && given.image === undefined && next.baseMade < now.baseMade) {
    report.note("The live image has a newer base than this machine, so the base is made again.");
    image = await build(true);
  }
  // The same files, built again, get another id. An image that was made from one of Mayfly's has its fingerprint too.
  const isRebuilt = given.image === undefined && image.labels[fingerprintLabel] === live?.labels[fingerprintLabel];
  return { id: image.id, isLive: isRebuilt || image.id === live?.image };
}

export function refuseOlderVersions(next: Pick<Contents, "versions">, now: Pick<Contents, "versions">): void {
  const older = Object.entries(now.versions)
    .filter(([name, version]) => compareVersions(next.versions[name] ?? version, version) < 0)
    .map(([name, version]) => `${name} from ${version} to ${next.versions[name]}`);
  if (older.length === 0) return;
  throw new UserError(
    `This would move ${firstFew(older)}, which is older than the live site's. Nothing was deployed.`,
    "run git pull, for the updates that were committed elsewhere. To go back on purpose, add --force.",
  );
}
