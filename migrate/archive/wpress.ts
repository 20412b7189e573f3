import { createWriteStream } from "node:fs";
import { type FileHandle, mkdir, open } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { crc32 } from "node:zlib";
import { pathWithin } from "../../host/archive.ts";
import { UserError } from "../../host/errors.ts";
import type { Progress } from "../../host/report.ts";
import { headerLength, parseHeader } from "../dump/wpress.ts";

/** Unpacks All-in-One WP Migration's archive: wp-content's files, with database.sql and package.json among them. */
export async function unpackWpress(
  file: string,
  folder: string,
  progress: Progress,
  inspect: (manifest: string) => void,
): Promise<void> {
  const refuse = (fault: string) => new UserError(`${file} ${fault}.`, "download or export it again.");
  const archive = await open(file);
  try {
    const { size: length } = await archive.stat();
    for (let position = 0; ;) {
      const header = await readAt(archive, position, headerLength);
      if (header.length < headerLength) throw refuse("is cut short");
      const { size, crc: stated, ...named } = parseHeader(header);
      if (named.name === "") return;
      const name = pathWithin(`${named.folder || "."}/${named.name}`);
      if (!/^\d+$/.test(size)) throw refuse(`is not a .wpress archive, or is damaged at byte ${position}`);
      if (!name) throw refuse("holds a path that leaves its folder");
      const start = position + headerLength;
      position = start + Number(size);
      if (position > length) throw refuse(`is cut short, in ${name}`);
      if (name === "package.json") inspect((await readAt(archive, start, Number(size))).toString());
      const crc = await extract(archive, start, position, folder, name);
      progress.advance(position - start);
      if (/^[0-9a-f]{8}$/i.test(stated) && parseInt(stated, 16) !== crc) throw refuse(`is damaged, in ${name}`);
    }
  } finally {
    await archive.close();
  }
}

async function readAt(archive: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await archive.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** `name` is bytes, as Latin-1. Gives the file's CRC. */
async function extract(archive: FileHandle, start: number, end: number, folder: string, name: string) {
  const target = Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(name, "latin1")]);
  await mkdir(target.subarray(0, target.lastIndexOf("/")), { recursive: true });
  let crc = 0;
  await pipeline(async function* () {
    for (let position = start; position < end; position += 1 << 20) {
      const chunk = await readAt(archive, position, Math.min(1 << 20, end - position));
      crc = crc32(chunk, crc);
      yield chunk;
    }
  }, createWriteStream(target));
  return crc;
}
