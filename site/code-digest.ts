// What `code` in mayfly.lock is a digest of. Locks outlive Mayfly's releases, so a change here needs a new format.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { keyOf } from "../host/digest.ts";

/** The SHA-256 of each file, by its path in the archive. */
export type CodeFiles = ReadonlyMap<string, string>;

/** The files of an unpacked archive, less those that publishers replace without making a release. */
export function codeFiles(folder: string): CodeFiles {
  const files = new Map<string, string>();
  function visit(inner: string): void {
    for (const entry of readdirSync(path.join(folder, inner), { withFileTypes: true })) {
      const name = path.posix.join(inner, entry.name);
      if (entry.isDirectory()) {
        visit(name);
        continue;
      }
      const contents = readFileSync(path.join(folder, name));
      if (isCode(name, contents)) files.set(name, createHash("sha256").update(contents).digest("hex"));
    }
  }
  visit("");
  return files;
}

export function codeDigest(files: CodeFiles): string {
  return keyOf([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Without its contents, a file is judged by its name. */
export function isCode(name: string, contents?: Buffer): boolean {
  if (/(^|\/)((readme|changelog)\.(txt|md)|screenshot-\d+\.(png|jpe?g|gif))$/i.test(name)) return false;
  if (/\.(mo|po|pot)$/.test(name)) return false;
  // WordPress runs the first kind of translation, and prints the second into a script.
  if (name.endsWith(".l10n.php")) return contents !== undefined && !isPhpLiteral(contents.toString("latin1"));
  if (/-[0-9a-f]{32}\.json$/.test(name)) return contents !== undefined && !isJson(contents.toString("utf8"));
  return true;
}

/** Whether it only returns an array of strings. With no parenthesis, name or variable outside them, it can do no more. */
function isPhpLiteral(text: string): boolean {
  const outline = text.replace(/'[^'\\]*(?:\\.[^'\\]*)*'|"\\0"|NULL/gs, "0");
  return /^<\?php\s+return\s*\[[\s\d[\],.=>]*\];\s*$/.test(outline);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
