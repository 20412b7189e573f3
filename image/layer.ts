import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { listTree, treeRules } from "./tree.ts";

/** Something that goes to the absolute path `to` in the image. */
export type Item =
  | { to: string; text: string }
  | { to: string; link: string }
  /** A file that may change, so it is read on every build. */
  | { to: string; file: string; executable: boolean; sha256: string }
  /** A file or folder in the cache, whose path holds its digest. It is read only when its layer is built. */
  | { to: string; cached: string; id: string; without?: RegExp; raw?: boolean };

export interface Layer {
  /** The Containerfile's stage. */
  stage: "base" | "core" | "runtime" | "apache" | "downloads" | "code" | "theme" | "site";
  title: string;
  items: Item[];
  args?: Record<string, string>;
}

/** The files of a folder that may change, or one such file, as items. */
export function localItems(from: string, to: string, options: Parameters<typeof listTree>[1]) {
  const { files, leftOut } = listTree(from, options);
  const items = files.map(({ path: inner, executable }): Item => {
    const file = path.join(from, inner);
    return { to: path.posix.join(to, inner), file, executable, sha256: sha256Of(readFileSync(file)) };
  });
  return { items, leftOut };
}

/** All that decides a layer's contents, and nothing of where they are on this machine. */
export function identityOf({ items, args }: Layer): unknown {
  const identity = (item: Item) => {
    if ("text" in item) return item.text;
    if ("link" in item) return { link: item.link };
    return "file" in item ? [item.sha256, item.executable] : [item.id, item.without?.source, item.raw || treeRules];
  };
  return [args, items.map((item) => [item.to, identity(item)])];
}

/** Writes a layer's files under `root`, readable by all whatever the umask and their own modes. */
export function writeLayer({ items }: Layer, root: string, report: Report): void {
  const made = new Set([path.dirname(root)]);
  function makeFolder(folder: string): void {
    if (made.has(folder)) return;
    makeFolder(path.dirname(folder));
    mkdirSync(folder, { recursive: true });
    chmodSync(folder, 0o755);
    made.add(folder);
  }
  // Files get today's date, never a fixed one: Apache's validators must change when a file does.
  function write(to: string, contents: string | Buffer, executable = false): void {
    const target = path.join(root, to);
    makeFolder(path.dirname(target));
    writeFileSync(target, contents);
    chmodSync(target, executable ? 0o755 : 0o644);
  }

  makeFolder(root);
  for (const item of items) {
    if ("text" in item) write(item.to, item.text);
    else if ("file" in item) write(item.to, unchanged(item), item.executable);
    else if ("link" in item) {
      makeFolder(path.dirname(path.join(root, item.to)));
      symlinkSync(item.link, path.join(root, item.to));
    } else {
      const { files, leftOut } = listTree(item.cached, { raw: item.raw });
      if (leftOut.length > 0) report.note(`Left out of ${path.basename(item.to)}: ${leftOut.join(", ")}`);
      for (const { path: inner, executable } of files) {
        if (item.without?.test(inner)) continue;
        write(path.join(item.to, inner), readFileSync(path.join(item.cached, inner)), executable);
      }
    }
  }
}

/** A layer is kept under the digest of its files, so it must hold what was digested. */
function unchanged({ file, sha256 }: { file: string; sha256: string }): Buffer {
  const contents = readFileSync(file);
  if (sha256Of(contents) === sha256) return contents;
  throw new UserError(`${file} changed during the build.`, "build again.");
}

function sha256Of(contents: Buffer): string {
  return createHash("sha256").update(contents).digest("hex");
}
