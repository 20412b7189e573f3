import type { Database } from "../../host/database.ts";
import { quoteText } from "../schema/render.ts";
import type { Check, Column, ForeignKey, Formula, Key, Table } from "../schema/table.ts";
import { familyOf, hasCollation } from "../schema/types.ts";
import { inactiveAutoIncrement, mayflyMark, metadataTable } from "../../site/database/driver-metadata.ts";

/** A row of the driver's records, as text. */
type Row<Field extends string> = Record<Field, string> & Record<string, string | null>;

const driversCollation = "utf8mb4_0900_ai_ci";

/** The MySQL definitions that the driver has on record, which say more than SQLite's own do. */
export function readSchema(db: Database): Table[] {
  const tables = select(
    db,
    "tables",
    ["table_name", "engine", "table_collation", "table_comment"],
    "table_type = ?",
    "BASE TABLE",
  );
  return tables
    .map(({ table_name: name, engine, table_collation: recorded, table_comment: comment }) => {
      const collation = tableCollationOf(db, name, recorded);
      const columns = readColumns(db, name, collation);
      const nextId = columns.some((column) => column.autoIncrement) ? readNextId(db, name) : undefined;
      const constraints = {
        keys: readKeys(db, name),
        foreignKeys: readForeignKeys(db, name),
        checks: readChecks(db, name),
      };
      return { name, engine, collation, comment, columns, nextId, ...constraints };
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

function select<Field extends string>(
  db: Database,
  source: string,
  fields: Field[],
  where: string,
  ...values: string[]
): Row<Field>[] {
  const list = fields.map((field) => `CAST(${field} AS TEXT) AS ${field}`).join();
  const order = { columns: "ordinal_position", key_column_usage: "ordinal_position" }[source] ?? "rowid";
  const from = metadataTable(source);
  return db.prepare<Row<Field>>(`SELECT ${list} FROM ${from} WHERE ${where} ORDER BY ${from}.${order}`).all(...values);
}

function readColumns(db: Database, table: string, tableCollation: string): Column[] {
  const fields = [
    "column_name",
    "column_type",
    "collation_name",
    "is_nullable",
    "column_default",
    "extra",
    "generation_expression",
    "column_comment",
  ] as const;
  return select(db, "columns", [...fields], "table_name = ?", table).map((row) => {
    const [, type = "", args = "", flags = ""] = /^(\w+)(?:\((.*)\))?([^)]*)$/s.exec(row.column_type) ?? [];
    const isChoice = familyOf({ type }) === "choice";
    // The driver runs an expression's tokens together and drops their quotes, so its own are of no use.
    const generation = row.generation_expression;
    const isGenerated = generation.endsWith(mayflyMark) || generation.includes("`");
    return {
      name: row.column_name,
      type: type.replace("geomcollection", "geometrycollection"),
      size: isChoice || args === "" ? [] : args.split(",").map(Number),
      members: isChoice
        ? args.match(/'(?:[^']|'')*'/g)!.map((quoted) => quoted.slice(1, -1).replaceAll("''", "'"))
        : [],
      unsigned: flags.includes("unsigned"),
      zerofill: flags.includes("zerofill"),
      collation: hasCollation(type) ? collationOf(row.collation_name, tableCollation) : undefined,
      nullable: row.is_nullable === "YES",
      default: defaultOf(type, row.column_default, row.extra, () => defaultBytes(db, table, row.column_name)),
      onUpdateNow: row.extra.includes("on update"),
      autoIncrement: row.extra.includes("auto_increment") || row.extra === inactiveAutoIncrement,
      generated: isGenerated ? { sql: unmarked(generation), stored: row.extra.includes("STORED") } : undefined,
      invisible: false,
      comment: row.column_comment,
    };
  });
}

/** The driver takes a table's collation from its first column that names one, which is not what the others have. */
function tableCollationOf(db: Database, table: string, recorded: string): string {
  const used = select(db, "columns", ["collation_name"], "table_name = ?", table).map((row) => row.collation_name);
  const isColumns = used.includes(driversCollation) && used.includes(recorded) && !/^utf8mb4_\w+_ci$/.test(recorded);
  return isColumns ? driversCollation : recorded;
}

/** The driver records MySQL 8's collation for a column that names none, and `_bin` for one that says BINARY. */
function collationOf(recorded: string, ofTable: string): string {
  if (recorded === driversCollation && /^utf8mb4_\w+_ci$/.test(ofTable)) return ofTable;
  return recorded === "_bin" ? "utf8mb4_bin" : recorded;
}

function unmarked(expression: string): string {
  return expression.endsWith(mayflyMark) ? expression.slice(0, -mayflyMark.length) : expression;
}

/** The runtime records a binary column's default as its bytes, which need not be text. */
function defaultBytes(db: Database, table: string, column: string): string {
  const sql = `SELECT hex(column_default) FROM ${metadataTable("columns")} WHERE table_name = ? AND column_name = ?`;
  return db.prepare<string>(sql).pluck().get(table, column)!;
}

function defaultOf(type: string, recorded: string | null, extra: string, inHex: () => string): Formula | undefined {
  if (recorded === null) return undefined;
  if (recorded === "CURRENT_TIMESTAMP" && /^(datetime|timestamp)$/.test(type)) return { sql: recorded };
  const bytes = /^x'([\da-f]*)'$/.exec(recorded)?.[1];
  const plain = bytes !== undefined && familyOf({ type }) === "binary" && Buffer.from(bytes, "hex").toString("latin1");
  if (plain !== false && /^[\0 -~]*$/.test(plain)) return literalDefault(type, plain);
  const isBare = type === "bit" || (type.endsWith("binary") && /^(x'[\da-f]*'|0x[\da-f]+)$/i.test(recorded));
  if (isBare) return { sql: recorded };
  if (extra.includes("DEFAULT_GENERATED")) return { sql: `(${recorded})` };
  if (familyOf({ type }) !== "binary" || /^[\0 -~]*$/.test(recorded)) return literalDefault(type, recorded);
  return { sql: type.endsWith("binary") ? `x'${inHex()}'` : `(x'${inHex()}')` };
}

/** MySQL takes a default for the long types only as an expression. */
function literalDefault(type: string, text: string): Formula {
  return { sql: /(text|blob|json)$/.test(type) ? `(${quoteText(text)})` : quoteText(text) };
}

function readKeys(db: Database, table: string): Key[] {
  const fields = [
    "index_name",
    "seq_in_index",
    "non_unique",
    "index_type",
    "column_name",
    "sub_part",
    "collation",
    "index_comment",
  ] as const;
  const keys = new Map<string, Key>();
  for (const row of select(db, "statistics", [...fields], "table_name = ?", table)) {
    const name = row.index_name;
    const special = ({ FULLTEXT: "fulltext", SPATIAL: "spatial" } as const)[row.index_type];
    const kind = name === "PRIMARY" ? "primary" : row.non_unique === "0" ? "unique" : (special ?? "plain");
    const key = keys.get(name) ?? { name, kind, parts: [], comment: row.index_comment };
    const length = kind === special ? undefined : Number(row.sub_part) || undefined;
    key.parts[Number(row.seq_in_index) - 1] = { column: row.column_name, length, descending: row.collation === "D" };
    keys.set(name, key);
  }
  return [...keys.values()];
}

function readForeignKeys(db: Database, table: string): ForeignKey[] {
  const fields = ["constraint_name", "referenced_table_name", "delete_rule", "update_rule"] as const;
  return select(db, "referential_constraints", [...fields], "table_name = ?", table).map((row) => {
    const where = "table_name = ? AND constraint_name = ? AND referenced_column_name NOT NULL";
    const pairs = select(
      db,
      "key_column_usage",
      ["column_name", "referenced_column_name"],
      where,
      table,
      row.constraint_name,
    );
    const rule = (recorded: string): string | undefined => (recorded === "NO ACTION" ? undefined : recorded);
    return {
      name: row.constraint_name,
      columns: pairs.map((pair) => pair.column_name),
      parent: row.referenced_table_name,
      parentColumns: pairs.map((pair) => pair.referenced_column_name),
      onDelete: rule(row.delete_rule),
      onUpdate: rule(row.update_rule),
    };
  });
}

function readChecks(db: Database, table: string): Check[] {
  const checks = select(
    db,
    "table_constraints",
    ["constraint_name", "enforced"],
    "table_name = ? AND constraint_type = 'CHECK'",
    table,
  );
  return checks.flatMap(({ constraint_name: name, enforced }) =>
    select(db, "check_constraints", ["check_clause"], "constraint_name = ?", name).map((row) => ({
      name,
      sql: `(${unmarked(row.check_clause)})`,
      enforced: enforced === "YES" || row.check_clause.endsWith(mayflyMark),
    })),
  );
}

function readNextId(db: Database, table: string): bigint | undefined {
  const last = db
    .prepare<bigint | null>("SELECT max(seq) FROM sqlite_sequence WHERE name = ?")
    .safeIntegers()
    .pluck()
    .get(table);
  return last && last > 0n ? last + 1n : undefined;
}
