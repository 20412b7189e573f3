import { existsSync, statSync } from "node:fs";
import { aptInstall } from "../host/apt.ts";
import { cachePath, nameAfter } from "../host/cache.ts";
import type { Engine } from "../host/engine.ts";
import { UserError } from "../host/errors.ts";
import { createWhole } from "../host/files.ts";
import { lastLines, onPath } from "../host/programs.ts";
import type { Report } from "../host/report.ts";
import { type Architecture, hostArchitecture } from "../site/catalog.ts";
import { hostApt, sourcesList } from "./apt-mirror.ts";
import { type InspectedImage, inspectImage } from "./inspect.ts";
import { failureOf, shell } from "./shell.ts";

export interface DebianImage {
  engine: Engine;
  suite: string;
  packages: readonly string[];
  report: Report;
  architecture?: Architecture;
  /** A shell script to run in the new system, last of all. */
  script?: string;
  /** Makes it again, with today's packages. */
  refresh?: boolean;
}

const keyring = "/usr/share/keyrings/debian-archive-keyring.gpg";
/** An imported image has no PATH. */
const change = "ENV PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

/** The tag of a minimal Debian with those packages, made through the machine's apt mirror with no image registry. */
export async function debianImage(options: DebianImage): Promise<string> {
  return (await debianBase(options)).image;
}

/** That image, what the engine knows of it, and when its packages were fetched, which an import does not renew. */
export async function debianBase(
  options: DebianImage,
): Promise<{ image: string; found?: InspectedImage; made?: Date }> {
  const { engine, suite, packages, report, architecture = hostArchitecture(), script = "", refresh } = options;
  const recipe = recipeOf(architecture, packages, script);
  const name = nameAfter(suite, recipe);
  const tag = `localhost/mayfly-debian:${nameAfter(suite, recipe, change)}`;
  // The archive outlives the image, and serves both engines.
  const archive = cachePath(`debian/${name}.tar`);
  const look = async () => {
    const found = await inspectImage(engine, tag, architecture);
    return { image: tag, found, made: statSync(archive, { throwIfNoEntry: false })?.mtime ?? found?.created };
  };
  const known = refresh ? undefined : await look();
  if (known?.found) return known;

  if (refresh || !existsSync(archive)) {
    await aptInstall(
      [...(onPath("mmdebstrap") ? [] : ["mmdebstrap"]), ...(existsSync(keyring) ? [] : ["debian-archive-keyring"])],
      report,
    );
    await report.step(`Make a Debian ${suite} base with mmdebstrap (once; it takes a minute or two)`, () =>
      createWhole(archive, (draft) => bootstrap(draft, recipe, suite, architecture)),
    );
  }
  await report.step(`Import it into ${engine.name}`, async () => {
    const platform =
      engine.name === "podman" ? ["--os", "linux", "--arch", architecture] : ["--platform", `linux/${architecture}`];
    const failure = await failureOf(
      shell(engine.env)`${engine.name} import ${platform} --change ${change} ${archive} ${tag}`,
    );
    if (failure === undefined) return;
    throw new UserError(
      `${engine.name} could not import the base:\n${lastLines(failure, 4)}`,
      `check that the disk has room; else delete ${archive} and build again.`,
    );
  });
  return look();
}

/** All that decides what the system holds, but for the suite and the mirror. It names the archive, so none outlives it. */
function recipeOf(architecture: Architecture, packages: readonly string[], script: string) {
  const flags = [
    "--variant=apt",
    "--format=tar",
    `--architectures=${architecture}`,
    `--keyring=${keyring}`,
    ...[...packages].sort().map((name) => `--include=${name}`),
    ...["doc", "man/*", "info", "locale", "lintian"].map((part) => `--dpkgopt=path-exclude=/usr/share/${part}/*`),
    "--dpkgopt=path-include=/usr/share/doc/*/copyright",
    // Nothing of this machine stays in the image: its mirror, its proxy, its name and its name servers.
    '--customize-hook=: > "$1/etc/apt/sources.list"',
    '--customize-hook=cd "$1/etc" && rm -f apt/apt.conf.d/99mmdebstrap hostname resolv.conf',
    '--customize-hook=chroot "$1" sh -ec "$MAYFLY_SCRIPT"',
  ];
  return { flags, env: { MAYFLY_SCRIPT: script } };
}

async function bootstrap(
  archive: string,
  recipe: ReturnType<typeof recipeOf>,
  suite: string,
  architecture: Architecture,
) {
  const { mirror, settings } = await hostApt();
  const flags = [...recipe.flags, ...settings.map((setting) => `--aptopt=${setting}`)];
  const failure = await failureOf(
    shell(recipe.env)`mmdebstrap ${flags} ${suite} ${archive} ${sourcesList(suite, mirror)}`,
  );
  if (failure === undefined) return;
  const unknown = /Unable to locate package (\S+)|Package '(\S+)' has no installation candidate/.exec(failure);
  if (unknown) {
    throw new UserError(
      `Debian ${suite} has no package ${unknown[1] ?? unknown[2]}.`,
      "check the names under php.extensions in mayfly.yaml.",
    );
  }
  const errors = failure.split("\n").filter((line) => line.startsWith("E: "));
  throw new UserError(
    `mmdebstrap could not make Debian ${suite} for ${architecture}:\n${errors.slice(0, 4).join("\n") || lastLines(failure, 4)}`,
    architecture === hostArchitecture()
      ? "check that `apt-get update` works here, and that you are root or have user namespaces."
      : `install qemu-user-static and arch-test, so that this machine can run ${architecture} programs.`,
  );
}
