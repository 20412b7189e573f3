import { createWriteStream, statSync } from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { createGzip } from "node:zlib";
import { Database, sqliteCodeOf } from "../host/database.ts";
import { temporaryFolder } from "../host/cleanup.ts";
import { messageOf, UserError } from "../host/errors.ts";
import { createWhole } from "../host/files.ts";
import { packageVersion } from "../host/package.ts";
import type { Report } from "../host/report.ts";
import { rowCount } from "../host/sqlite.ts";
import { restoreCurrent } from "../replica/restore.ts";
import type { Store } from "../replica/store.ts";
import { fold, portableSql } from "./export/portable.ts";
import { readSchema } from "./export/read-schema.ts";
import { insertStatements, type RowCounts } from "./export/rows.ts";
import { createViewSql, readViews } from "./export/views.ts";
import { quoteName } from "./schema/render.ts";
import { metadataTable, tableNames } from "../site/database/driver-metadata.ts";

export interface ExportTask {
  /** A path, where `.gz` asks for gzip, or a stream, which is left open. */
  output: string | Writable;
  report: Report;
}

export interface Export {
  tables: { name: string; rows: number }[];
  views: string[];
  warnings: string[];
}

/** Exports a restored copy of the site's database, so the site itself notices nothing. */
export async function exportReplica({
  store,
  litestream,
  ...task
}: ExportTask & { store: Store; litestream: string }): Promise<Export> {
  using folder = temporaryFolder();
  const database = path.join(folder.path, "site.sqlite");
  await task.report.step("Restore a copy of the database", () =>
    restoreCurrent({ store, litestream, report: task.report, output: database }),
  );
  return await exportDatabase({ ...task, database });
}

/** Writes a dump for MySQL or MariaDB of one moment in a database of the SQLite driver's. */
export async function exportDatabase({ database, output, report }: ExportTask & { database: string }): Promise<Export> {
  const result: Export = { tables: [], views: [], warnings: [] };
  let db: Database | undefined;
  try {
    const dump = statements((db = open(database)), result, report);
    await report.step("Write the dump", () =>
      typeof output === "string" ? save(dump, output) : pipeline(dump, output, { end: false }),
    );
    return result;
  } catch (error) {
    if (sqliteCodeOf(error) === undefined) throw error;
    throw new UserError(
      `${database} cannot be read as a site's database: ${messageOf(error)}.`,
      "give --db the site's SQLite file, or a restored copy of it.",
    );
  } finally {
    db?.close();
  }
}

function open(file: string): Database {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new UserError(`There is no file ${file}.`, "check the path given to --db.");
  const db = new Database(file, { readonly: true }).function("fold", fold).exec("BEGIN");
  if (db.prepare("SELECT 1 FROM sqlite_schema WHERE name = ?").get(metadataTable("tables"))) return db;
  db.close();
  throw new UserError(
    `${file} lacks the SQLite driver's record of each table's MySQL definition.`,
    "let WordPress open it once with version 3 of the SQLite driver, which makes that record.",
  );
}

/** The dump has password hashes in it, so it is for its owner's eyes alone. */
async function save(dump: AsyncIterable<string | Buffer>, output: string): Promise<void> {
  await createWhole(output, async (draft) => {
    const file = createWriteStream(draft, { mode: 0o600, flush: true });
    await (/\.gz$/i.test(output) ? pipeline(dump, createGzip(), file) : pipeline(dump, file));
  });
}

/** The settings that the dump needs, and gives back at its end. */
const settings = {
  CHARACTER_SET_CLIENT: undefined,
  CHARACTER_SET_RESULTS: undefined,
  COLLATION_CONNECTION: undefined,
  TIME_ZONE: "'+00:00'",
  FOREIGN_KEY_CHECKS: "0",
  SQL_MODE: "'NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES'",
};

async function* statements(db: Database, result: Export, report: Report): AsyncIterable<string | Buffer> {
  const warn = (warning: string): void => void result.warnings.push(warning);
  const tables = readSchema(db);
  const rows = tables.reduce((sum, { name }) => sum + rowCount(db, name), 0);
  using progress = report.progress("rows", rows);
  yield `-- Mayfly ${packageVersion()} dump, for MySQL and MariaDB\n\n`;
  for (const [name, value] of Object.entries(settings))
    yield `SET @OLD_${name}=@@${name}${value ? `, ${name}=${value}` : ""};\n`;
  yield "SET NAMES utf8mb4;\n";
  for (const table of tables) {
    const counts: RowCounts = { rows: 0, changedValues: new Map() };
    yield `\nDROP TABLE IF EXISTS ${quoteName(table.name)};\n${portableSql(db, table, warn)};\n`;
    let counted = 0;
    for (const statement of insertStatements(db, table, counts)) {
      yield statement;
      progress.advance(counts.rows - counted);
      counted = counts.rows;
      await yieldToEventLoop();
    }
    result.tables.push({ name: table.name, rows: counts.rows });
    for (const [column, count] of counts.changedValues) {
      warn(
        `${table.name}.${column}: MySQL will change ${count.toLocaleString("en")} of its values to fit the column's type.`,
      );
    }
  }
  for (const view of readViews(
    db,
    tables.map(({ name }) => name),
    warn,
  )) {
    yield `\nDROP VIEW IF EXISTS ${quoteName(view.name)};\n${createViewSql(view)};\n`;
    result.views.push(view.name);
  }
  for (const name of unrecorded(db)) warn(`Left out: the table ${name}, which was not made through the SQLite driver.`);
  yield `\n${Object.keys(settings)
    .map((name) => `SET ${name}=@OLD_${name};\n`)
    .join("")}\n-- Dump completed\n`;
}

function unrecorded(db: Database): string[] {
  const isRecorded = db.prepare(`SELECT 1 FROM ${metadataTable("tables")} WHERE table_name = ? COLLATE NOCASE`);
  return tableNames(db).filter((name) => name !== "_mysql_data_types_cache" && !isRecorded.get(name));
}
