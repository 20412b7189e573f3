import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { archiveFormat, unpackArchive } from "../host/archive.ts";
import { cached, cachePath } from "../host/cache.ts";
import { digestOf, keyOf } from "../host/digest.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import type { Catalog, Artifact, PackageKind, Pin } from "./catalog.ts";
import { openArchive, withCode } from "./code-archive.ts";
import type { Site } from "./config.ts";
import { download, pinnedFile, publicUrl } from "./download.ts";
import type { Lock } from "./lock.ts";
import { portablePath, type Reference } from "./reference.ts";

/** All that is needed to fetch what a site names. */
export interface FetchContext {
  site: Site;
  catalog: Catalog;
  lock: Lock;
  report: Report;
}

/** A file or folder on this machine, ready to go into the image. */
export interface Part {
  path: string;
  /** Set for what is in the cache and so never changes: it stands for the contents. */
  id?: string;
}

export interface NamedPart extends Part {
  name: string;
  /** Set for what comes from wordpress.org, which also has its translations. */
  release?: { slug: string; version: string };
}

export function inCache(file: string): Required<Part> {
  return { path: file, id: path.relative(cachePath(), file) };
}

export async function fetchLocked({ lock, catalog }: FetchContext, name: string, version: string, artifact: Artifact) {
  return inCache(await artifact.open(await lock.pin(name, version, catalog.sources, artifact)));
}

/** Fetches a theme or plugin, and unpacks it if it is an archive. */
export async function fetchReference(
  fetchContext: FetchContext,
  kind: PackageKind,
  reference: Reference,
): Promise<NamedPart> {
  if (reference.kind === "url") return fetchUrl(fetchContext, reference.url);
  if (reference.kind === "path") return openLocal(fetchContext.site, reference.path);
  const { catalog, lock } = fetchContext;
  const { slug } = reference;
  const name = `${kind}/${slug}`;
  const version = reference.version ?? lock.versionOf(name) ?? (await catalog.newest(kind, slug));
  const part = await fetchLocked(fetchContext, name, version, catalog.package(kind, slug, version));
  return { ...part, name: slug, release: { slug, version } };
}

/** A theme or plugin in the repository, unpacked if it is an archive. */
export async function openLocal(site: Site, written: string): Promise<NamedPart> {
  const file = localPath(site, written);
  const name = path.basename(file);
  const isArchive = statSync(file).isFile() && !/\.php$/i.test(name);
  return isArchive ? withinArchive(await unpackLocal(file, written), name) : { path: file, name };
}

/** A path from mayfly.yaml, which must exist. */
export function localPath(site: Site, written: string): string {
  const file = path.resolve(site.dir, portablePath(written));
  if (existsSync(file)) return file;
  const siblings = existsSync(`${path.dirname(file)}/`) ? readdirSync(path.dirname(file)) : [];
  const twin = siblings.find((name) => name.toLowerCase() === path.basename(file).toLowerCase());
  throw new UserError(
    `${written} does not exist.`,
    twin
      ? `check its capitals: on disk it is ${twin}.`
      : "check the path, which starts from the folder of mayfly.yaml.",
  );
}

export async function unpackLocal(file: string, name: string): Promise<string> {
  return cached(`unpacked/${await digestOf(file)}`, (draft) => unpackArchive(file, draft, { name }));
}

async function fetchUrl({ lock, report }: FetchContext, url: string): Promise<NamedPart> {
  const { pathname, search } = new URL(url);
  // The query may hold a licence key, so the lock has only enough of a digest to tell two downloads apart.
  const entry = publicUrl(url) + (search && `#${keyOf(search).slice(0, 8)}`);
  const what = { url, report };
  const name = path.posix.basename(pathname);
  const isPhpFile = async ({ code, sha256 }: Pin): Promise<boolean> =>
    code === undefined && /\.php$/i.test(name) && !(await archiveFormat(await pinnedFile(what, sha256)));
  const pin = await lock.pin(entry, undefined, "url", {
    pin: () => download(what),
    complete: async (found) => ((await isPhpFile(found)) ? found : withCode(what, found)),
  });
  if (pin.code === undefined) return { ...inCache(await pinnedFile(what, pin.sha256)), name };
  return withinArchive(await openArchive(what, pin), name);
}

/** As in WordPress's installer: an archive's only folder is the theme or plugin, and otherwise the whole of it is. */
function withinArchive(folder: string, archiveName: string): NamedPart {
  const [only, ...others] = readdirSync(folder, { withFileTypes: true }).filter(
    ({ name }) => !/^(\.|__MACOSX$)/.test(name),
  );
  if (only?.isDirectory() && others.length === 0) return { ...inCache(path.join(folder, only.name)), name: only.name };
  return { ...inCache(folder), name: archiveName.replace(/\.(zip|tgz|tar|tar\.gz|php)$/i, "") };
}

/** Adds the line of mayfly.yaml to a failure that it led to. */
export async function atLine<T>(place: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`${place}: ${error.message}`, error.advice, { cause: error });
  }
}
