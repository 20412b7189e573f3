import { type Entry, zipEntries } from "../../host/archive-entries.ts";
import { messageOf } from "../../host/errors.ts";
import { asBuffer } from "../values/value.ts";
import { cutOffArchive, Refusal } from "./refusal.ts";

/** The bytes of the one dump in a zip archive. `onSize` is told how many there will be. */
export async function* sqlInZip(file: string, onSize: (bytes: number) => void): AsyncIterable<Buffer> {
  try {
    const names: string[] = [];
    for await (const { path, type } of zipEntries(file)) if (type === "file") names.push(path);
    const chosen = chooseDump(names);
    for await (const entry of zipEntries(file)) if (entry.path === chosen) return yield* contents(entry, onSize);
  } catch (error) {
    throw error instanceof Refusal ? error : cutOffArchive("zip", messageOf(error));
  }
}

async function* contents(entry: Entry, onSize: (bytes: number) => void): AsyncGenerator<Buffer, void> {
  if (entry.locked) throw new Refusal("is a zip archive with a password.", "unpack it, and give the .sql file.");
  onSize(entry.size);
  for await (const chunk of entry.read()) yield asBuffer(chunk);
}

function chooseDump(names: string[]): string {
  const files = names.filter((name) => !/(^|\/)(__MACOSX\/|\._|\.DS_Store)/.test(name));
  // In a backup of a whole site, plugins bring .sql files of their own.
  const dumps = files.filter(
    (name) => /(\.sql|\.sql\.gz|-db\.gz)$/i.test(name) && !/(^|\/)(plugins|themes)\//.test(name),
  );
  const candidates = dumps.length > 0 ? dumps : files;
  if (candidates.length === 1) return candidates[0]!;
  const holds = dumps.length > 0 ? `${dumps.length} dumps (${dumps.slice(0, 10).join(", ")})` : "no .sql file";
  throw new Refusal(`is a zip archive that holds ${holds}.`, "unpack it, and give the dump that you mean.");
}
