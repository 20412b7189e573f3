import { statSync } from "node:fs";
import { UserError } from "../host/errors.ts";
import type { Source } from "./source.ts";
import { folderUploads } from "./uploads/folder.ts";

/** A dump, and perhaps a folder of uploads, on this machine. */
export function dumpSource(file: string, uploads?: string): Source {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new UserError(`${file} does not exist.`, "check the path of the dump.");
  if (stats.isDirectory()) throw new UserError(`${file} is a folder, not a dump.`, "name the .sql or .sql.gz file.");
  return {
    name: file,
    uploads: uploads === undefined ? undefined : folderUploads(uploads),
    dump: () => Promise.resolve(file),
    [Symbol.asyncDispose]: () => Promise.resolve(),
  };
}
