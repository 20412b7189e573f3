import { once } from "node:events";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { messageOf } from "../../host/errors.ts";
import { cutOffArchive, Refusal } from "./refusal.ts";

/** The bytes of the one dump in a zip archive. `onSize` is told how many there will be. */
export async function* sqlInZip(file: string, onSize: (bytes: number) => void): AsyncIterable<Buffer> {
  let zip: yauzl.ZipFile | undefined;
  try {
    zip = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(file, { autoClose: false });
    const entries: yauzl.Entry[] = [];
    zip.on("entry", (entry: yauzl.Entry) => entries.push(entry));
    await once(zip, "end");
    const entry = chooseDump(entries);
    if (entry.isEncrypted())
      throw new Refusal("is a zip archive with a password.", "unpack it, and give the .sql file.");
    onSize(entry.uncompressedSize);
    let checksum = 0;
    for await (const chunk of await promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip))(entry)) {
      checksum = crc32(chunk as Buffer, checksum);
      yield chunk as Buffer;
    }
    if (checksum !== entry.crc32) throw new Error("its checksum is wrong");
  } catch (error) {
    throw error instanceof Refusal ? error : cutOffArchive("zip", messageOf(error));
  } finally {
    zip?.close();
  }
}

function chooseDump(entries: yauzl.Entry[]): yauzl.Entry {
  const files = entries.filter(({ fileName }) => !/\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store)/.test(fileName));
  // In a backup of a whole site, plugins bring .sql files of their own.
  const dumps = files.filter(
    ({ fileName }) => /(\.sql|\.sql\.gz|-db\.gz)$/i.test(fileName) && !/(^|\/)(plugins|themes)\//.test(fileName),
  );
  const candidates = dumps.length > 0 ? dumps : files;
  if (candidates.length === 1) return candidates[0]!;
  const names = dumps.slice(0, 10).map(({ fileName }) => fileName);
  const holds = dumps.length > 0 ? `${dumps.length} dumps (${names.join(", ")})` : "no .sql file";
  throw new Refusal(`is a zip archive that holds ${holds}.`, "unpack it, and give the dump that you mean.");
}
