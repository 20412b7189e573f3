import { cutOffArchive, Refusal } from "./refusal.ts";

/** Each file in All-in-One WP Migration's archive has a header: its name, size, time and folder, padded with NULs. */
const header = { size: 255, time: 269, folder: 281, length: 4377 };

export function isWpress(start: string): boolean {
  return (
    start.length >= header.length &&
    /^[^\0]+\0+$/.test(start.slice(0, header.size)) &&
    /^\d+\0+$/.test(start.slice(header.size, header.time))
  );
}

/** The database.sql of a .wpress archive. */
export async function* sqlInWpress(archive: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let pending = Buffer.alloc(0);
  let left = 0;
  let wanted = false;
  for await (let chunk of archive) {
    while (chunk.length > 0) {
      const part = chunk.subarray(0, left > 0 ? left : header.length - pending.length);
      chunk = chunk.subarray(part.length);
      if (left > 0) {
        left -= part.length;
        if (wanted) yield part;
      } else if ((pending = Buffer.concat([pending, part])).length === header.length) {
        const field = (start: number, end: number): string => pending.toString("latin1", start, end).split("\0", 1)[0]!;
        if (field(0, header.size) === "")
          throw new Refusal("holds no database.sql.", "export the site again, with its database.");
        wanted = field(0, header.size) === "database.sql" && /^\.?$/.test(field(header.folder, header.length));
        left = parseInt(field(header.size, header.time)) || 0;
        pending = Buffer.alloc(0);
      }
      if (wanted && left <= 0) return;
    }
  }
  throw cutOffArchive(".wpress");
}
