import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { unpackArchive } from "../host/archive.ts";
import { cachePath } from "../host/cache.ts";
import { temporaryFolder } from "../host/cleanup.ts";
import { digestOf } from "../host/digest.ts";
import { UserError } from "../host/errors.ts";
import { writeWhole } from "../host/files.ts";
import type { Pin } from "./catalog.ts";
import { theLock } from "./checksum.ts";
import { codeDigest, type CodeFiles, codeFiles } from "./code-digest.ts";
import { type Download, download, pinnedFolder, publicUrl } from "./download.ts";

/** An archive that its publisher may build again at the same address. It is held to its code, not to its bytes. */
export interface CodeArchive extends Download {
  /** For a pin of format 1, which has no digest of the code: whether there is other proof that it is the same. */
  isSameCode?: (files: CodeFiles) => boolean | Promise<boolean>;
  /** The error for an archive that was refused, unpacked in that folder, where more can be said than usual. */
  explain?: (folder: string) => UserError | undefined;
}

/** The pin, with the digest of its code. */
export async function withCode(archive: CodeArchive, pin: Pin): Promise<Pin> {
  return { ...pin, code: pin.code ?? codeDigest(codeFiles(await openArchive(archive, pin))) };
}

/** The pinned archive, or a later one with the same code, unpacked in the cache. */
export async function openArchive(archive: CodeArchive, pin: Pin): Promise<string> {
  if (isCached(pin.sha256)) return pinnedFolder(archive, pin.sha256);

  // It names the archive that came in the pinned one's place, so that the next build needs no network.
  const successorFile = cachePath("rebuilt", pin.sha256);
  const successor = existsSync(successorFile) ? await readFile(successorFile, "utf8") : undefined;
  if (successor && isCached(successor)) {
    const folder = await pinnedFolder(archive, successor);
    if (pin.code === undefined || pin.code === codeDigest(codeFiles(folder))) return folder;
  }

  const { sha256 } = await download(archive, async (file) => {
    if ((await digestOf(file)) !== pin.sha256) await requireSameCode(archive, pin, file);
  });
  if (sha256 !== pin.sha256) await writeWhole(successorFile, sha256);
  return pinnedFolder(archive, sha256);
}

function isCached(sha256: string): boolean {
  return existsSync(cachePath("unpacked", sha256)) || existsSync(cachePath("downloads", sha256));
}

async function requireSameCode(archive: CodeArchive, pin: Pin, file: string): Promise<void> {
  const name = publicUrl(archive.url);
  using scratch = temporaryFolder();
  const folder = path.join(scratch.path, "archive");
  await unpackArchive(file, folder, { name });
  const files = codeFiles(folder);
  const isSame = pin.code === undefined ? await archive.isSameCode?.(files) : pin.code === codeDigest(files);
  if (!isSame) throw archive.explain?.(folder) ?? refusal(name, pin);
  archive.report.note("The archive has been repacked since it was pinned, with the same code.");
}

function refusal(name: string, { code }: Pin): UserError {
  if (code !== undefined) {
    return new UserError(
      `The code in ${name} has changed since mayfly.lock pinned it, and was not used.`,
      theLock.advice,
    );
  }
  return new UserError(
    `${name} has changed since mayfly.lock pinned it, and was not used. ` +
      "That entry is from an earlier Mayfly, which pinned the archive's bytes, so its code may be the same or not.",
    "build without --locked on a machine that has built this site before, and commit mayfly.lock: its cache has the " +
      "old archive. Or accept the new one: delete its entry from mayfly.lock, and build again.",
  );
}
