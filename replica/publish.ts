import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import path from "node:path";
import prettyBytes from "pretty-bytes";
import { onInterrupt, temporaryFolder } from "../host/cleanup.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { openDatabase } from "../host/sqlite.ts";
import { claimSite, type Claim } from "./claim.ts";
import { probeConditions, type Conditions } from "./conditional.ts";
import { epochFolder, runLitestream, type Replica } from "./litestream.ts";
import { readRecord } from "./record-store.ts";
import type { Reason, SiteRecord } from "./record.ts";
import { restoreReplica } from "./restore.ts";
import { putBackSalts, replacedFolder, storeSalts, type Salts } from "./salts.ts";
import { locationOf, type Store } from "./store.ts";

export interface PublishTask {
  store: Store;
  litestream: string;
  report?: Report;
  /** A SQLite file, which is only read. */
  database: string;
  reason: Reason;
  tablePrefix: string;
  siteUrl?: string;
  salts?: Salts;
  /** Replace a site that is there. */
  force?: boolean;
  /** From `probeConditions`, if the store has been probed already. */
  conditions?: Conditions;
  /** From `replacedFolder`. */
  replaced?: string;
  /** What to claim if the store has no record. */
  rebuilt?: SiteRecord;
  /** Work to do first, once no container can write. */
  whileClaimed?: (record: SiteRecord) => Promise<void>;
  /** Work to do last, once the database is the site's and before a container follows. It gets the record as claimed. */
  afterPublish?: (record: SiteRecord) => Promise<void>;
}

export interface Published {
  readonly epoch: number;
  readonly txid: string;
  /** The epoch that was current, with every write up to the claim. It is the undo. */
  readonly previousEpoch: number | null;
  readonly replacedSalts: boolean;
}

/**
 * Makes a database the site's: claims, replicates it to a new epoch, restores that to see that it is the same,
 * publishes and releases. A running container refuses writes meanwhile, and then follows by itself.
 */
export async function publishDatabase(task: PublishTask): Promise<Published> {
  const { store, litestream, report, force = false, rebuilt } = task;
  const conditions = task.conditions ?? (await probeConditions(store));
  using scratch = temporaryFolder();
  const database = await workingCopy(task.database, path.join(scratch.path, "site.sqlite"));

  await using claim = await claimSite(store, conditions, { force, rebuilt, siteUrl: task.siteUrl });
  await task.whileClaimed?.(claim.record);
  const replaced = task.replaced ?? replacedFolder();
  const { epoch } = claim.record.owner;
  const previousEpoch = claim.record.current?.epoch ?? null;
  const txid = await seed({ store, litestream, report, folder: epochFolder(epoch) }, database);
  await claim.renew();
  // Ctrl-C between the salts and the record would leave the old database with the new salts, so it waits for both.
  const switching = switchOver(claim, { ...task, replaced }, txid);
  const withdraw = onInterrupt(async () => void (await switching));
  const replacedSalts = await switching.finally(withdraw);
  await task.afterPublish?.(claim.record);
  return { epoch, txid, previousEpoch, replacedSalts };
}

/** Says whether it replaced other salts. */
async function switchOver(claim: Claim, task: PublishTask & { replaced: string }, txid: string): Promise<boolean> {
  const { store, reason, tablePrefix, siteUrl, salts, replaced } = task;
  const replacedSalts = await storeSalts(store, salts, replaced);
  try {
    const published = new Date().toISOString().replace(/\.\d+/, "");
    await claim.publish({ published, reason, tablePrefix, txid, siteUrl });
    return replacedSalts;
  } catch (error) {
    // The old database stays, and what its plugins encrypted needs the old salts.
    const current = replacedSalts && (await readRecord(store))?.record.current?.epoch;
    if (replacedSalts && current !== claim.record.owner.epoch) await putBackSalts(store, replaced);
    throw error;
  }
}

/** Litestream adds tables to what it replicates, and files beside it. */
async function workingCopy(original: string, copy: string): Promise<string> {
  using db = openDatabase(original, { readonly: true });
  await db.backup(copy);
  return copy;
}

async function seed(replica: Replica, database: string): Promise<string> {
  const { size } = await stat(database);
  replica.report?.note(`Sending ${prettyBytes(size)}, which is then read back`);
  await runLitestream(replica, {
    command: "replicate",
    flags: ["-once", "-force-snapshot"],
    database,
    bytes: 2 * size,
  });
  const restored = `${database}.restored`;
  const txid = await restoreReplica(replica, { output: restored });
  if ((await pagesDigest(restored)) === (await pagesDigest(database))) return txid;
  throw new UserError(
    `${locationOf(replica.store, replica.folder)} restores to a different database than was sent, so it was not published.`,
    "run the command again; if it happens again, try another S3 provider.",
  );
}

async function pagesDigest(database: string): Promise<string> {
  const db = openDatabase(database, { readonly: false });
  db.pragma("wal_checkpoint(TRUNCATE)");
  db.close();
  const hash = createHash("sha256");
  // The file's header has counters that differ between equal databases.
  for await (const chunk of createReadStream(database, { start: 100 })) hash.update(chunk as Buffer);
  return hash.digest("hex");
}
