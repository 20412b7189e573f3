import { stat } from "node:fs/promises";
import path from "node:path";
import { temporaryFolder } from "../host/cleanup.ts";
import { type Env, setting } from "../host/env.ts";
import type { Report } from "../host/report.ts";
import { publishDatabase } from "../replica/publish.ts";
import { replacedFolder } from "../replica/salts.ts";
import { claimPublicStore } from "../replica/site-mark.ts";
import { locationOf } from "../replica/store.ts";
import { hostLitestream } from "../site/components.ts";
import type { Sources } from "../site/sources.ts";
import { listLanguages, localesOf } from "./code/languages.ts";
import { checkDestination, setAsideEpochs } from "./destination.ts";
import { withKeptFiles, writableOfOldSite } from "./kept-files.ts";
import { loadSiteIfAny, missingCode, missingCodeWarnings } from "./missing-code.ts";
import { prepareDatabase, type DumpChoices } from "./prepare.ts";
import type { MigrationResult } from "./result.ts";
import type { Source } from "./source.ts";
import { refuseOverwriting, uploadTotals, uploadWarnings } from "./uploads/warnings.ts";
import { planUploads } from "./uploads/plan.ts";
import { syncUploads } from "./uploads/sync.ts";

export interface Migration {
  /** Called once the stores are known to be in order, since it may ask for passwords. */
  openSource: () => Source | Promise<Source>;
  env: Env;
  siteDir: string;
  dump?: DumpChoices;
  force: boolean;
  dryRun: boolean;
  sources: Sources;
  report: Report;
}

const onMysql =
  "WORDPRESS_DB_HOST is set, so a container with these settings runs on that server and ignores the migrated database. " +
  "Take it out of the env file.";

/** Moves a site into its stores. The database is published last, so a run that stops early leaves no half site. */
export async function migrate(migration: Migration): Promise<MigrationResult> {
  const { env, siteDir, force, dryRun, sources, report } = migration;
  const { "private-uploads": listed, writable: ownWritable = [] } = (await loadSiteIfAny(siteDir)) ?? {};
  const destination = await report.step("Check the buckets", () => checkDestination(env, { force, dryRun }));
  const { stores, siteUrl, conditions, strayEpochs } = destination;
  const litestream = dryRun ? undefined : await hostLitestream(sources, report);

  await using source = await migration.openSource();
  using scratch = temporaryFolder();
  const database = path.join(scratch.path, "site.sqlite");
  using prepared = await prepareDatabase({ ...migration, source, siteUrl, output: database });
  const { site, counts, comparison, address } = prepared;
  const { tablePrefix, themes, plugins } = site;
  const multisite = site.network?.kind ?? null;

  const writable = source.files ? await writableOfOldSite(source.files, ownWritable) : [];
  const kept = source.files && source.uploads && withKeptFiles(source.uploads, source.files, writable);
  const uploads = kept?.uploads ?? source.uploads;
  using plan = uploads && (await report.step("List the uploads", () => planUploads(uploads, stores, report, listed)));
  if (plan && !force && !dryRun) refuseOverwriting(plan);
  const totals = plan ? uploadTotals(plan) : null;

  const locales = localesOf(prepared.db, site);
  const task = { siteDir, database, tablePrefix, themes, plugins, locales, writable, multisite, dryRun, report };
  const code = source.carryCode && (await report.step("Copy the code", () => source.carryCode?.(task)));
  const settings = await loadSiteIfAny(siteDir);
  const missing = await missingCode(site, settings);
  const warnings = [
    ...(setting(env, "WORDPRESS_DB_HOST") === undefined ? [] : [onMysql]),
    ...prepared.warnings,
    // What a source leaves behind on purpose, it reports by itself.
    ...(code?.warnings ?? missingCodeWarnings(missing, settings)),
    ...(code ? [] : await listLanguages(task, sources)),
    ...(kept?.warnings() ?? []),
    ...uploadWarnings(prepared.db, site, plan?.manifest),
  ];

  const replaced = replacedFolder();
  let published: MigrationResult["published"] = null;
  if (litestream !== undefined) {
    await claimPublicStore(stores, env);
    if (plan) warnings.push(...(await syncUploads(plan, replaced, report)));
    if (strayEpochs) await setAsideEpochs(stores.private, replaced);
    const what = { database, tablePrefix, siteUrl, salts: source.salts, reason: "migrate" } as const;
    published = await report.step("Replicate the database, restore it, and publish it", () =>
      publishDatabase({ ...what, store: stores.private, litestream, report, conditions, force, replaced }),
    );
  }

  return {
    format: 1,
    dryRun,
    source: source.name,
    store: locationOf(stores.private),
    database: { ...counts, bytes: (await stat(database)).size, tablePrefix, multisite, comparison },
    address,
    uploads: totals,
    code: code ? { pinned: code.pinned, copied: code.copied } : null,
    missing,
    occupant: destination.occupant ?? null,
    published,
    replaced:
      published && (strayEpochs || published.replacedSalts || totals?.replaced)
        ? locationOf(stores.private, replaced)
        : null,
    warnings,
  };
}
