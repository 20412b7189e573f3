import { UserError } from "../host/errors.ts";
import { digestTable, isInteger } from "./digest.ts";
import type { TableDigest } from "./source.ts";
import { columnsOf, hasTable, rowCount, type Db } from "./tables.ts";
import { some } from "./words.ts";

/** What the converter says that it did. */
export interface Conversion {
  readonly tables: readonly { name: string; rows: number }[];
  readonly changes: readonly { table: string; column: string; kind: string }[];
}

export interface TableComparison {
  /** `server`: rows and cells, with the source's database server. `dump`: only rows, with the dump. */
  readonly comparedWith: "server" | "dump";
  readonly tables: number;
  readonly rows: number;
  /** Columns, as `table.column`, whose cells differ because the converter had to change them. */
  readonly changed: readonly string[];
  /** Tables that differ because the live site wrote to them meanwhile. */
  readonly unsteady: readonly string[];
}

/** Fails unless the converted database holds what the source did. */
export function compareTables(db: Db, conversion: Conversion, digests: TableDigest[] | undefined): TableComparison {
  const expected: TableDigest[] =
    digests ?? conversion.tables.map(({ name, rows }) => ({ table: name, rows, columns: {} }));
  const wrong: string[] = [];
  const changed: string[] = [];
  const unsteady: string[] = [];
  for (const theirs of expected) {
    const found = hasTable(db, theirs.table) ? compareTable(db, theirs, conversion) : undefined;
    changed.push(...(found?.changed ?? []).map((column) => `${theirs.table}.${column}`));
    if (!found) wrong.push(`${theirs.table} is missing`);
    else if (found.fault && theirs.unsteady) unsteady.push(theirs.table);
    else if (found.fault) wrong.push(`${theirs.table} ${found.fault}`);
  }
  const known = new Set(expected.map(({ table }) => table.toLowerCase()));
  for (const { name } of conversion.tables)
    if (!known.has(name.toLowerCase())) wrong.push(`${name} is not in the source`);
  if (wrong.length > 0) {
    throw new UserError(
      `The converted database differs from the source: ${some(wrong)}. Nothing was written.`,
      "run the command again. If the same difference comes back, it is a fault in Mayfly: please report it.",
    );
  }
  const rows = conversion.tables.reduce((sum, table) => sum + table.rows, 0);
  return { comparedWith: digests ? "server" : "dump", tables: expected.length, rows, changed, unsteady };
}

function compareTable(db: Db, theirs: TableDigest, { changes }: Conversion): { fault?: string; changed?: string[] } {
  const { table } = theirs;
  const rows = rowCount(db, table);
  if (rows !== theirs.rows) return { fault: `has ${rows} rows, not ${theirs.rows}` };
  if (Object.keys(theirs.columns).length === 0) return {};

  const ours = digestTable(db, table).columns;
  const differing = Object.keys(theirs.columns).filter((column) => ours[column] !== theirs.columns[column]);
  // Text that was only re-encoded has the same characters, which is what the source summed.
  const excused = changes
    .filter((each) => each.table === table && each.kind !== "re-encoded")
    .map((each) => each.column);
  // A number in the first column is each row's key, and so a part of every sum.
  const [first] = columnsOf(db, table);
  const keyChanged = first !== undefined && excused.includes(first.name) && isInteger(db, table, first.name);
  const unexplained = differing.filter((column) => !keyChanged && !excused.includes(column));
  return unexplained.length > 0
    ? { fault: `has other values in ${unexplained.join(" and ")}` }
    : { changed: differing };
}
