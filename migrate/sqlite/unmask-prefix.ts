import type { Database } from "better-sqlite3";
import { prefixMask } from "../dump/session.ts";
import { columnIndex } from "../schema/table.ts";
import type { StagedTable } from "./staged-table.ts";

/** All-in-One WP Migration masks the prefix in the names of options and user meta too, such as wp_user_roles. */
export function unmaskPrefix(db: Database, staged: StagedTable, prefix: string): void {
  for (const column of ["option_name", "meta_key"]) {
    const index = columnIndex(staged.table, column);
    if (index < 0) continue;
    const sql = `UPDATE ${staged.sqlName} SET ${column} = ? || substr(${column}, ?) WHERE ${column} GLOB ?`;
    const { changes } = db.prepare(sql).run(prefix, prefixMask.length + 1, `${prefixMask}*`);
    if (changes > 0) staged.note(index, "prefix", changes);
  }
}
