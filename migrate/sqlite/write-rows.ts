import { sqliteCodeOf, type Statement } from "../../host/database.ts";
import type { Batch, Rows } from "../dump/batch.ts";
import { invalid, unsupported } from "../dump/refusal.ts";
import { quoteName } from "../schema/render.ts";
import { evaluate } from "../values/evaluate.ts";
import { UnsupportedExpression } from "../values/expression.ts";
import { RowMaker, type PartialRow } from "./row-maker.ts";
import { selectLosslessly, placeholder, type StagedTable } from "./staged-table.ts";

/** Most of the cost of a one-row statement is in calling it. */
const cellsPerStatement = 256;

export function writeRows(staged: StagedTable, batch: Batch, rows: Rows, utf8InLatin1: boolean): void {
  const maker = new RowMaker(staged, rows, utf8InLatin1);
  const width = staged.table.columns.length;
  const many = rows.updates ? 1 : Math.ceil(cellsPerStatement / width);
  let cells: PartialRow = [];
  let done = 0;
  staged.given += rows.count;
  try {
    if (rows.conflict !== "fail" || rows.updates) staged.guard();
    while (done < rows.count) {
      const count = rows.count - done >= many ? many : 1;
      if (cells.length !== count * width) cells = new Array<undefined>(count * width).fill(undefined);
      for (let n = 0; n < count; n++)
        maker.make(batch, rows.firstCell + (done + n) * rows.columns.length, cells, n * width);
      const { changes } = insertion(staged, rows.updates ? "ignore" : rows.conflict, count).run(...cells);
      if (rows.updates && changes === 0) update(staged, maker, rows.updates, cells);
      done += count;
    }
  } catch (error) {
    if (error instanceof UnsupportedExpression) throw unsupported(error.message, batch.lines[rows.firstRow + done]!);
    if (sqliteCodeOf(error) !== "SQLITE_CONSTRAINT") throw error;
    const written =
      cells.length > width
        ? (staged
            .prepare("changes", () => "SELECT changes()")
            .pluck()
            .get() as number)
        : 0;
    throw invalid(
      `has two rows in ${staged.table.name} with the same unique key`,
      batch.lines[rows.firstRow + done + written]!,
    );
  }
}

function insertion(staged: StagedTable, conflict: Rows["conflict"], count: number): Statement {
  const sql = (): string =>
    `INSERT OR ${conflict} INTO ${staged.sqlName} VALUES ${Array(count).fill(rowOf(staged)).join(",")}`;
  return staged.prepare(`${conflict} ${count}`, sql);
}

function rowOf({ table }: StagedTable): string {
  return `(${table.columns.map(placeholder).join(",")})`;
}

/** ON DUPLICATE KEY UPDATE, for a row that has met its duplicate. */
function update(
  staged: StagedTable,
  maker: RowMaker,
  updates: NonNullable<Rows["updates"]>,
  incoming: PartialRow,
): void {
  const { columns } = staged.table;
  const first = quoteName(columns[0]!.name);
  // An update that changes nothing is the way to have SQLite say which row it was.
  const find = (): string =>
    `INSERT INTO ${staged.sqlName} VALUES ${rowOf(staged)} ON CONFLICT DO UPDATE SET ${first} = ${first} ` +
    `RETURNING _rowid_, ${columns.map(selectLosslessly).join()}`;
  const [rowid, ...cells] = staged
    .prepare("find", find)
    .raw()
    .safeIntegers()
    .get(...incoming) as PartialRow;
  for (const { column, expression } of updates) {
    const value = evaluate(expression, ({ kind, name }) => maker.look(name, kind === "incoming" ? incoming : cells));
    cells[column] = maker.convert(value, column);
  }
  for (const [index, column] of columns.entries()) if (column.generated) cells[index] = undefined;
  maker.fillDefaults(cells, 0);
  const write = (): string =>
    `UPDATE ${staged.sqlName} SET (${staged.columnList}) = ${rowOf(staged)} WHERE _rowid_ = ?`;
  staged.prepare("update", write).run(...cells, rowid);
}
