import type { Database } from "../../host/database.ts";
import { excerpt, invalid } from "../dump/refusal.ts";
import { nameList, quoteName } from "../schema/render.ts";
import { type Column, findColumn, isCaseSensitive, type Key, type Table, uniqueKeys } from "../schema/table.ts";
import { familyOf, storageOf } from "../schema/types.ts";
import { fixForeignKeys } from "./foreign-keys.ts";
import type { StagedTable } from "./staged-table.ts";

/** A table as the driver is asked to make it, and where that must be departed from for the rows' sake. */
export interface Plan {
  staged: StagedTable;
  table: Table;
  /** Text columns that must compare byte by byte. */
  exactCase: Set<string>;
  /** Integer columns that must hold text. */
  oversized: Set<string>;
}

export type Warn = (warning: string) => void;

export function planTables(db: Database, tables: StagedTable[], warn: Warn): Plan[] {
  const plans = tables.map((table) => planTable(db, table, warn));
  const definitions = plans.map((plan) => plan.table);
  fixForeignKeys(definitions, warn);
  return plans;
}

/** Looks at a table's rows for what the driver's way of storing them would lose. */
function planTable(db: Database, staged: StagedTable, warn: Warn): Plan {
  staged.unguard();
  const table = structuredClone(staged.table);
  const names = (columns: Column[]) => new Set(columns.map(({ name }) => name));
  const exactCase = names(table.columns.filter(isCaseSensitive));
  const oversized = names(table.columns.filter((_, index) => staged.notes[index]?.has("oversized")));
  const plan: Plan = { staged, table, exactCase, oversized };
  for (const key of staged.otherUniqueKeys()) planKey(db, plan, key, warn);
  planCounter(db, plan, warn);
  return plan;
}

function planKey(db: Database, { staged, table, exactCase }: Plan, key: Key, warn: Warn): void {
  const names = key.parts.map((part) => part.column);
  const texts = names.filter((name) => storageOf(findColumn(table, name)!) === "TEXT");
  const asIndexed = names.map((name) => quoteName(name) + (exactCase.has(name) ? " COLLATE BINARY" : ""));
  if (repeated(db, staged, names, asIndexed) === undefined) return;
  const twice = repeated(db, staged, names, staged.comparands(key));
  if (twice !== undefined) {
    throw invalid(`has two rows with ${excerpt(twice)} under the unique key ${key.name} of ${table.name}`, staged.line);
  }
  for (const name of texts) exactCase.add(name);
  warn(
    `The key ${key.name} of ${table.name} has values that SQLite takes for equal, since they differ only after a NUL. ` +
      "Every row is kept, but ALTER TABLE will fail on this table.",
  );
}

/** SQLite counts only in a column that is an integer, and unique by itself. */
function planCounter(db: Database, { staged, table, oversized }: Plan, warn: Warn): void {
  const counter = table.columns.find((column) => column.autoIncrement);
  if (!counter || counter.name === staged.rowid) return;
  const isKey = uniqueKeys(table).some(({ parts }) => parts.length === 1 && parts[0]!.column === counter.name);
  const hasNull = db.prepare(`SELECT 1 FROM ${staged.sqlName} WHERE ${quoteName(counter.name)} IS NULL`).get();
  const isUsable = familyOf(counter) === "integer" && !oversized.has(counter.name) && !hasNull;
  if (isUsable && (isKey || repeated(db, staged, [counter.name]) === undefined)) return;
  counter.autoIncrement = false;
  counter.nullable = hasNull !== undefined;
  warn(
    `${table.name}.${counter.name} does not hold distinct 64-bit integers, so its AUTO_INCREMENT gives a new row ` +
      "the highest value in the whole table, plus one.",
  );
}

/** A value of `columns` that more than one row has. */
function repeated(db: Database, staged: StagedTable, columns: string[], by = [nameList(columns)]): string | undefined {
  const present = columns.map((name) => `${quoteName(name)} IS NOT NULL`).join(" AND ");
  const sql = `SELECT concat_ws('-', ${nameList(columns)}) FROM ${staged.sqlName} WHERE ${present} GROUP BY ${by.join()} HAVING count(*) > 1`;
  return db.prepare<string>(sql).pluck().get();
}
