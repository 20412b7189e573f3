// What the old site has at its writable paths goes to the stores with the uploads, and not into the repository.
import { posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { md5Of } from "../host/digest.ts";
import { firstFew } from "../host/words.ts";
import type { SiteSettings } from "../site/schema.ts";
import { isAmongUploads, isPhp, uploadPathOf, type Writable, writableAt, writablePaths } from "../site/writable.ts";
import type { Layout } from "./code/layout.ts";
import type { Disk, OldFiles, Tree } from "./code/old-files.ts";
import type { Uploads } from "./source.ts";

export type OldDisk = Pick<OldFiles, "disk" | "layout">;

/** Those outside the uploads, for every plugin and theme that the old site has. */
export async function writableOfOldSite({ disk, layout }: OldDisk, listed: SiteSettings["writable"]) {
  const names = async (folder: string) => (await disk.entries(folder)).map(({ name }) => name);
  const code = { plugins: await names(layout.plugins), themes: await names(`${layout.content}/themes`) };
  return writablePaths(listed, code).filter(({ path }) => !isAmongUploads(path));
}

/** The uploads, and the kept files under the paths that they have among them. `warnings` is for after the listing. */
export function withKeptFiles(uploads: Uploads, old: OldDisk, paths: readonly Writable[]) {
  const kept = paths.filter(({ keep, path }) => keep && !writableAt(paths, posix.dirname(path))?.keep);
  const trees = kept.map((writable) => keptTree(old, writable));
  const php: string[] = [];
  const all: Uploads = {
    ...uploads,
    async *list() {
      yield* uploads.list();
      for (const { prefix, folder, tree } of trees) {
        for await (const file of tree.list()) {
          const name = posix.join(folder, file.path.toString());
          if (!writableAt(paths, name)?.keep) continue;
          if (!isPhp(name)) yield { ...file, path: Buffer.concat([prefix, file.path]) };
          else if (!/\/index\.php$|\.l10n\.php$/.test(name)) php.push(name);
        }
      }
    },
    async *read(wanted) {
      const queues = trees.map((): Buffer[] => []);
      const ofUploads = function* (): Generator<Buffer> {
        for (const path of wanted) {
          const at = trees.findIndex(({ holds }) => holds(path));
          if (at < 0) yield path;
          else queues[at]?.push(path.subarray(trees[at]?.prefix.length));
        }
      };
      yield* uploads.read(ofUploads());
      for (const [at, { prefix, tree }] of trees.entries()) {
        for await (const file of tree.read(queues[at] ?? []))
          yield { ...file, path: Buffer.concat([prefix, file.path]) };
      }
    },
  };
  const warnings = () =>
    php.length > 0 ? [`PHP in a writable folder is not kept, and was left behind: ${firstFew(php)}.`] : [];
  return { uploads: all, warnings };
}

/** A file is listed from its folder, which may be the whole web root, and so is not walked. */
function keptTree({ disk, layout }: OldDisk, { path, isFile }: Writable) {
  const [folder, place] = [isFile ? posix.dirname(path) : path, oldPlace(layout, path)];
  const tree = isFile ? oneFile(disk.tree(posix.dirname(place)), posix.basename(place)) : disk.tree(place);
  const own = Buffer.from(uploadPathOf(isFile ? path : `${path}/`));
  const prefix = Buffer.from(uploadPathOf(folder === "." ? "" : `${folder}/`));
  const holds = (upload: Buffer): boolean => own.equals(isFile ? upload : upload.subarray(0, own.length));
  return { folder, tree, prefix, holds };
}

function oneFile(folder: Tree, name: string): Tree {
  return {
    read: (paths) => folder.read(paths),
    async *list() {
      for await (const { body, ...file } of folder.read([Buffer.from(name)]))
        yield { ...file, md5: md5Of(await buffer(body)) };
    },
  };
}

/** The same disk, less what is written at run time. A plugin's or theme's unkept folder may hold files that it ships. */
export function withoutWritable({ disk, layout }: OldDisk, paths: readonly Writable[]): Disk {
  const hidden = paths
    .filter(({ keep, path }) => keep || !/^wp-content\/(plugins|themes)\//.test(path))
    .map(({ path }) => `${oldPlace(layout, path)}/`);
  const shows = (folder: string, name: string): boolean =>
    !hidden.some((place) => `${folder}/${name}/`.startsWith(place));
  return {
    entries: async (folder) => (await disk.entries(folder)).filter(({ name }) => shows(folder, name)),
    tree: (folder) => ({
      read: (wanted) => disk.tree(folder).read(wanted),
      async *list() {
        for await (const file of disk.tree(folder).list()) if (shows(folder, file.path.toString())) yield file;
      },
    }),
  };
}

function oldPlace(layout: Layout, path: string): string {
  const folders = {
    "wp-content/languages/": layout.languages,
    "wp-content/plugins/": layout.plugins,
    "wp-content/": layout.content,
  };
  const [prefix, folder] = Object.entries(folders).find(([start]) => `${path}/`.startsWith(start)) ?? [
    "",
    layout.webRoot,
  ];
  return posix.join(folder, path.slice(prefix.length));
}
