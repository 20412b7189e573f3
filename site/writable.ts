// The folders and files that a site's code may write: those of mayfly.yaml, and those of the plugins that are known.
import path from "node:path";
import { knownPlugin, knownTheme } from "./known-plugins.ts";
import type { SiteSettings } from "./schema.ts";
import { cleanWritablePath, phpName } from "./writable-path.ts";

export interface Writable {
  /** From the web root, with no slash at either end. */
  readonly path: string;
  readonly keep: boolean;
  readonly isFile: boolean;
}

const uploads = "wp-content/uploads/";

/** Among the uploads, the folder for the kept files from elsewhere. Its dot makes it private. */
export const keptFolder = ".writable/";

/** The empty file that stands for its folder in a store. */
export const folderMarker = ".mayfly-folder";

/** WordPress and its plugins put an index.php of at most this many bytes in folders, to keep them from being listed. */
export const largestGuard = 200;

/** Each comes after those that hold it. Where mayfly.yaml lists a known plugin's path, its word counts. */
export function writablePaths(
  listed: SiteSettings["writable"],
  { plugins, themes }: { plugins: readonly string[]; themes: readonly string[] },
): Writable[] {
  const known = [...plugins.map(knownPlugin), ...themes.map(knownTheme)].flatMap(({ writable = [] }) => writable);
  const byPath = new Map([...known, ...listed].map(writableOf).map((writable) => [writable.path, writable]));
  return [...byPath.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

function writableOf(entry: SiteSettings["writable"][number]): Writable {
  const { path: text, keep } = typeof entry === "string" ? { path: entry, keep: true } : entry;
  const isFile = !/[/\\]$/.test(text) && /^\.[a-z]\w*$/i.test(path.posix.extname(text));
  return { path: cleanWritablePath(text), keep, isFile };
}

/** The innermost that is at a path, or above it. */
export function writableAt(paths: readonly Writable[], file: string): Writable | undefined {
  return paths.findLast((writable) => `${file}/`.startsWith(`${writable.path}/`));
}

export function isPhp(file: string): boolean {
  return phpName.test(file);
}

export function isAmongUploads(file: string): boolean {
  return `${file}/`.startsWith(uploads);
}

/** A kept file's path among the uploads. The runtime's Writable\Key has the same rule. */
export function uploadPathOf(file: string): string {
  return isAmongUploads(file) ? file.slice(uploads.length) : keptFolder + file;
}
