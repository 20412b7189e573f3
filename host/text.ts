import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import iconv from "iconv-lite";
import { codeOf, UserError } from "./errors.ts";

/** Reads a settings file however an editor saved it. `advice` is for when there is no such file. */
export async function readText(file: string, advice = "check the path."): Promise<string> {
  try {
    return decodeText(await readFile(file));
  } catch (error) {
    if (codeOf(error) === "ENOENT") throw new UserError(`${file} does not exist.`, advice);
    if (codeOf(error) === "EISDIR") throw new UserError(`${file} is a folder, not a file.`, advice);
    throw error;
  }
}

/** Decodes UTF-8, UTF-16 or Windows-1252, less any byte-order mark, with every line ending in LF. */
export function decodeText(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  // A line that was added in another editor must not garble the rest.
  const parts = encoding === "windows-1252" ? linesOf(bytes) : [bytes];
  const decode = (part: Buffer) => iconv.decode(part, encoding === "windows-1252" && isUtf8(part) ? "utf-8" : encoding);
  return parts.map(decode).join("").replace(/\r\n?/g, "\n");
}

function linesOf(bytes: Buffer): Buffer[] {
  return bytes
    .toString("latin1")
    .split(/(?<=\n)/)
    .map((line) => Buffer.from(line, "latin1"));
}

function encodingOf(bytes: Buffer): "utf-16le" | "utf-16be" | "utf-8" | "windows-1252" {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}
