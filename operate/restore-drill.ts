import { stat } from "node:fs/promises";
import path from "node:path";
import prettyBytes from "pretty-bytes";
import { temporaryFolder } from "../host/cleanup.ts";
import { setting, type Env } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { integrityFaults } from "../host/sqlite.ts";
import { counted, firstFew } from "../host/words.ts";
import type { MediaLibrary } from "../site/database/media-library.ts";
import { readObject } from "../replica/objects.ts";
import { storedPrivacyRule } from "../replica/privacy.ts";
import { restoreCurrent } from "../replica/restore.ts";
import { StoreError } from "../replica/store-error.ts";
import { type Stores, storesFromEnv } from "../replica/stores.ts";
import { describeOccupant, takeInventory } from "../replica/inventory.ts";
import { listTrash } from "../replica/trash.ts";
import { readSite } from "./database.ts";
import { faultLines, type Fault } from "./faults.ts";
import { checkKeptFiles, type KeptFiles } from "./kept-files.ts";
import { hasUpload, listStoredUploads, type StoredUploads } from "./stored-uploads.ts";
import { table } from "./table.ts";

export interface DrillResult {
  /** Null when it does not restore, or is not sound. */
  readonly database: { epoch: number | null; txid: string; bytes: number } | null;
  readonly uploads: { attachments: number; sizes: number; missing: string[]; missingSizes: string[] } | null;
  /** Uploads in the public store that are private by the rules. */
  readonly exposed?: readonly string[];
  readonly writable?: KeptFiles;
  readonly faults: readonly Fault[];
}

const goBack = "mayfly history lists earlier restore points, and mayfly restore goes back to one.";

/** Restores the site's database on this machine, checks it, and looks for each of its attachments. It only reads. */
export async function restoreDrill({
  env,
  litestream,
  report,
}: {
  env: Env;
  litestream: string;
  report: Report;
}): Promise<DrillResult> {
  const stores = storesFromEnv(env);
  const before = await report.step("List the uploads", () => listStoredUploads(stores));
  using scratch = temporaryFolder();
  const output = path.join(scratch.path, "site.sqlite");
  const failed = (fault: Fault): DrillResult => ({ database: null, uploads: null, faults: [fault] });

  const restored = await report.step("Restore the database", () =>
    restoreOrFault({ store: stores.private, litestream, report, output }),
  );
  if ("problem" in restored) return failed(restored);
  const unsound = await report.step("Check the database's integrity", () => integrityFaults(output));
  if (unsound.length > 0)
    return failed({ problem: `The restored database is damaged: ${firstFew(unsound)}.`, try: goBack });

  const current = restored.record?.current;
  const { library } = readSite(output, current?.tablePrefix ?? setting(env, "WORDPRESS_TABLE_PREFIX"));
  const uploads = await report.step("Look for each attachment", () => findLibrary(stores, library, before));
  const faults = uploads.missing.length > 0 ? [await missingFault(stores, uploads.missing)] : [];
  const exposed = await report.step("Look for private files in the public bucket", () => findExposed(stores, before));
  if (exposed.length > 0) {
    faults.push({
      problem: `The public bucket has ${counted(exposed.length, "file")} that should be private: ${firstFew(exposed)}.`,
      try: "run `wp media make-private` in the site's container, and then purge any CDN in front of the bucket.",
    });
  }
  const writable = await report.step("Read the writable folders' files", () => checkKeptFiles(stores, before));
  if (writable.damaged.length > 0) {
    faults.push({
      problem: `The bucket has a damaged copy of ${counted(writable.damaged.length, "kept file")}: ${firstFew(writable.damaged)}.`,
      try: "put each back from a copy of the bucket, or have its plugin make it again.",
    });
  }
  if (current && !(await readObject(stores.private, "secrets.json"))) {
    faults.push({
      problem: "secrets.json is missing, so the next container will make new salts, and log everyone out.",
      try: "put it back from a backup of the bucket, if plugins encrypt anything with the salts.",
    });
  }
  const database = { epoch: current?.epoch ?? null, txid: restored.txid, bytes: (await stat(output)).size };
  return { database, uploads, exposed, writable, faults };
}

export function drillLines({ database, uploads, writable, faults }: DrillResult): string[] {
  if (!database || !uploads) return faultLines(faults).slice(1);
  const { attachments, sizes, missing, missingSizes } = uploads;
  const found = (all: number, absent: string[]): string => `${all - absent.length} of ${all} are in the buckets`;
  const from = database.epoch === null ? "a plain Litestream replica" : `epoch ${database.epoch}`;
  const rows = [
    ["Database", `${prettyBytes(database.bytes)}, restored from ${from}; it passes the full integrity check`],
    ["Attachments", found(attachments, missing)],
    ["Other sizes", found(sizes, missingSizes)],
  ];
  if (missingSizes.length > 0) rows.push(["", `wp media regenerate --only-missing remakes ${firstFew(missingSizes)}`]);
  if (writable?.files) {
    const { files, bytes, damaged } = writable;
    rows.push([
      "Writable",
      `${files - damaged.length} of ${counted(files, "kept file")} read whole (${prettyBytes(bytes)})`,
    ]);
  }
  return [...table(rows), ...faultLines(faults)];
}

/** A replica that will not restore is what a drill is to find. An unreachable or empty store is only a failed drill. */
async function restoreOrFault(task: Parameters<typeof restoreCurrent>[0]) {
  try {
    return await restoreCurrent(task);
  } catch (error) {
    if (
      !(error instanceof UserError) ||
      error instanceof StoreError ||
      !describeOccupant(await takeInventory(task.store))
    )
      throw error;
    return { problem: error.message, try: error.advice } satisfies Fault;
  }
}

/** Editors go on working, so a file counts as missing only if it was in neither listing, before or after the restore. */
async function findLibrary(stores: Stores, library: MediaLibrary, before: StoredUploads) {
  const unseen = (keys: Iterable<string>, storedUploads: StoredUploads): string[] =>
    [...keys].filter((key) => !hasUpload(storedUploads, key));
  const [attachments, sizes] = [unseen(library.attachments, before), unseen(library.sizes, before)];
  const after = attachments.length + sizes.length > 0 ? await listStoredUploads(stores) : before;
  return {
    attachments: library.attachments.size,
    sizes: library.sizes.size,
    missing: unseen(attachments, after).sort(),
    missingSizes: unseen(sizes, after).sort(),
  };
}

/** A move may be under way, so a file counts only if it is still there at a second listing. */
async function findExposed(stores: Stores, before: StoredUploads): Promise<string[]> {
  const isPrivate = await storedPrivacyRule(stores, before.public.keys());
  // Another tool may have stored a folder's guards, which hold no secret.
  const suspects = [...before.public.keys()].filter(
    (key) => isPrivate(key) && !/(^|\/)(\.htaccess|index\.php)$|\/$/.test(key),
  );
  const after = suspects.length > 0 ? await listStoredUploads(stores) : before;
  return suspects.filter((key) => after.public.has(key)).sort();
}

async function missingFault(stores: Stores, missing: string[]): Promise<Fault> {
  const discarded = new Set((await listTrash(stores.private)).flatMap(({ path, size }) => (size > 0 ? path : [])));
  const recoverable = missing.filter((key) => discarded.has(key)).length;
  return {
    problem: `The media library names ${counted(missing.length, "file")} that the buckets lack: ${firstFew(missing)}.`,
    try:
      recoverable > 0
        ? `mayfly restore --at now --force, which brings back the ${recoverable} in the trash.`
        : "check UPLOADS_BUCKET; then upload them again, or delete them from the media library. --json lists them all.",
  };
}
