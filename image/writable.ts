// A writable path is a link from the web root to the volume. What the build has for it goes elsewhere in the image, and
// each start copies that in.
import { statSync } from "node:fs";
import path from "node:path";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import type { Site } from "../site/config.ts";
import type { Parts } from "../site/parts.ts";
import { isAmongUploads, isPhp, largestGuard, type Writable, writableAt, writablePaths } from "../site/writable.ts";
import type { Item } from "./layer.ts";
import { listTree } from "./tree.ts";
import { webRoot } from "./web-root.ts";

const onVolume = "/var/lib/mayfly/run/writable";
const inImage = "/opt/mayfly/site/writable";

export function writableOfImage(site: Site, parts: Pick<Parts, "plugins" | "themes">): Writable[] {
  const slugs = (list: readonly { name: string }[]) => list.map(({ name }) => name);
  return writablePaths(site.writable, { plugins: slugs(parts.plugins), themes: slugs(parts.themes) });
}

export function writableLinks(paths: readonly Writable[]): Item[] {
  const outermost = paths.filter((writable) => !writableAt(paths, path.posix.dirname(writable.path)));
  const links = outermost.map(({ path: name }) => ({ to: `${webRoot}/${name}`, link: `${onVolume}/${name}` }));
  // Plugins that tidy slashes turn mayfly://… into mayfly:/…, which PHP looks for in the script's own folder.
  const scriptFolders = paths.some(({ path: name }) => isAmongUploads(name))
    ? ["", "/wp-admin", "/wp-admin/network"]
    : [];
  return [...links, ...scriptFolders.map((folder) => ({ to: `${webRoot}${folder}/mayfly:`, link: onVolume }))];
}

/** The same items, with nothing left at a writable path. */
export function clearOfWritable(items: readonly Item[], paths: readonly Writable[], report: Report): Item[] {
  function move(item: Item): Item[] {
    const name = path.posix.relative(webRoot, item.to);
    if ("cached" in item && statSync(item.cached).isDirectory()) return moveFromFolder(item, name);
    const writable = writableAt(paths, name);
    if (!writable) return [item];
    if (!isPhp(name)) return [{ ...item, to: `${inImage}/${name}` }];
    if (isGuard(item)) return [];
    if (/^wp-content\/(plugins|themes)\//.test(name)) {
      throw new UserError(
        `${writable.path} cannot be writable, since it holds the code ${name}.`,
        "list a folder with no PHP in it under writable in mayfly.yaml.",
      );
    }
    report.warn(`${name} was left out, since ${writable.path} is writable and no PHP is kept there.`);
    return [];
  }

  function moveFromFolder(item: Extract<Item, { cached: string }>, name: string): Item[] {
    const isTouched = writableAt(paths, name) ?? paths.some((writable) => writable.path.startsWith(`${name}/`));
    if (!isTouched) return [item];
    const inner = listTree(item.cached, { raw: item.raw }).files.map((file) => file.path);
    const fileItem = (file: string): Item => ({
      to: `${item.to}/${file}`,
      cached: path.join(item.cached, file),
      id: `${item.id}/${file}`,
      raw: true,
    });
    return inner.map(fileItem).flatMap(move);
  }

  return items.flatMap(move);
}

function isGuard(item: Item): boolean {
  const source = "cached" in item ? item.cached : "file" in item && item.file;
  return item.to.endsWith("/index.php") && source !== false && statSync(source).size <= largestGuard;
}
