import { cutOffArchive, Refusal } from "./refusal.ts";

/**
 * Where each field starts in the header that All-in-One WP Migration's archive gives a file. They are padded with NULs,
 * and before the format gained a checksum, those bytes were NULs too.
 */
const at = { name: 0, size: 255, time: 269, folder: 281, crc: 4369, end: 4377 };

export const headerLength = at.end;

/** As Latin-1. The header that ends an archive has no name. */
export function parseHeader(header: Buffer): Record<"name" | "size" | "folder" | "crc", string> {
  const field = (start: number, end: number): string => header.toString("latin1", start, end).split("\0", 1)[0]!;
  return {
    name: field(at.name, at.size),
    size: field(at.size, at.time),
    folder: field(at.folder, at.crc),
    crc: field(at.crc, at.end),
  };
}

export function isWpress(start: string): boolean {
  return (
    start.length >= headerLength &&
    /^[^\0]+\0+$/.test(start.slice(0, at.size)) &&
    /^\d+\0+$/.test(start.slice(at.size, at.time))
  );
}

/** The database.sql of a .wpress archive. */
export async function* sqlInWpress(archive: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let pending = Buffer.alloc(0);
  let left = 0;
  let wanted = false;
  for await (let chunk of archive) {
    while (chunk.length > 0) {
      const part = chunk.subarray(0, left > 0 ? left : headerLength - pending.length);
      chunk = chunk.subarray(part.length);
      if (left > 0) {
        left -= part.length;
        if (wanted) yield part;
      } else if ((pending = Buffer.concat([pending, part])).length === headerLength) {
        const { name, size, folder } = parseHeader(pending);
        if (name === "") throw new Refusal("holds no database.sql.", "export the site again, with its database.");
        wanted = name === "database.sql" && /^\.?$/.test(folder);
        left = parseInt(size) || 0;
        pending = Buffer.alloc(0);
      }
      if (wanted && left <= 0) return;
    }
  }
  throw cutOffArchive(".wpress");
}
