import { columnsOf, quoted, type Column, type Db } from "../../../host/sqlite.ts";
import { rewriteKeepingLengths } from "./serialized.ts";
import type { UrlRewriter } from "./urls.ts";

export interface RewrittenTable {
  readonly table: string;
  readonly urls: number;
  readonly cells: number;
  /** Cells left as they were: binary data, or a new value that a unique key already has. */
  readonly skipped: number;
}

/** Rewrites the URLs in a table, less its GUIDs, by which feed readers know a post that they have seen. */
export function rewriteTable(db: Db, table: string, rewriter: UrlRewriter): RewrittenTable {
  const totals = { table, urls: 0, cells: 0, skipped: 0 };
  for (const column of columnsOf(db, table)) {
    if (!/^(TEXT|BLOB)$/.test(column.type) || (column.name === "guid" && /posts$/i.test(table))) continue;
    const [from, name] = [quoted(table), quoted(column.name)];
    const hinted = rewriter.hints.map(() => `instr(lower(${name}), CAST(? AS TEXT))`).join(" OR ");
    const find = db.prepare(`SELECT _rowid_ FROM ${from} WHERE ${hinted}`).pluck().safeIntegers();
    const read = db.prepare(`SELECT CAST(${name} AS BLOB) FROM ${from} WHERE _rowid_ = ?`).pluck();
    const write = db.prepare(`UPDATE OR IGNORE ${from} SET ${name} = CAST(? AS ${column.type}) WHERE _rowid_ = ?`);

    for (const row of find.all(...rewriter.hints.map((hint) => Buffer.from(hint, "latin1")))) {
      const before = (read.get(row) as Buffer).toString("latin1");
      const countBefore = rewriter.count;
      const after = rewriteKeepingLengths(before, (text) => rewriter.rewrite(text));
      if (after === before) continue;
      if (isBinary(column, before) || write.run(Buffer.from(after, "latin1"), row).changes === 0) {
        totals.skipped++;
      } else {
        totals.cells++;
        totals.urls += rewriter.count - countBefore;
      }
    }
  }
  return totals;
}

/** Plugins keep text in BLOB columns too. Other formats have lengths and checksums that a change would break. */
function isBinary({ type }: Column, value: string): boolean {
  // eslint-disable-next-line no-control-regex
  return type === "BLOB" && /[\x00-\x08]/.test(value) && !/^[aOCs]:\d+:/.test(value);
}
