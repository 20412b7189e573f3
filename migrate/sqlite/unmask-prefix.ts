import { prefixMask } from "../dump/session.ts";
import { columnIndex } from "../schema/table.ts";
import type { Warn } from "./plan.ts";
import type { Stage } from "./stage.ts";

/** All-in-One WP Migration masks the prefix in the names of options and user meta too, such as wp_user_roles. */
export function unmaskPrefix({ db, tables }: Stage, prefix: string, warn: Warn): void {
  for (const staged of tables.values()) {
    staged.unguard();
    for (const column of ["option_name", "meta_key"]) {
      const index = columnIndex(staged.table, column);
      if (index < 0) continue;
      const sql = `UPDATE ${staged.sqlName} SET ${column} = ? || substr(${column}, ?) WHERE ${column} GLOB ?`;
      const { changes } = db.prepare(sql).run(prefix, prefixMask.length + 1, `${prefixMask}*`);
      if (changes > 0) staged.note(index, "prefix", changes);
    }
  }
  warn(
    `All-in-One WP Migration's ${prefixMask} became ${prefix}. ` +
      "That tool keeps the active plugins and theme in package.json, not in its dump.",
  );
}
