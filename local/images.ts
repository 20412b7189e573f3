import { writeFile } from "node:fs/promises";
import path from "node:path";
import { temporaryFolder } from "../host/cleanup.ts";
import { UserError } from "../host/errors.ts";
import { goBinary, type Package } from "../host/packages.ts";
import { runOrExplain } from "../host/programs.ts";
import { debianImage } from "../image/base.ts";
import { buildImage } from "../image/build.ts";
import { inspectImage } from "../image/inspect.ts";
import type { Site } from "../site/config.ts";
import type { Sources } from "../site/sources.ts";
import { debianServers, mailpit, mariadb, minio, redis } from "./pins.ts";
import { ask, imageTag, type Stack } from "./stack.ts";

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
  await buildImage({ siteDir: state.dir, tag, engine, sources, report, extensions: state.xdebug ? ["xdebug"] : [] });

  const images = { site: tag, minio: minio.image, mailpit: mailpit.image, redis: redis.image, mariadb: mariadb.image };
  if (sources === "upstream") {
    for (const service of ["minio", "mailpit", ...state.profiles] as const) await pull(stack, images[service]);
    return images;
  }
  images.minio = await goImage(stack, minio.module);
  images.mailpit = await goImage(stack, mailpit.module);
  for (const profile of state.profiles) images[profile] = await debianImage({ ...debianServers, engine, report });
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

/** An image of one static program. */
async function goImage(stack: Stack, module: Package): Promise<string> {
  const name = path.basename(module.name);
  const tag = `localhost/mayfly-${name}:${module.version}`;
  if (await inspectImage(stack.engine, tag)) return tag;
  const binary = await goBinary({ ...module, os: "linux" }, stack.report);
  await stack.report.step(`Make an image of ${name}`, async () => {
    using folder = temporaryFolder();
    const file = path.join(folder.path, "Containerfile");
    await writeFile(file, `FROM scratch\nWORKDIR /tmp\nENV HOME=/tmp\nCOPY ${name} /\nENTRYPOINT ["/${name}"]\n`);
    const oneLayer = stack.engine.name === "podman" ? ["--layers=false"] : [];
    await ask(stack, ["build", ...oneLayer, "--file", file, "--tag", tag, path.dirname(binary)]);
  });
  return tag;
}
