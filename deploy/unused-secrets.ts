// Which files in a manifest's secrets/ nothing reads any more, and which of those are Mayfly's to remove.
import { existsSync } from "node:fs";
import { readdir, readFile, rm, rmdir } from "node:fs/promises";
import path from "node:path";
import { z } from "zod";
import { digestOf } from "../host/digest.ts";
import { writeWhole } from "../host/files.ts";
import { readText } from "../host/text.ts";
import type { Manifest } from "./manifest.ts";

/** The SHA-256 of each secret's file as it was written. It lies with the secrets, so it is kept as private. */
const receiptFile = "secrets/.written.json";
const receipt = z.object({ format: z.literal(1), files: z.record(z.string(), z.string()) });

export interface UnusedSecret {
  /** Relative to the manifest's folder. */
  file: string;
  /** Mayfly wrote it, and nobody has changed it since. */
  isOurs: boolean;
}

export async function unusedSecrets(manifest: Manifest, out: string): Promise<UnusedSecret[]> {
  const written = await readReceipt(out);
  const unused: UnusedSecret[] = [];
  for (const folder of await entriesOf(path.join(out, "secrets"))) {
    const site = manifest.sites.find(({ name }) => name === folder.name);
    if (!folder.isDirectory() || (!site && (await hasOtherManifest(folder.name, manifest, out)))) continue;
    for (const entry of await entriesOf(path.join(out, "secrets", folder.name))) {
      if (!entry.isFile() || (site && Object.hasOwn(site.secrets, entry.name))) continue;
      const file = `secrets/${folder.name}/${entry.name}`;
      unused.push({ file, isOurs: written[file] === (await digestOf(path.join(out, file))) });
    }
  }
  return unused;
}

/** Removes files, with a site's folder if it is then empty, and notes those that have just been written. */
export async function tidySecrets(out: string, removed: string[], written: string[]): Promise<void> {
  if (removed.length + written.length === 0) return;
  const files = await readReceipt(out);
  for (const file of written) files[file] = await digestOf(path.join(out, file));
  for (const file of removed) {
    await rm(path.join(out, file));
    delete files[file];
    const folder = path.dirname(path.join(out, file));
    if ((await entriesOf(folder)).length === 0) await rmdir(folder);
  }
  await writeWhole(path.join(out, receiptFile), `${JSON.stringify({ format: 1, files }, null, 2)}\n`, 0o600);
}

/** Whether a file from another run, which this one does not replace, still runs that site. */
async function hasOtherManifest(name: string, { files }: Manifest, out: string): Promise<boolean> {
  const isKept = (file: string): boolean => !(file in files) && existsSync(path.join(out, file));
  if (isKept(`${name}.yaml`) || isKept(`${name}.container`)) return true;
  return isKept("compose.yml") && (await readFile(path.join(out, "compose.yml"), "utf8")).includes(`/secrets/${name}/`);
}

/** With none that can be read, no file counts as Mayfly's. */
async function readReceipt(out: string): Promise<Record<string, string>> {
  try {
    return receipt.parse(JSON.parse(await readText(path.join(out, receiptFile)))).files;
  } catch {
    return {};
  }
}

async function entriesOf(folder: string) {
  return existsSync(folder) ? readdir(folder, { withFileTypes: true }) : [];
}
