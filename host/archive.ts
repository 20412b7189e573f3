import { createReadStream, createWriteStream } from "node:fs";
import { mkdir, open } from "node:fs/promises";
import path from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import prettyBytes from "pretty-bytes";
import { type Entry, tarEntries, zipEntries } from "./archive-entries.ts";
import { codeOf, messageOf, UserError } from "./errors.ts";
import { createWhole } from "./files.ts";
import type { Progress } from "./report.ts";

export interface UnpackOptions {
  /** What errors call the archive; by default, its path. */
  name?: string;
  /** The most that it may unpack to; 1 GB by default. */
  maxBytes?: number;
  /** 200,000 by default. */
  maxEntries?: number;
  /** Links and devices are never made. They are an error, or are left out and listed in the result. */
  links?: "refuse" | "skip";
  /** Where an entry goes within the folder, or undefined to leave it out. It gets a clean path such as `a/b.txt`. */
  select?: (entry: string) => string | undefined;
  /** Told the size of each file, once it is written. */
  progress?: Progress;
}

export interface Unpacked {
  files: number;
  bytes: number;
  skippedLinks: string[];
}

/** Unpacks a zip, tar or tar.gz, whatever the file is called, into a new folder that appears whole or not at all. */
export async function unpackArchive(file: string, folder: string, options: UnpackOptions = {}): Promise<Unpacked> {
  const { name = file } = options;
  const format = await archiveFormat(file);
  if (format === undefined) {
    throw new UserError(
      `${name} is not a zip or tar archive.`,
      "look at how it starts: a download that failed is often a web page or an empty file.",
    );
  }
  return unpack(format === "zip" ? zipEntries(file) : tarEntries(createReadStream(file)), folder, { ...options, name });
}

/** What a file's first bytes say that it is. Any gzip counts as tar. */
export async function archiveFormat(file: string): Promise<"zip" | "tar" | undefined> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(262), 0, 262, 0).finally(() => handle.close());
  const start = buffer.toString("latin1");
  if (start.startsWith("PK\x03\x04") || start.startsWith("PK\x05\x06")) return "zip";
  return start.startsWith("\x1f\x8b") || start.endsWith("ustar") ? "tar" : undefined;
}

async function unpack(entries: AsyncIterable<Entry>, folder: string, options: UnpackOptions & { name: string }) {
  try {
    return await createWhole(folder, (draft) => writeEntries(entries, draft, options));
  } catch (error) {
    const fromTheSystem = error instanceof Error && "syscall" in error;
    if (error instanceof UserError || fromTheSystem) throw error;
    throw new UserError(
      `${options.name} is damaged or cut short (${messageOf(error)}). Nothing was unpacked.`,
      "download or make it again.",
      { cause: error },
    );
  }
}

async function writeEntries(entries: AsyncIterable<Entry>, folder: string, options: UnpackOptions & { name: string }) {
  const { name, maxBytes = 1e9, maxEntries = 200_000, links = "refuse", select = (entry) => entry } = options;
  const refuse = (fault: string, advice: string): UserError =>
    new UserError(`${name} ${fault}. Nothing was unpacked.`, advice);
  const tooMuch = "check that it is the archive that you meant, and leave out what is not needed.";
  const result: Unpacked = { files: 0, bytes: 0, skippedLinks: [] };
  const made = new Set<string>();
  let count = 0;
  await mkdir(folder);
  for await (const entry of entries) {
    const clean = pathWithin(entry.path);
    if (clean === undefined) {
      throw refuse(`holds a path that leaves its folder: ${entry.path}`, "do not trust it; get a clean copy.");
    }
    const selected = clean && select(clean);
    if (!selected) continue;
    if (++count > maxEntries)
      throw refuse(`passes the limit of ${maxEntries.toLocaleString("en")} on files and folders`, tooMuch);
    if (entry.type === "link") {
      if (links === "refuse")
        throw refuse(`holds a link or device: ${clean}`, "pack it again with files in their place.");
      result.skippedLinks.push(clean);
      continue;
    }
    // Both readers fail on an entry that is longer than it says, so the stated size can be trusted.
    result.bytes += entry.size;
    if (result.bytes > maxBytes) throw refuse(`unpacks to more than ${prettyBytes(maxBytes)}`, tooMuch);
    try {
      await writeEntry(entry, path.join(folder, selected), made);
    } catch (error) {
      if (!["EEXIST", "EISDIR", "ENOTDIR"].includes(codeOf(error) ?? "")) throw error;
      throw refuse(`uses one name for both a file and a folder, at ${clean}`, "pack it again.");
    }
    if (entry.type === "file") result.files++;
    options.progress?.advance(entry.size);
  }
  return result;
}

async function writeEntry(entry: Entry, target: string, made: Set<string>): Promise<void> {
  const parent = entry.type === "folder" ? target : path.dirname(target);
  if (!made.has(parent)) await mkdir(parent, { recursive: true });
  made.add(parent);
  if (entry.type === "folder") return;
  await pipeline(Readable.from(entry.read()), createWriteStream(target, { mode: entry.executable ? 0o755 : 0o644 }));
}

/** A relative path with forward slashes and no `.` parts, or undefined if it could lead out of its folder. */
export function pathWithin(name: string): string | undefined {
  const parts = name.split(/[/\\]/).filter((part) => part !== "" && part !== ".");
  if (/^([/\\]|[a-z]:[/\\])|\0/i.test(name) || parts.includes("..")) return undefined;
  return parts.join("/");
}
