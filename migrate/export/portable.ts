import type { Database } from "../../host/database.ts";
import { createTableSql, quoteName, typeSql } from "../schema/render.ts";
import { type Column, findColumn, isCaseSensitive, type Table, uniqueKeys } from "../schema/table.ts";
import { capacityOf, familyOf, fallbackTypes } from "../schema/types.ts";
import type { Warn } from "../sqlite/plan.ts";
import { charsetOf, encode, isUtf8Charset } from "../values/charsets.ts";

/**
 * A CREATE TABLE that both MySQL and MariaDB take, and that holds the rows as they now are: SQLite enforces neither
 * lengths nor character sets, so the site may have outgrown its definitions. `table` is changed to match.
 */
export function portableSql(db: Database, table: Table, warn: Warn): string {
  table.collation = commonCollation(table.collation);
  for (const column of table.columns) {
    column.collation &&= commonCollation(column.collation);
    if (column.generated) continue;
    if (column.collation) widenCharset(db, table, column, warn);
    if (/(char|text|blob|varbinary)$/.test(column.type)) lengthen(db, table, column, warn);
  }
  keepKeysDistinct(db, table, warn);
  for (const part of table.keys.filter((key) => key.kind === "plain").flatMap((key) => key.parts)) {
    if (/(text|blob)$/.test(findColumn(table, part.column)!.type)) part.length ??= 191;
  }
  // Each server skips the other's comment.
  const either = (column: Column): string =>
    `/*M! ${typeSql(column)} */ /*!50700 ${typeSql({ ...column, ...fallbackTypes[column.type] })} */`;
  return createTableSql(table, (column) => (column.type in fallbackTypes ? either(column) : typeSql(column)));
}

/** Each server has new collations that the other lacks. */
function commonCollation(collation: string): string {
  const name = collation.replace(/^utf8mb3_/, "utf8_").replace("_nopad", "");
  if (!/_(0900|uca1400)_/.test(name)) return name;
  return `${charsetOf(name)}_${name.endsWith("_ai_ci") ? "unicode_520_ci" : "bin"}`;
}

function widenCharset(db: Database, table: Table, column: Column, warn: Warn): void {
  const charset = charsetOf(column.collation!);
  if (charset === "utf8mb4") return;
  const name = quoteName(column.name);
  const sql = `SELECT ${name} FROM ${quoteName(table.name)} WHERE length(${name}) < octet_length(${name})`;
  for (const text of db.prepare<unknown>(sql).pluck().iterate()) {
    if (encode(String(text), charset)) continue;
    const kin =
      isUtf8Charset(charset) && !column.collation!.includes("mysql500")
        ? column.collation!.replace("utf8_", "utf8mb4_")
        : undefined;
    column.collation = kin ?? (isCaseSensitive(column) ? "utf8mb4_bin" : "utf8mb4_unicode_520_ci");
    return warn(`${table.name}.${column.name} becomes utf8mb4, since it holds characters that ${charset} lacks.`);
  }
}

function lengthen(db: Database, table: Table, column: Column, warn: Warn): void {
  const capacity = capacityOf(column);
  if (capacity === Infinity) return;
  const inCharacters =
    column.type.endsWith("char") || (column.collation && !isUtf8Charset(charsetOf(column.collation)));
  const sql = `SELECT max(${inCharacters ? "length" : "octet_length"}(${quoteName(column.name)})) FROM ${quoteName(table.name)}`;
  const longest = db.prepare<number | null>(sql).pluck().get() ?? 0;
  if (longest <= capacity) return;
  const isText = familyOf(column) === "text";
  const isShort = column.size.length > 0 && longest <= 700;
  Object.assign(
    column,
    isShort
      ? { type: isText ? "varchar" : "varbinary", size: [longest] }
      : { type: isText ? "longtext" : "longblob", size: [] },
  );
  if (!isShort) {
    for (const part of table.keys.flatMap((key) => (key.kind === "fulltext" ? [] : key.parts))) {
      if (part.column === column.name) part.length ??= Math.min(capacity, 191);
    }
    if (column.default?.sql.startsWith("'")) column.default = { sql: `(${column.default.sql})` };
  }
  warn(`${table.name}.${column.name} becomes ${typeSql(column)}, since it holds a longer value than it was made for.`);
}

/** MySQL's usual collations take É and e for one letter, and SQLite does not, so a unique key may hold both. */
function keepKeysDistinct(db: Database, table: Table, warn: Warn): void {
  const folds = (column: Column): boolean =>
    /^utf8(mb4)?_(general|unicode|unicode_520)_ci$/.test(column.collation ?? "");
  for (const key of uniqueKeys(table)) {
    const columns = key.parts.map((part) => findColumn(table, part.column)!);
    if (!columns.some(folds)) continue;
    const names = columns.map((column) => quoteName(column.name));
    const folded = columns.map((column, n) => (folds(column) ? `fold(CAST(${names[n]} AS BLOB))` : names[n]));
    const present = names.map((name) => `${name} NOT NULL`).join(" AND ");
    const sql = `SELECT 1 FROM ${quoteName(table.name)} WHERE ${present} GROUP BY ${folded.join()} HAVING count(*) > 1`;
    if (!db.prepare(sql).get()) continue;
    const changed = columns.filter(folds);
    for (const column of changed) column.collation = `${charsetOf(column.collation!)}_bin`;
    warn(
      `${table.name} (${changed.map(({ name }) => name).join(", ")}) will compare byte by byte, since its key ${key.name} has values that differ only in case or accents.`,
    );
  }
}

/** For SQL, as `fold`. */
export function fold(text: Buffer): string {
  return String(text)
    .replace(/[À-ž]/g, (letter) => letter.normalize("NFD")[0]!)
    .toLowerCase();
}
