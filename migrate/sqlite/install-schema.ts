import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import type { Database } from "../../host/database.ts";
import { nameList, quoteName, typeSql } from "../schema/render.ts";
import { fallbackTypes } from "../schema/types.ts";
import { recordChecks, recordExpressions } from "./catalog-only.ts";
import { unmaskNames } from "./driver.ts";
import { driverPrefix, inactiveAutoIncrement, metadataTable } from "../../site/database/driver-metadata.ts";
import type { Plan } from "./plan.ts";

interface SchemaObject {
  type: string;
  name: string;
  sql: string;
}

/** Gives the staged rows the tables, indexes and records that the driver made in the database `definitions`. */
export async function installSchema(db: Database, definitions: string, plans: Plan[]): Promise<void> {
  db.exec("COMMIT");
  db.prepare("ATTACH ? AS driver").run(definitions);
  // SQLite makes sqlite_sequence with the first table that needs it, and keeps it.
  db.exec("BEGIN; CREATE TABLE _staged_0 (id INTEGER PRIMARY KEY AUTOINCREMENT); DROP TABLE _staged_0");
  db.function("unmask", (text) => unmaskNames(text.toString()));
  const objects = db
    .prepare<SchemaObject>(
      "SELECT type, unmask(CAST(name AS BLOB)) AS name, unmask(CAST(sql AS BLOB)) AS sql FROM driver.sqlite_schema WHERE sql NOT NULL",
    )
    .all();
  const tables = new Map(objects.filter(({ type }) => type === "table").map(({ name, sql }) => [name, sql]));
  for (const [name, sql] of tables) if (name.startsWith(driverPrefix)) copyRecords(db, name, sql);

  const finals = plans.map((plan) => ({ plan, sql: adjusted(plan, tables.get(plan.table.name)!) }));
  for (const { plan, sql } of finals.filter(({ plan }) => !isInPlace(plan))) {
    copyRows(db, plan, sql);
    await yieldToEventLoop();
  }
  adopt(
    db,
    finals.filter(({ plan }) => isInPlace(plan)),
  );
  for (const plan of plans) record(db, plan);
  db.exec("COMMIT; DETACH driver; DETACH scratch; BEGIN");
  for (const sql of [
    ...objects.filter(({ type }) => type !== "table").map(({ sql }) => sql),
    ...plans.flatMap(forgottenKey),
  ]) {
    db.exec(sql);
    await yieldToEventLoop();
  }
  db.exec("COMMIT");
  const pages = (pragma: string): number => db.pragma(pragma) as number;
  // Only a dump whose tables were dropped or left out has much to give back.
  if (pages("freelist_count") > 100 + pages("page_count") / 10) db.exec("VACUUM");
}

function copyRecords(db: Database, name: string, sql: string): void {
  const columns = db.prepare<string>("SELECT name FROM pragma_table_info(?, 'driver')").pluck().all(name);
  const values = columns
    .map(quoteName)
    .map((column) => `iif(instr(${column}, '_mayfly_u'), unmask(CAST(${column} AS BLOB)), ${column})`);
  db.exec(
    `${sql}; INSERT INTO main.${quoteName(name)} SELECT ${values.join()} FROM driver.${quoteName(name)} ORDER BY rowid`,
  );
}

function adjusted({ table, exactCase, oversized }: Plan, sql: string): string {
  const retype = (name: string, from: string, to: string): void => {
    sql = sql.replace(`\n  ${quoteName(name)} ${from}`, () => `\n  ${quoteName(name)} ${to}`);
  };
  for (const name of exactCase) retype(name, "TEXT COLLATE NOCASE", "TEXT COLLATE BINARY");
  for (const name of oversized) for (const type of ["INTEGER", "INT"]) retype(name, type, "TEXT");
  // SQLite would refuse every write to either table, if a program turned its foreign keys on.
  const loose = table.foreignKeys.filter((key) => key.hasRepeatingParent);
  const starts = loose.map(({ name }) => `CONSTRAINT ${quoteName(name!)} FOREIGN KEY `);
  const items = sql.replace(/\n\) STRICT$/, "").split(",\n  ");
  return `${items.filter((item) => !starts.some((start) => item.startsWith(start))).join(",\n  ")}\n) STRICT`;
}

function isInPlace({ staged, oversized }: Plan): boolean {
  return staged.rowid !== undefined && oversized.size === 0;
}

function copyRows(db: Database, { table, staged, oversized }: Plan, sql: string): void {
  const values = table.columns.map(({ name }) =>
    oversized.has(name) ? `CAST(${quoteName(name)} AS TEXT)` : quoteName(name),
  );
  db.exec(`${sql}; INSERT OR FAIL INTO main.${quoteName(table.name)} SELECT ${values.join()} FROM ${staged.sqlName}`);
  staged.drop();
}

/** Constraints and defaults do not bear on how rows are stored, so SQLite allows swapping the one text for the other. */
function adopt(db: Database, tables: { plan: Plan; sql: string }[]): void {
  db.exec("PRAGMA writable_schema = ON");
  const swap = db.prepare(
    "UPDATE main.sqlite_schema SET name = @name, tbl_name = @name, sql = @sql WHERE name = @staged",
  );
  for (const { plan, sql } of tables) swap.run({ name: plan.table.name, sql, staged: plan.staged.name });
  db.exec("PRAGMA writable_schema = RESET");
}

/** What the driver cannot be told, or records wrongly: it takes a table's collation from its first column. */
function record(db: Database, { table, staged }: Plan): void {
  const { name } = table;
  const counter = staged.table.columns.find((column) => column.autoIncrement);
  db.prepare(`UPDATE main.${metadataTable("tables")} SET table_collation = ? WHERE table_name = ?`).run(
    table.collation,
    name,
  );
  for (const column of table.columns) {
    const set = (fields: string, ...values: string[]): unknown =>
      db
        .prepare(`UPDATE main.${metadataTable("columns")} SET ${fields} WHERE table_name = ? AND column_name = ?`)
        .run(...values, name, column.name);
    if (column.type in fallbackTypes) set("column_type = ?", typeSql(column));
    if (column.name === counter?.name && !column.autoIncrement) set("extra = ?", inactiveAutoIncrement);
  }
  recordExpressions(db, table);
  recordChecks(db, table);
  if (!counter) return;
  db.prepare("DELETE FROM main.sqlite_sequence WHERE name = ?").run(name);
  const lastId = BigInt(staged.lastId);
  if (lastId > 0n)
    db.prepare("INSERT INTO main.sqlite_sequence VALUES (?, ?)").run(
      name,
      lastId < 2n ** 63n ? lastId : 2n ** 63n - 1n,
    );
}

/** The driver makes the AUTO_INCREMENT column SQLite's primary key, and forgets a true one that is on another column. */
function forgottenKey({ table }: Plan): string[] {
  const counter = table.columns.find((column) => column.autoIncrement);
  const columns = table.keys.find((key) => key.kind === "primary")?.parts.map((part) => part.column);
  if (!counter || columns?.length !== 1 || columns[0] === counter.name) return [];
  return [
    `CREATE UNIQUE INDEX ${quoteName(`${driverPrefix}${table.name}__primary`)} ON ${quoteName(table.name)} (${nameList(columns)})`,
  ];
}
