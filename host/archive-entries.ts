import { isUtf8 } from "node:buffer";
import { constants } from "node:fs";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import { entries } from "tar";
import yauzl from "yauzl";

export interface Entry {
  /** As the archive has it, so not to be trusted. */
  path: string;
  /** `link` stands for all that is neither a file nor a folder. */
  type: "file" | "folder" | "link";
  size: number;
  executable: boolean;
  /** With a password. */
  locked?: boolean;
  /** Valid until the next entry is asked for. */
  read(): AsyncIterable<Uint8Array>;
}

export async function* zipEntries(file: string): AsyncGenerator<Entry> {
  const openZip = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open);
  const zip = await openZip(file, { lazyEntries: true, autoClose: false, decodeStrings: false });
  try {
    for await (const entry of zip.eachEntry()) {
      const path = zipName(entry);
      const mode = entry.externalFileAttributes >>> 16;
      const special = ![0, constants.S_IFREG, constants.S_IFDIR].includes(mode & constants.S_IFMT);
      yield {
        path,
        type: special ? "link" : /[/\\]$/.test(path) ? "folder" : "file",
        size: entry.uncompressedSize,
        executable: (mode & 0o100) !== 0,
        locked: entry.isEncrypted(),
        read: () => readZipEntry(zip, entry, path),
      };
    }
  } finally {
    zip.close();
  }
}

/** macOS and older Info-ZIP write UTF-8 names without the flag that says so. */
function zipName({ fileNameRaw, generalPurposeBitFlag, extraFields }: yauzl.Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? 0x800 : 0);
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

/** yauzl leaves the CRC to its caller. */
async function* readZipEntry(zip: yauzl.ZipFile, entry: yauzl.Entry, path: string): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new Error(`${path} is locked with a password`);
  let crc = 0;
  for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
    crc = crc32(chunk, crc);
    yield chunk;
  }
  if (crc !== entry.crc32) throw new Error(`${path} fails its checksum`);
}

export async function* tarEntries(input: Readable): AsyncGenerator<Entry> {
  try {
    // The caller limits the size, so a file that compresses well is no fault.
    for await (const entry of entries(toItsEnd(input), { strict: true, maxDecompressionRatio: Infinity })) {
      const isFile = ["File", "OldFile", "ContiguousFile"].includes(entry.type);
      yield {
        path: entry.path,
        type: isFile ? "file" : ["Directory", "GNUDumpDir"].includes(entry.type) ? "folder" : "link",
        size: entry.size,
        executable: ((entry.mode ?? 0) & 0o100) !== 0,
        read: () => entry.body,
      };
    }
  } finally {
    input.destroy();
  }
}

/** The reader takes a plain tar that is cut between two files for a whole one, which ends in two empty blocks. */
async function* toItsEnd(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const marker = Buffer.alloc(1024);
  let compressed: boolean | undefined;
  let tail = Buffer.alloc(0);
  for await (const chunk of input) {
    compressed ??= chunk[0] === 0x1f;
    tail = Buffer.concat([tail, chunk.subarray(-marker.length)]).subarray(-marker.length);
    yield chunk;
  }
  if (!compressed && !tail.equals(marker)) throw new Error("it has no end marker");
}
