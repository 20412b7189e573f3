import { open, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import type { Readable } from "node:stream";
import { temporaryFolder } from "../host/cleanup.ts";
import { codeOf, messageOf, UserError } from "../host/errors.ts";
import { createWhole } from "../host/files.ts";
import type { Report } from "../host/report.ts";
import { driverFolder } from "../site/components.ts";
import type { Sources } from "../site/sources.ts";
import { openDump } from "./dump/open.ts";
import { readDump } from "./dump/read.ts";
import type { Summary } from "./dump/reader.ts";
import { exportAgain, Refusal } from "./dump/refusal.ts";
import { quoteName } from "./schema/render.ts";
import { defineTables } from "./sqlite/define.ts";
import { Driver } from "./sqlite/driver.ts";
import { type Change, changesIn, describeChange, warnOfLimits } from "./sqlite/findings.ts";
import { settleForeignKeys } from "./sqlite/foreign-keys.ts";
import { install } from "./sqlite/install.ts";
import { planTable } from "./sqlite/plan.ts";
import { findSites, isOfAnotherSite, makeNamesDistinct, type Site } from "./sqlite/sites.ts";
import { Stage } from "./sqlite/stage.ts";
import type { StagedTable } from "./sqlite/staged-table.ts";
import { unmaskPrefix } from "./sqlite/unmask-prefix.ts";

export { SeveralDatabases } from "./sqlite/sites.ts";
export type { Change, Site };

export interface ConvertTask {
  /** A path or a stream: plain, gzip, zip or .wpress. A stream's own error is passed on as it is. */
  input: string | Readable;
  /** For messages. */
  name?: string;
  output: string;
  sources: Sources;
  report: Report;
  /** Keep only this database. */
  database?: string;
  /** Leave out the sites with other table prefixes. */
  prefix?: string;
  /** What All-in-One WP Migration's SERVMASK_PREFIX_ becomes: by default `prefix`, or else `wp_`. */
  maskedPrefix?: string;
  /** The site talks latin1 to its database, but what it sends is UTF-8. */
  utf8InLatin1?: boolean;
}

export interface Conversion {
  tables: { name: string; database?: string; rows: number }[];
  /** Tables that `prefix` left out. */
  skipped: string[];
  /** All that the dump names, kept or not; and so for `sites`. */
  databases: string[];
  sites: Site[];
  prefixes: string[];
  changes: Change[];
  /** A sentence each, for what is lost or changed, `changes` included. */
  warnings: string[];
}

/** Makes a MySQL dump into the database that WordPress's SQLite driver would have, whole or not at all. */
export async function convertDump(task: ConvertTask): Promise<Conversion> {
  const { input, output, prefix, maskedPrefix = prefix ?? "wp_" } = task;
  const name = task.name ?? (typeof input === "string" ? input : "The dump");
  // Until it is read, nothing else listens for a stream's error; reading it raises that again.
  if (typeof input !== "string") input.on("error", () => {});
  try {
    return await createWhole(output, async (draft) => {
      const conversion = await convert({ ...task, name, maskedPrefix }, draft);
      await flush(draft);
      // SQLite would apply an earlier database's journal to this one.
      for (const suffix of ["-wal", "-shm", "-journal"]) await rm(output + suffix, { force: true });
      return conversion;
    });
  } catch (error) {
    if (error instanceof Refusal) throw new UserError(`${name} ${error.message}\nNothing was written.`, error.advice);
    if (!/^SQLITE_(FULL|IOERR)/.test(codeOf(error) ?? "")) throw error;
    const advice = "free some disk space there and in the temporary folder: about twice the size of the unpacked dump.";
    throw new UserError(`${output} could not be written (${messageOf(error)}).\nNothing was written.`, advice);
  }
}

type Settings = ConvertTask & { name: string; maskedPrefix: string };

async function convert(task: Settings, draft: string): Promise<Conversion> {
  const { database, maskedPrefix, report } = task;
  using scratch = temporaryFolder(path.dirname(draft));
  await using driver = new Driver(await driverFolder(task.sources, report));
  using stage = new Stage(draft, scratch.path, task.utf8InLatin1 ?? false);
  const { db } = stage;
  const summary = await (async () => {
    using dump = await openDump(task.input, scratch.path, report);
    return await readDump(dump.sql, { database, maskedPrefix, transcoded: dump.transcoded }, (batch) =>
      stage.write(batch),
    );
  })();

  const warnings = [...summary.warnings, ...summary.leftOut.map((what) => `Left out: ${what}.`)];
  const warn = (warning: string): void => void warnings.push(warning);
  const { tables, skipped, sites } = chooseTables([...stage.tables.values()], summary, task, warn);
  if (summary.sawPrefixMask) {
    for (const table of tables) unmaskPrefix(db, table, maskedPrefix);
    warn(
      `All-in-One WP Migration's SERVMASK_PREFIX_ became ${maskedPrefix}. That tool keeps the active plugins and theme in package.json, not in its dump.`,
    );
  }
  const plans = tables.map((table) => planTable(db, table, warn));
  settleForeignKeys(
    plans.map((plan) => plan.table),
    warn,
  );
  const definitions = path.join(scratch.path, "definitions.sqlite");
  await writeFile(definitions, await defineTables(driver, plans, warn));
  await Promise.all([driver[Symbol.asyncDispose](), flush(draft), install(db, definitions, plans, warn)]);
  const pages = (pragma: string): number => db.pragma(pragma, { simple: true }) as number;
  if (pages("freelist_count") > 100 + pages("page_count") / 10) db.exec("VACUUM");

  warnOfLimits(tables, warn);
  const changes = tables.flatMap(changesIn);
  const count = (name: string): number =>
    db
      .prepare(`SELECT count(*) FROM ${quoteName(name)}`)
      .pluck()
      .get() as number;
  return {
    tables: tables.map(({ table: { name, database } }) => ({ name, database, rows: count(name) })),
    skipped,
    databases: summary.databases,
    sites,
    prefixes: [...new Set(sites.map((site) => site.prefix))],
    changes,
    warnings: [...warnings, ...changes.map(describeChange)],
  };
}

function chooseTables(all: StagedTable[], { databases }: Summary, task: Settings, warn: (warning: string) => void) {
  const sites = findSites(all.map((staged) => staged.table));
  const real = all.filter(({ table }) => table.columns.length > 0);
  if (real.length === 0 && task.database !== undefined) {
    const advice =
      databases.length > 0 ? `choose from ${databases.join(", ")}.` : "leave --database out: it names none.";
    throw new Refusal(`holds no tables in a database named ${task.database}.`, advice);
  }
  if (real.length === 0) throw new Refusal("holds no tables.", exportAgain);
  const isOther = task.prefix === undefined ? () => false : isOfAnotherSite(sites, task.prefix);
  const tables = real.filter(({ table }) => !isOther(table));
  const skipped = real
    .map(({ table }) => table)
    .filter(isOther)
    .map(({ name }) => name);
  for (const staged of all) if (!tables.includes(staged)) staged.drop();
  const absent = databases.filter((name) => !all.some(({ table }) => table.database === name));
  if (absent.length > 0) warn(`Left out: the ${absent.length > 1 ? "databases" : "database"} ${absent.join(", ")}.`);
  if (skipped.length > 0) warn(`Left out, as not of the site ${task.prefix}: ${skipped.join(", ")}.`);
  makeNamesDistinct(tables, task.name, warn);
  return { tables, skipped, sites };
}

/** Started early, this lets the disk take the rows while the indexes are built. */
async function flush(file: string): Promise<void> {
  const handle = await open(file, "r+");
  await handle.sync().finally(() => handle.close());
}
