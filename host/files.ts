import { mkdir, rename, writeFile } from "node:fs/promises";
import path from "node:path";
import { temporaryFolder } from "./cleanup.ts";

/** Has `make` create a file or folder beside `target`, then moves it into place: it appears whole or not at all. */
export async function createWhole<T>(target: string, make: (draft: string) => Promise<T>): Promise<T> {
  const parent = path.dirname(path.resolve(target));
  await mkdir(parent, { recursive: true });
  using folder = temporaryFolder(parent);
  const draft = path.join(folder.path, path.basename(target));
  const result = await make(draft);
  await rename(draft, target);
  return result;
}

export async function writeWhole(target: string, contents: string | Uint8Array, mode?: number): Promise<void> {
  await createWhole(target, (draft) => writeFile(draft, contents, { mode }));
}
