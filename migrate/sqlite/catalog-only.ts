// What Mayfly's runtime keeps by itself, from the driver's records. SQLite's own table has none of it.
import type { Database } from "../../host/database.ts";
import { driverSchema, mayflyMark, metadataTable } from "../../site/database/driver-metadata.ts";
import type { Table } from "../schema/table.ts";

/** The driver is told that none is enforced, so that it never hands one to SQLite. */
export function recordChecks(db: Database, { name: table, checks }: Table): void {
  const constraint = db.prepare(`INSERT INTO main.${metadataTable("table_constraints")}
    (constraint_schema, constraint_name, table_schema, table_name, constraint_type, enforced)
    VALUES (?, ?, ?, ?, 'CHECK', 'NO')`);
  const clause = db.prepare(`INSERT INTO main.${metadataTable("check_constraints")}
    (constraint_schema, constraint_name, check_clause) VALUES (?, ?, CAST(? AS TEXT))`);
  for (const { name, sql, enforced } of checks) {
    constraint.run(driverSchema, name, driverSchema, table);
    clause.run(driverSchema, name, Buffer.from(sql.slice(1, -1) + (enforced ? mayflyMark : "")));
  }
}

export function recordExpressions(db: Database, { name: table, columns }: Table): void {
  const update = (fields: string) =>
    db.prepare(`UPDATE main.${metadataTable("columns")} SET ${fields} WHERE table_name = ? AND column_name = ?`);
  for (const { name, generated, default: fallback } of columns) {
    if (generated) {
      const extra = `${generated.stored ? "STORED" : "VIRTUAL"} GENERATED`;
      update("extra = ?, generation_expression = CAST(? AS TEXT)").run(
        extra,
        Buffer.from(generated.sql + mayflyMark),
        table,
        name,
      );
    } else if (fallback?.sql.startsWith("(")) {
      const fields =
        "column_default = CAST(? AS TEXT), extra = trim('DEFAULT_GENERATED ' || replace(extra, 'DEFAULT_GENERATED', ''))";
      update(fields).run(Buffer.from(fallback.sql.slice(1, -1)), table, name);
    }
  }
}
