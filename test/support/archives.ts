import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { crc32, deflateRawSync } from "node:zlib";
import { create, WriteEntry } from "tar";

/** Contents by path. A path that ends in a slash is a folder. */
export type Files = Record<string, string | Buffer | { link: string } | { program: string }>;

/** A zip with exactly those names, however wrong, and no flag to say that they are UTF-8. */
export function zipOf(files: Files, { compress = true } = {}): Buffer {
  const [body, directory]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [file, value] of Object.entries(files)) {
    const { contents, mode } = described(file, value);
    const [name, data] = [Buffer.from(file), compress ? deflateRawSync(contents) : contents];
    const shared = Buffer.concat([
      numbers(2, 20, 0, compress ? 8 : 0, 0, 33),
      numbers(4, crc32(contents), data.length, contents.length),
      numbers(2, name.length, 0),
    ]);
    body.push(numbers(4, 0x04034b50), shared, name, data);
    directory.push(
      numbers(4, 0x02014b50),
      numbers(2, 0x314),
      shared,
      numbers(2, 0, 0, 0, 0, mode),
      numbers(4, offset),
      name,
    );
    offset += 30 + name.length + data.length;
  }
  const [count, listing] = [Object.keys(files).length, Buffer.concat(directory)];
  const end = [
    numbers(4, 0x06054b50),
    numbers(2, 0, 0, count, count),
    numbers(4, listing.length, offset),
    numbers(2, 0),
  ];
  return Buffer.concat([...body, listing, ...end]);
}

export async function tarOf(files: Files, { gzip = true } = {}): Promise<Buffer> {
  const entries = Object.entries(files).map(([file, value]) => {
    const { contents, mode } = described(file, value);
    if (file.endsWith("/")) return new WriteEntry({ path: file, type: "Directory", mode: 0o755 });
    if (mode === 0o120777) return new WriteEntry({ path: file, type: "SymbolicLink", linkpath: contents.toString() });
    return new WriteEntry({ path: file, mode: mode & 0o777 }, contents);
  });
  return Buffer.from(await new Response(create({ gzip, preservePaths: true }, entries)).arrayBuffer());
}

export function writeFiles(folder: string, files: Record<string, string | Buffer>): void {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), contents);
  }
}

function described(file: string, value: Files[string]): { contents: Buffer; mode: number } {
  if (typeof value === "string" || Buffer.isBuffer(value)) {
    return { contents: Buffer.from(value), mode: file.endsWith("/") ? 0o40755 : 0o100644 };
  }
  if ("link" in value) return { contents: Buffer.from(value.link), mode: 0o120777 };
  return { contents: Buffer.from(value.program), mode: 0o104755 };
}

function numbers(width: number, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(width * values.length);
  values.forEach((value, index) => bytes.writeUIntLE(value, index * width, width));
  return bytes;
}
