import { isUtf8 } from "node:buffer";
import type { Database } from "../../host/database.ts";
import { nameList, quoteName, quoteText } from "../schema/render.ts";
import type { Column, Table } from "../schema/table.ts";
import { familyOf, storageOf } from "../schema/types.ts";
import { toCell } from "../sqlite/cell.ts";
import type { Cell } from "../sqlite/coercion.ts";
import { selectLosslessly } from "../sqlite/staged-table.ts";
import { scaled, unscaled } from "../values/decimal.ts";
import { numberValue, type NonNullValue } from "../values/value.ts";

/** Well within the smallest max_allowed_packet that servers come with. */
const statementBytes = 2 ** 19;

export interface RowCounts {
  rows: number;
  /** For each column, how many values MySQL will not store as they are. */
  changedValues: Map<string, number>;
}

/** A table's rows as INSERT statements. */
export function* insertStatements(db: Database, table: Table, counts: RowCounts): Generator<Buffer> {
  const columns = table.columns.filter((column) => !column.generated);
  const head = Buffer.from(
    `INSERT INTO ${quoteName(table.name)} (${nameList(columns.map(({ name }) => name))}) VALUES\n`,
  );
  const list = columns.map(selectLosslessly);
  const writers = columns.map((column) => {
    const countChange = (): void =>
      void counts.changedValues.set(column.name, (counts.changedValues.get(column.name) ?? 0) + 1);
    return (cell: Cell): string => (cell === null ? "NULL" : literal(cell, column, countChange));
  });
  const statement = (rows: string): Buffer => Buffer.concat([head, Buffer.from(`${rows};\n`, "latin1")]);
  // A character for each byte, so that nothing is lost in decoding.
  let rows = "";
  for (const cells of db
    .prepare<Cell[]>(`SELECT ${list.join()} FROM ${quoteName(table.name)} NOT INDEXED`)
    .raw()
    .safeIntegers()
    .iterate()) {
    const row = `(${cells.map((cell, n) => writers[n]!(cell)).join(",")})`;
    if (rows !== "" && rows.length + row.length > statementBytes) {
      yield statement(rows);
      rows = "";
    }
    rows += rows === "" ? row : `,\n${row}`;
    counts.rows++;
  }
  if (rows !== "") yield statement(rows);
}

function literal(cell: NonNullable<Cell>, column: Column, countChange: () => void): string {
  const family = familyOf(column);
  const isNumber =
    typeof cell === "bigint" || typeof cell === "number" || (typeof cell === "string" && /^\d+$/.test(cell));
  if (isNumber && storageOf(column) !== "TEXT" && storageOf(column) !== "BLOB") {
    const numeral = String(cell).replace("Infinity", String(Number.MAX_VALUE));
    if (!fits(numberValue(numeral), column)) countChange();
    const places = column.size[1] ?? 0;
    return family === "decimal" ? unscaled(scaled(numeral, places), places) : numeral;
  }
  const bytes = Buffer.isBuffer(cell) ? cell : Buffer.from(String(cell));
  const isPlain = family === "text" && column.type !== "char";
  if (isPlain ? !isUtf8(bytes) : !fits({ kind: "string", bytes, charset: "utf8mb4" }, column)) countChange();
  if (family === "binary" || family === "geometry") return bytes.length > 0 ? `0x${bytes.toString("hex")}` : "''";
  return quoteText(bytes.toString("latin1"));
}

function fits(value: NonNullValue, column: Column): boolean {
  let changed = false;
  toCell(value, column, {
    keepsInvalidDates: true,
    note: (kind) => (changed ||= /^(coerced|rounded|truncated|invalid-bytes|windows-1252)$/.test(kind)),
  });
  return !changed;
}
