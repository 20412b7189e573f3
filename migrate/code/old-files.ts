import { buffer } from "node:stream/consumers";
import type { Uploads } from "../source.ts";
import type { Constants } from "./config.ts";
import type { Layout } from "./layout.ts";

/** A site whose code is to be carried into a repository, wherever its files are. */
export interface OldFiles {
  disk: Disk;
  layout: Layout;
  /** What wp-config.php defines. */
  constants: Constants;
  /** The folder of Composer's libraries, if wp-config.php loads them. */
  vendor?: string | null;
  /** Among the uploads, by the web server's own configuration. */
  deniedFolders?: readonly string[];
  /** Versions, where the source knows them. */
  php?: string;
  wordpress?: string;
}

/** Files, by absolute paths with forward slashes. Links are followed. */
export interface Disk {
  /** Empty if there is no such folder. */
  entries(folder: string): Promise<Entry[]>;
  tree(folder: string): Tree;
}

export interface Entry {
  name: string;
  isFolder: boolean;
  size: number;
}

/** All the files under a folder. */
export type Tree = Pick<Uploads, "list" | "read">;

/** Undefined if there is no such file. */
export async function readFile(disk: Disk, folder: string, name: string): Promise<Buffer | undefined> {
  let contents: Buffer | undefined;
  for await (const { body } of disk.tree(folder).read([Buffer.from(name)])) contents = await buffer(body);
  return contents;
}
