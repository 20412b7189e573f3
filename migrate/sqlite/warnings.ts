import type { Database } from "../../host/database.ts";
import { rowCount } from "../../host/sqlite.ts";
import { counted } from "../../host/words.ts";
import { type ChangeKind, changeKinds } from "./coercion.ts";
import type { Warn } from "./plan.ts";
import type { StagedTable } from "./staged-table.ts";

/** Some values of a column are not as the dump had them. */
export interface Change {
  table: string;
  column: string;
  kind: ChangeKind;
  count: number;
}

export function countRows(db: Database, tables: StagedTable[], warn: Warn) {
  return tables.map(({ table: { name, database }, given }) => {
    const rows = rowCount(db, name);
    if (rows < given) {
      warn(
        `${name}: the dump's ${given.toLocaleString("en")} rows make ${rows.toLocaleString("en")}, since it replaces or ignores those with the same key.`,
      );
    }
    return { name, database, rows };
  });
}

export function changesIn({ table, notes }: StagedTable): Change[] {
  return table.columns.flatMap((column, index) =>
    [...(notes[index] ?? [])]
      .filter(([kind]) => kind in changeKinds)
      .map(([kind, count]) => ({ table: table.name, column: column.name, kind: kind as ChangeKind, count })),
  );
}

export function describeChange({ table, column, kind, count }: Change): string {
  return `${table}.${column}: ${counted(count, "value")} ${changeKinds[kind]}.`;
}

/** Says what is kept, but will not work as it did. */
export function warnOfLimits(tables: StagedTable[], warn: Warn): void {
  const columns = tables.flatMap(({ table, notes }) =>
    table.columns.map((column, index) => ({ column, notes: notes[index], name: `${table.name}.${column.name}` })),
  );
  const keys = tables.flatMap(({ table }) => table.keys.map((key) => ({ key, name: `${key.name} of ${table.name}` })));
  const list = (sentence: string, items: { name: string }[], advice = ""): void => {
    if (items.length > 0) warn(`${sentence}: ${items.map(({ name }) => name).join(", ")}.${advice}`);
  };
  list(
    "Spatial indexes become plain ones",
    keys.filter(({ key }) => key.kind === "spatial"),
  );
  list(
    "Invisible columns become visible",
    columns.filter(({ column }) => column.invisible),
  );
  list(
    "Times in a named time zone are kept as written, and will be taken for UTC",
    columns.filter(({ notes }) => notes?.has("unknown-zone")),
  );
  list(
    "Some bytes are not in the dump's character set, so check the text in",
    columns.filter(({ notes }) => notes?.has("invalid-bytes") || notes?.has("windows-1252")),
    " If the file is in another character set than it says, name that in its SET NAMES, as in SET NAMES cp1251.",
  );
  list(
    "These latin1 columns seem to hold UTF-8, so that é reads Ã©",
    columns.filter(({ notes }) => notes?.has("looks-utf8")),
    " If the site shows it rightly, convert again with --utf8-in-latin1.",
  );
}
