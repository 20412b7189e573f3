import { createHash } from "node:crypto";
import { createReadStream, existsSync, readFileSync, statSync, type Stats } from "node:fs";
import { readdir } from "node:fs/promises";
import path from "node:path";
import { setImmediate as turn } from "node:timers/promises";
import { codeOf, UserError } from "../../host/errors.ts";
import type { Upload, UploadContents, Uploads } from "../source.ts";

const slash = Buffer.from("/");

/** Up to this size a file is read in one blocking call, which costs a tenth of what a stream does. */
const small = 1 << 20;

/** The uploads in a folder on this machine. */
export function folderUploads(folder: string): Uploads {
  checkFolder(folder);
  return folderFiles(folder);
}

/** The same for any folder. */
export function folderFiles(folder: string): Uploads {
  const root = Buffer.from(path.join(path.resolve(folder), "/"));
  return { list: () => walk(root, Buffer.alloc(0), [identity(statSync(folder))]), read: (paths) => read(root, paths) };
}

function checkFolder(folder: string): void {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${folder} is not a folder.`, "give --uploads a copy of the site's wp-content/uploads.");
  }
  // Copying either of these would put the site's code, and whatever else lies there, in a public bucket.
  const has = (name: string): boolean => existsSync(path.join(folder, name));
  const isRoot = has("wp-config.php") || has("wp-includes");
  if (isRoot || (has("uploads") && (has("plugins") || has("themes")))) {
    throw new UserError(
      `${folder} is ${isRoot ? "a whole WordPress" : "wp-content"}, not the uploads folder.`,
      `--uploads ${path.join(folder, isRoot ? "wp-content/uploads" : "uploads")}`,
    );
  }
}

async function* walk(root: Buffer, folder: Buffer, ancestors: string[]): AsyncGenerator<Upload> {
  const names = await readdir(Buffer.concat([root, folder]), { encoding: "buffer" });
  for (const [index, name] of names.entries()) {
    // Blocking calls alone would keep Ctrl-C waiting.
    if (index % 64 === 63) await turn();
    const path = Buffer.concat([folder, name]);
    const file = Buffer.concat([root, path]);
    const stats = statIfThere(file);
    if (stats?.isFile()) {
      const hash = createHash("md5");
      for await (const chunk of contents(file, stats)) hash.update(chunk);
      yield { path, ...measures(stats), md5: hash.digest("hex") };
    } else if (stats?.isDirectory() && !ancestors.includes(identity(stats))) {
      yield* walk(root, Buffer.concat([path, slash]), [...ancestors, identity(stats)]);
    }
  }
}

// eslint-disable-next-line @typescript-eslint/require-await -- Other sources do have to wait.
async function* read(root: Buffer, paths: Iterable<Buffer>): AsyncGenerator<UploadContents> {
  for (const path of paths) {
    const file = Buffer.concat([root, path]);
    const stats = statIfThere(file);
    if (stats) yield { path, ...measures(stats), body: contents(file, stats) };
  }
}

/** Up to the size that was measured, though a log may have grown since. */
async function* contents(file: Buffer, { size }: Stats): AsyncGenerator<Buffer> {
  if (size <= small) yield readFileSync(file).subarray(0, size);
  else yield* createReadStream(file, { end: size - 1, highWaterMark: small });
}

/** Undefined for a file that has gone, and for a link that leads nowhere. */
function statIfThere(file: Buffer): Stats | undefined {
  try {
    return statSync(file);
  } catch (error) {
    if (["ENOENT", "ELOOP", "ENOTDIR"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

function measures({ size, mtimeMs }: Stats): { size: number; mtime: number } {
  return { size, mtime: Math.floor(mtimeMs / 1000) };
}

function identity({ dev, ino }: Stats): string {
  return `${dev}:${ino}`;
}
