import { readFile } from "node:fs/promises";
import { UserError } from "../host/errors.ts";
import { packagePath } from "../host/package.ts";
import { lastLines } from "../host/programs.ts";
import type { Site } from "../site/config.ts";
import type { Sources } from "../site/sources.ts";
import { debianBase } from "./debian-image.ts";
import { inspectImage } from "./inspect.ts";
import { failureOf, shell } from "./shell.ts";
import type { Builder } from "./stages.ts";

/** The extensions of every image. */
const standard = "bcmath curl exif gd intl mbstring mysqli opcache pdo_sqlite posix sqlite3 xml zip".split(" ");

/** The programs of every image, as Debian's packages: to watch folders, to draw PDFs, and for image optimisers. */
export const tools = ["inotify-tools", "poppler-utils", "gifsicle", "libjpeg-turbo-progs", "optipng", "pngquant"];

/** Debian's package for an extension is php-NAME, but for these. */
const bundled = {
  common:
    "calendar ctype exif ffi fileinfo ftp gettext iconv pdo phar posix shmop sockets sysvmsg sysvsem sysvshm tokenizer",
  cli: "date filter hash json libxml opcache openssl pcre random reflection session sodium spl standard zlib",
  mysql: "mysqli mysqlnd pdo_mysql",
  pgsql: "pdo_pgsql",
  sqlite3: "pdo_sqlite",
  xml: "dom simplexml xmlreader xmlwriter xsl",
};

export function extensionsOf(site: Site): string[] {
  return [...new Set([...standard, ...site.php.extensions])].sort();
}

export function debianPackages(extensions: readonly string[]): string[] {
  const packageOf = (extension: string): string =>
    Object.entries(bundled).find(([, names]) => names.split(" ").includes(extension))?.[0] ?? extension;
  const php = extensions.map((extension) => `php-${packageOf(extension).replaceAll("_", "-")}`);
  return [...new Set(["apache2", "ca-certificates", "libapache2-mod-php", "php-cli", ...php])].sort();
}

/** The image that the Containerfile starts from, present in the engine and of the right architecture. */
export async function parentImage(site: Site, sources: Sources, builder: Builder, refresh: boolean) {
  const { engine, architecture, report } = builder;
  const suite = suiteOf(site);
  const formerTimeZones = suite === "bookworm" ? [] : ["tzdata-legacy"];
  const packages = [...debianPackages(extensionsOf(site)), ...tools, ...formerTimeZones];
  const script = await readFile(packagePath("image/provision/slim.sh"), "utf8");
  const own =
    suite && sources === "packages"
      ? await debianBase({ engine, suite, packages, report, architecture, script, refresh })
      : undefined;
  const image = own?.image ?? qualifiedImageName(suite ? `debian:${suite}-slim` : site.base);

  let found = own?.found ?? (await inspectImage(engine, image, architecture));
  const mayPull = sources === "upstream" && !image.startsWith("localhost/");
  if (mayPull && (refresh || found?.architecture !== architecture)) {
    await report.step(`Pull ${image}`, () => pull(image, site, builder));
    found = await inspectImage(engine, image, architecture);
  }
  if (found?.architecture === architecture) return { image, id: found.id, made: own?.made };
  throw new UserError(
    `${site.place("base")}: ${engine.name} has no image ${image} for ${architecture}${sources === "packages" ? ", and the packages source pulls none" : ""}.`,
    "pull, load or build it first, or use base: debian:trixie.",
  );
}

function suiteOf({ base, place }: Site): string | undefined {
  const release = /^(?:docker\.io\/)?(?:library\/)?debian(?::([^@]+?)(?:-slim)?)?$/.exec(base);
  if (release?.[1] === "bookworm" || release?.[1] === "12") return "bookworm";
  if (release?.[1] === "trixie" || release?.[1] === "13") return "trixie";
  const noApache = /(^|\/)wordpress:.*\b(fpm|alpine|cli)\b/.test(base);
  if (!release && !noApache) return undefined;
  throw new UserError(
    `${place("base")}: ${base} ${noApache ? "has no Apache" : "is not a Debian release that Mayfly builds on"}.`,
    "use debian:trixie, debian:bookworm, or a wordpress image whose tag ends in -apache.",
  );
}

/** Docker takes a name with no registry to be on Docker Hub. Podman asks, or refuses. */
export function qualifiedImageName(image: string): string {
  if (!image.includes("/")) return `docker.io/library/${image}`;
  return /^(localhost|[^/]*[.:][^/]*)\//.test(image) ? image : `docker.io/${image}`;
}

async function pull(image: string, site: Site, { engine, architecture }: Builder): Promise<void> {
  const failure = await failureOf(shell(engine.env)`${engine.name} pull --platform linux/${architecture} ${image}`);
  if (failure === undefined) return;
  throw new UserError(
    `${site.place("base")}: ${engine.name} could not pull ${image}:\n${lastLines(failure, 2)}`,
    "check the name and the network. Where no image registry can be reached, use --sources packages.",
  );
}
