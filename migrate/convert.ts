import { open, writeFile } from "node:fs/promises";
import path from "node:path";
import type { Readable } from "node:stream";
import { temporaryFolder } from "../host/cleanup.ts";
import { sqliteCodeOf } from "../host/database.ts";
import { messageOf, UserError } from "../host/errors.ts";
import { createWhole } from "../host/files.ts";
import type { Report } from "../host/report.ts";
import { removeJournals } from "../host/sqlite.ts";
import { driverFolder } from "../site/components.ts";
import type { Sources } from "../site/sources.ts";
import { openDump } from "./dump/open.ts";
import { readDump } from "./dump/read.ts";
import type { DumpSummary } from "./dump/reader.ts";
import { Refusal } from "./dump/refusal.ts";
import { askForSite } from "./sqlite/ask-for-site.ts";
import { defineTables } from "./sqlite/define.ts";
import { Driver } from "./sqlite/driver.ts";
import { type Change, changesIn, countRows, describeChange, warnOfLimits } from "./sqlite/warnings.ts";
import { installSchema } from "./sqlite/install-schema.ts";
import { planTables, type Warn } from "./sqlite/plan.ts";
import { chooseTables, type Site } from "./sqlite/choose-tables.ts";
import { Stage } from "./sqlite/stage.ts";
import { unmaskPrefix } from "./sqlite/unmask-prefix.ts";
import { chooseViews, recordViews } from "./sqlite/views.ts";

export { AmbiguousDatabase as SeveralDatabases } from "./sqlite/choose-tables.ts";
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
  /** Only one site is wanted, so offer a choice on a terminal where there are several. */
  oneSite?: boolean;
  /** What All-in-One WP Migration's SERVMASK_PREFIX_ becomes: by default `prefix`, or else `wp_`. */
  maskedPrefix?: string;
  /** The site talks latin1 to its database, but what it sends is UTF-8. */
  utf8InLatin1?: boolean;
}

export interface Conversion {
  tables: { name: string; database?: string; rows: number }[];
  views: string[];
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
      await removeJournals(output);
      return conversion;
    });
  } catch (error) {
    if (error instanceof Refusal) throw new UserError(`${name} ${error.message}\nNothing was written.`, error.advice);
    if (!/^SQLITE_(FULL|IOERR)/.test(sqliteCodeOf(error) ?? "")) throw error;
    const advice = "free some disk space there and in the temporary folder: about twice the size of the unpacked dump.";
    throw new UserError(`${output} could not be written (${messageOf(error)}).\nNothing was written.`, advice);
  }
}

type Settings = ConvertTask & { name: string; maskedPrefix: string };

async function convert(task: Settings, draft: string): Promise<Conversion> {
  const warnings: string[] = [];
  const warn: Warn = (warning) => void warnings.push(warning);
  using scratch = temporaryFolder(path.dirname(draft));
  await using driver = new Driver(await driverFolder(task.sources, task.report));
  using stage = new Stage(draft, scratch.path, task.utf8InLatin1 ?? false);
  const { db } = stage;

  const summary = await stageRows(task, stage, scratch.path, warn);
  const { databases } = summary;
  const site = task.oneSite ? await askForSite(stage, task.prefix, task.report) : undefined;
  const { tables, skipped, sites } = chooseTables([...stage.tables.values()], databases, { ...task, site }, warn);
  const plans = planTables(db, tables, warn);
  const definitions = path.join(scratch.path, "definitions.sqlite");
  await writeFile(definitions, await defineTables(driver, plans));
  await Promise.all([driver[Symbol.asyncDispose](), flush(draft), installSchema(db, definitions, plans)]);
  const views = chooseViews(
    summary,
    tables.map(({ table }) => table),
    warn,
  );
  recordViews(db, views);

  const counts = countRows(db, tables, warn);
  warnOfLimits(tables, warn);
  const changes = tables.flatMap(changesIn);
  warnings.push(...changes.map(describeChange));
  const prefixes = [...new Set(sites.map((site) => site.prefix))];
  return {
    tables: counts,
    views: views.map(({ name }) => name),
    skipped,
    databases,
    sites,
    prefixes,
    changes,
    warnings,
  };
}

async function stageRows(task: Settings, stage: Stage, scratch: string, warn: Warn): Promise<DumpSummary> {
  const { database, maskedPrefix } = task;
  using dump = await openDump(task.input, scratch, task.report);
  const options = { database, maskedPrefix, transcoded: dump.transcoded };
  const summary = await readDump(dump.sql, options, (batch) => stage.write(batch));
  summary.warnings.forEach(warn);
  for (const what of summary.leftOut) warn(`Left out: ${what}.`);
  if (stage.discarded.size > 0)
    warn(`The dump itself drops or deletes rows that it had added, in ${[...stage.discarded].join(", ")}.`);
  if (summary.sawPrefixMask) unmaskPrefix(stage, maskedPrefix, warn);
  return summary;
}

/** Started early, this lets the disk take the rows while the indexes are built. */
async function flush(file: string): Promise<void> {
  const handle = await open(file, "r+");
  await handle.sync().finally(() => handle.close());
}
