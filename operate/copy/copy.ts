import { stat } from "node:fs/promises";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { temporaryFolder } from "../../host/cleanup.ts";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { counted, firstFew } from "../../host/words.ts";
import { refuseOtherAddress } from "../../replica/claim.ts";
import { probeConditions } from "../../replica/conditional.ts";
import { publishDatabase } from "../../replica/publish.ts";
import type { SiteRecord } from "../../replica/record.ts";
import { restoreCurrent } from "../../replica/restore.ts";
import { readSalts } from "../../replica/salts.ts";
import { claimPublicStore } from "../../replica/site-mark.ts";
import { locationOf } from "../../replica/store.ts";
import { privateDatabase } from "../store-checks.ts";
import { bytesOf, removeFiles, sendFiles } from "./files.ts";
import { refuseOverlap } from "./overlap.ts";
import { liftOwnPin, pinAddress } from "./pin.ts";
import { type FilesPlan, planFiles } from "./plan-files.ts";
import { pruneHistory } from "./prune.ts";
import { placeOf, writeReceipt } from "./receipt.ts";
import { type CopySite, saltsThatDiffer, type Target } from "./sites.ts";
import { type Snapshot, takeSnapshot } from "./snapshot.ts";
import type { CopyResult } from "./summary.ts";
import { inspectTarget, type TargetState } from "./target.ts";

export interface CopyTask {
  readonly source: CopySite;
  readonly target: Target;
  readonly litestream: string;
  readonly live: boolean;
  readonly force: boolean;
  readonly dryRun: boolean;
  readonly report: Report;
}

/** Copies a site's database, salts and files to other stores. The source is only read. */
export async function copySite(task: CopyTask): Promise<CopyResult> {
  const { source, target, report, dryRun } = task;
  const found = await report.step("Look at the target", () => checkTarget(task));
  using scratch = temporaryFolder();
  const snapshot = await report.step(`Read the database of ${locationOf(source.stores.private)}`, () =>
    takeSnapshot(task, path.join(scratch.path, "site.sqlite")),
  );
  const planned = await report.step("Compare the files", () => planFiles(source.stores, target.stores, snapshot));
  warnOfGaps(task, planned);

  const isUpToDate = await isSameAlready(task, { found, snapshot, planned, scratch: scratch.path });
  const files = dryRun || isUpToDate ? planned : await replaceTarget(task, found, snapshot);
  return {
    dryRun,
    from: locationOf(source.stores.private),
    to: locationOf(target.stores.private),
    siteUrl: snapshot.siteUrl,
    staging: snapshot.isStaging,
    replaces: found.occupant ?? null,
    sourceIsRunning: snapshot.isSourceRunning,
    database: { sent: !isUpToDate, bytes: (await stat(snapshot.database)).size, rewrittenUrls: snapshot.rewrittenUrls },
    files: {
      added: files.add.length,
      replaced: files.replace.length,
      removed: files.remove.length,
      unchanged: files.keep.length,
      bytesSent: bytesOf([...files.add, ...files.replace]),
      missingAtSource: files.missing,
    },
  };
}

async function checkTarget({ source, target, force, dryRun }: CopyTask): Promise<TargetState> {
  await refuseOverlap(source, target);
  const found = await inspectTarget(source, target);
  if (found.hasLostRecord) {
    throw new UserError(
      `${found.occupant}. Nothing was written.`,
      `give that site a record with mayfly restore --at now --force and ${target.origin}, or copy to another prefix.`,
    );
  }
  if (!found.digest) refuseOtherAddress(found.record, target.siteUrl);
  await claimPublicStore(target.stores, target.env, { dryRun: true });
  if (found.occupant && !force && !dryRun) throw occupied(found.occupant);
  return found;
}

function occupied(occupant: string): UserError {
  return new UserError(
    `${occupant}. It was left as it is.`,
    "add --force to replace it (mayfly restore can bring it back), or copy to other buckets.",
  );
}

function warnOfGaps({ source, target, report }: CopyTask, { missing }: FilesPlan): void {
  if (missing.length > 0) {
    report.warn(`The source lacks ${counted(missing.length, "file")} of its media library: ${firstFew(missing)}.`);
  }
  const salts = saltsThatDiffer(source, target);
  if (salts.length > 0) {
    report.warn(
      `The two sites' settings differ in ${firstFew(salts)}, so plugins on the copy cannot read what they encrypted.`,
    );
  }
}

/** An earlier copy counts only if it still restores. */
async function isSameAlready(
  { target, litestream }: CopyTask,
  seen: { found: TargetState; snapshot: Snapshot; planned: FilesPlan; scratch: string },
): Promise<boolean> {
  const { found, snapshot, planned, scratch } = seen;
  const changes = planned.add.length + planned.replace.length + planned.remove.length;
  if (found.occupant || found.digest !== snapshot.digest || changes > 0) return false;
  if (!snapshot.isStaging && !found.record?.pinnedUrl) return false;
  const store = target.stores.private;
  try {
    await restoreCurrent({ store, litestream, output: path.join(scratch, "earlier.sqlite") });
    return !snapshot.salts || isDeepStrictEqual(await readSalts(store), snapshot.salts);
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** The files go before the database that names them, and none is removed until the old database is out of use. */
async function replaceTarget(task: CopyTask, found: TargetState, snapshot: Snapshot): Promise<FilesPlan> {
  const { source, target, litestream, report, force } = task;
  const store = target.stores.private;
  const conditions = await report.step("Test the target's private bucket", async () => {
    const { result, detail, try: advice = "" } = await privateDatabase(target.stores, target.publicUrl);
    if (result === "problem") throw new UserError(`${target.origin}: ${detail} Nothing was copied.`, advice);
    return probeConditions(store);
  });
  await claimPublicStore(target.stores, target.env);
  if (found.digest && found.record?.pinnedUrl && (snapshot.isStaging || found.record.pinnedUrl !== target.siteUrl)) {
    await liftOwnPin(store, conditions, found.record);
  }
  const filesTask = { source: source.stores, target: target.stores, snapshot, time: Date.now(), report };
  let files!: FilesPlan;

  async function whileClaimed({ current, owner }: SiteRecord): Promise<void> {
    if (!force && current?.epoch !== found.record?.current?.epoch) {
      throw occupied(`${locationOf(store)} was taken into use just now`);
    }
    const earlier = current && current.epoch === found.record?.current?.epoch && found.digest;
    await writeReceipt(store, {
      source: placeOf(source.stores.private),
      uploads: placeOf(target.stores.public),
      epochs: { ...(earlier ? { [current.epoch]: earlier } : {}), [owner.epoch]: snapshot.digest },
    });
    files = await report.step("Send the files, and check them", () => sendFiles(filesTask));
  }
  async function afterPublish({ owner }: SiteRecord): Promise<void> {
    if (!snapshot.isStaging) await pinAddress(store, conditions, owner, target.siteUrl);
    await removeFiles(filesTask, files.remove);
    await pruneHistory(store, conditions, owner, target.historyDays);
  }

  const { database, tablePrefix, siteUrl, salts } = snapshot;
  await report.step(`Copy to ${locationOf(store)}`, () =>
    publishDatabase({
      ...{ store, litestream, report, conditions, database, tablePrefix, siteUrl, salts, whileClaimed, afterPublish },
      reason: "restore",
      // An earlier copy is replaced unasked, so `whileClaimed` decides.
      force: true,
    }),
  );
  return files;
}
