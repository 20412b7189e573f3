import { writeFile } from "node:fs/promises";
import path from "node:path";
import { temporaryFolder } from "../host/cleanup.ts";
import { keyOf } from "../host/digest.ts";
import { UserError } from "../host/errors.ts";
import { goBinary } from "../host/package-clients.ts";
import { runOrExplain } from "../host/programs.ts";
import { sideBySide } from "../host/side-by-side.ts";
import { debianImage } from "../image/debian-image.ts";
import { buildImage } from "../image/build.ts";
import { inspectImage } from "../image/inspect.ts";
import type { Site } from "../site/config.ts";
import type { Sources } from "../site/sources.ts";
import { mailpitBinary } from "./mailpit.ts";
import { debianServers, mailpit, mariadb, minio, redis } from "../host/pins.ts";
import { helpersOf } from "./state.ts";
import { engineOutput, imageTag, type Stack } from "./stack.ts";

export type Images = Record<"site" | "minio" | "mailpit" | "redis" | "mariadb", string>;

/** Builds the site's image, and gets those of the others that the engine lacks. With all of them here, it is offline. */
export async function prepareImages(stack: Stack, site: Site, sources: Sources): Promise<Images> {
  const { state, engine, report } = stack;
  if (state.xdebug && /(^|\/)wordpress(:|@|$)/.test(site.base)) {
    throw new UserError(
      `${site.place("base")}: Xdebug comes from Debian's packages, which the PHP in ${site.base} cannot load.`,
      "use base: debian:trixie while you debug.",
    );
  }
  const tag = imageTag(state);
  const extensions = state.xdebug ? ["xdebug"] : [];
  const [, helpers] = await sideBySide(
    report,
    () => buildImage({ siteDir: state.dir, tag, engine, sources, report, extensions }),
    () => helperImages(stack, sources),
  );
  return { site: tag, ...helpers };
}

/** Compose wants a name even for a service that is not to run. */
async function helperImages(stack: Stack, sources: Sources): Promise<Omit<Images, "site">> {
  const { state, engine, report } = stack;
  const images = { minio: minio.image, mailpit: mailpit.image, redis: redis.image, mariadb: mariadb.image };
  const fromPackages = {
    minio: async () => programImage(stack, await goBinary({ ...minio.module, os: "linux" }, report)),
    mailpit: async () => programImage(stack, await mailpitBinary(report, "linux")),
    redis: () => debianImage({ ...debianServers, engine, report }),
    mariadb: () => debianImage({ ...debianServers, engine, report }),
  };
  for (const service of helpersOf(state)) {
    if (sources === "upstream") await pull(stack, images[service]);
    else images[service] = await fromPackages[service]();
  }
  return images;
}

async function pull({ engine, report }: Stack, image: string): Promise<void> {
  if (await inspectImage(engine, image)) return;
  await report.step(`Pull ${image}`, () =>
    runOrExplain([engine.name, "pull", "--quiet", image], {
      failure: `${engine.name} could not pull ${image}`,
      advice: "check the network. Where no image registry can be reached, use --sources packages.",
      env: engine.env,
    }),
  );
}

/** An image of one static program from the cache, where its folder's name says which build it is. */
async function programImage(stack: Stack, binary: string): Promise<string> {
  const name = path.basename(binary);
  const recipe = `FROM scratch\nWORKDIR /tmp\nENV HOME=/tmp\nCOPY ${name} /\nENTRYPOINT ["/${name}"]\n`;
  const tag = `localhost/mayfly-${name}:${keyOf(recipe, path.basename(path.dirname(binary))).slice(0, 16)}`;
  if (await inspectImage(stack.engine, tag)) return tag;
  await stack.report.step(`Make an image of ${name}`, async () => {
    using folder = temporaryFolder();
    const file = path.join(folder.path, "Containerfile");
    await writeFile(file, recipe);
    const oneLayer = stack.engine.name === "podman" ? ["--layers=false"] : [];
    await engineOutput(stack, ["build", ...oneLayer, "--file", file, "--tag", tag, path.dirname(binary)]);
  });
  return tag;
}
