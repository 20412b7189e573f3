import { createGunzip } from "node:zlib";
import type { Engine } from "../../host/engine.ts";
import { UserError } from "../../host/errors.ts";
import { lastLines } from "../../host/programs.ts";
import type { Report } from "../../host/report.ts";
import { type InspectedImage, inspectImage, requireImage } from "../../image/inspect.ts";
import type { Architecture } from "../../site/catalog.ts";
import { imageName, type Release } from "./release.ts";
import type { Server } from "./server.ts";

/** A deploy holds on to an image by its id, since another build may move its tag. */
export async function localImage(engine: Engine, image: string, architecture: Architecture): Promise<InspectedImage> {
  const found = await requireImage(engine, image, architecture);
  if (found.architecture === architecture) return found;
  throw new UserError(
    `${image} is for ${found.architecture}, and the server is ${architecture}.`,
    `leave out --image, or build it with --platform linux/${architecture}.`,
  );
}

/** A name for a release's image in the local engine, which gets it from the server if it has not got it. */
export async function fetchImage(server: Server, release: Release, engine: Engine, report: Report): Promise<string> {
  const name = imageName(release.name, release);
  for (const each of [release.image.slice(0, 12), name]) if (await inspectImage(engine, each)) return each;
  await report.step("Fetch the live image from the server", async () => {
    const saving = server.start(["save_image", name], "", { buffer: { stdout: false } });
    // Podman 4.3 does not load a compressed archive.
    const loaded = await engine.run(["load"], { input: saving.stdout.pipe(createGunzip()), reject: false });
    const saved = await saving;
    if (!loaded.failed) return;
    throw new UserError(
      `The live image could not be fetched from ${server.login.host}:\n${lastLines(saved.stderr || loaded.stderr, 4)}`,
      "check that this machine's disk has room, and run the command again.",
    );
  });
  return name;
}
