import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { keyOf } from "../../host/digest.ts";
import { setting } from "../../host/env.ts";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { integrityFaults, openDatabase } from "../../host/sqlite.ts";
import { firstFew } from "../../host/words.ts";
import { readRecord } from "../../replica/record-store.ts";
import { restoreCurrent } from "../../replica/restore.ts";
import { readSalts, type Salts } from "../../replica/salts.ts";
import { defaultPublicUrl } from "../../replica/store-url.ts";
import { changeAddress } from "../../site/database/address/change.ts";
import { type Move, urlParts } from "../../site/database/address/urls.ts";
import { type MediaLibrary, readMediaLibrary } from "../../site/database/media-library.ts";
import { readStagingMark, type StagingMark, writeStagingMark } from "../../site/database/staging.ts";
import { readWordPressSite } from "../../site/database/wordpress-site.ts";
import type { CopySite, Target } from "./sites.ts";

/** The source's database at one moment, made fit for the target. */
export interface Snapshot {
  readonly database: string;
  /** When the reading began. */
  readonly taken: number;
  readonly tablePrefix: string;
  readonly salts: Salts | undefined;
  readonly library: MediaLibrary;
  readonly siteUrl: string;
  readonly isStaging: boolean;
  /** A container had the source, so it may have changed since. */
  readonly isSourceRunning: boolean;
  /** The addresses that differ at the target. */
  readonly moves: readonly Move[];
  readonly rewrittenUrls: number;
  /** Equal for two snapshots that hold the same. */
  readonly digest: string;
}

interface Task {
  source: CopySite;
  target: Target;
  /** The copy is to be a real site, whatever its address. */
  live: boolean;
  litestream: string;
  report: Report;
}

/** It has counters that differ between equal databases. */
const sqliteHeaderBytes = 100;

export async function takeSnapshot(task: Task, database: string): Promise<Snapshot> {
  const { source, target, litestream, report } = task;
  const store = source.stores.private;
  const taken = Date.now();
  const owner = await readRecord(store);
  const isSourceRunning =
    owner !== undefined && owner.record.state !== "released" && owner.age <= owner.record.staleAfter;
  const { record } = await restoreCurrent({ store, litestream, report, output: database });
  const salts = await readSalts(store);
  refuseDamaged(database);
  const pages = createHash("sha256");
  await pipeline(createReadStream(database, { start: sqliteHeaderBytes }), pages);

  using db = openDatabase(database, { readonly: false });
  const prefix = record?.current?.tablePrefix ?? setting(source.env, "WORDPRESS_TABLE_PREFIX");
  const site = readWordPressSite(db, prefix, "The source's database");
  const sourceUrl = record?.siteUrl ?? source.siteUrl ?? site.blogs[0].option("home");
  const { siteUrl } = target;
  const mark = markFor(task, { sourceUrl, siteUrl, inherited: readStagingMark(site) });
  const mediaMoves = [...new Set([source.publicUrl, defaultPublicUrl(source.stores.public)])]
    .filter((url) => url !== target.publicUrl)
    .map((url) => ({ from: `${url}/uploads`, to: `${target.publicUrl}/uploads` }));
  const siteMoves = sourceUrl && sourceUrl !== siteUrl ? [{ from: sourceUrl, to: siteUrl }] : [];
  const warn = (message: string): void => report.warn(message);
  const { urls } = changeAddress(db, { site, source: { url: sourceUrl }, siteUrl, otherMoves: mediaMoves, warn });
  writeStagingMark(db, site, mark);

  const moves = [...siteMoves, ...mediaMoves];
  return {
    ...{ database, taken, salts, siteUrl, isSourceRunning, moves },
    tablePrefix: site.tablePrefix,
    library: readMediaLibrary(db, site.blogs),
    isStaging: mark !== undefined,
    rewrittenUrls: urls,
    digest: keyOf(pages.digest("hex"), salts, siteUrl, moves, mark),
  };
}

/** A copy at another address is a staging site, and so is a copy of one, unless it is asked to be live. */
function markFor(
  { source, target, live }: Task,
  { sourceUrl, siteUrl, inherited }: { sourceUrl?: string; siteUrl: string; inherited: StagingMark | undefined },
): StagingMark | undefined {
  if (live || (!inherited && isSameAddress(sourceUrl, siteUrl))) return undefined;
  const mark = inherited ?? { of: sourceUrl ?? null };
  if (isSameAddress(mark.of ?? undefined, siteUrl)) {
    throw new UserError(
      `The source is a staging copy of ${mark.of}, which is the address in ${target.origin}. Nothing was written.`,
      "see whether --env-file and --to are the wrong way round. To replace the live site with this one, add --live.",
    );
  }
  if (source.publicUrl === target.publicUrl) {
    throw new UserError(
      `${target.origin}: UPLOADS_PUBLIC_URL is the source's, so the staging site would show the source's media.`,
      "set it to the address of the copy's own public bucket, or leave it out.",
    );
  }
  return mark;
}

function isSameAddress(one = "", other = ""): boolean {
  return keyOf(urlParts(one)) === keyOf(urlParts(other));
}

/** A damaged database must not take the place of a sound copy. */
function refuseDamaged(database: string): void {
  const faults = integrityFaults(database);
  if (faults.length === 0) return;
  throw new UserError(
    `The source's database is damaged: ${firstFew(faults)}. Nothing was written.`,
    "mayfly history lists the source's earlier restore points, and mayfly restore goes back to one.",
  );
}
