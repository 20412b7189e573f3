import { charsetOf } from "../values/charsets.ts";
import type { Check, Column, ForeignKey, Key, Table } from "./table.ts";

/** A table's CREATE TABLE, with nothing left to a server's defaults. `type` writes each column's type. */
export function createTableSql(table: Table, type = typeSql): string {
  const lines = [
    ...table.columns.map((column) => columnSql(column, type(column))),
    ...table.keys.map(keySql),
    ...table.foreignKeys.map(foreignKeySql),
    ...table.checks.map(checkSql),
  ];
  const options = words(
    `ENGINE=${table.engine}`,
    table.nextId !== undefined && `AUTO_INCREMENT=${table.nextId}`,
    `DEFAULT CHARSET=${charsetOf(table.collation)} COLLATE=${table.collation}`,
    table.comment && `COMMENT=${quoteText(table.comment)}`,
  );
  return `CREATE TABLE ${quoteName(table.name)} (\n  ${lines.join(",\n  ")}\n) ${options}`;
}

export function typeSql({ type, size, members, unsigned, zerofill }: Column): string {
  const args = members.length > 0 ? members.map((member) => quoteText(member)) : size;
  return words(args.length > 0 ? `${type}(${args.join(",")})` : type, unsigned && "unsigned", zerofill && "zerofill");
}

/** MySQL and SQLite both read this form. */
export function quoteName(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

export function nameList(names: string[]): string {
  return names.map(quoteName).join(",");
}

const escapes: Record<string, string> = {
  "\0": "\\0",
  "\n": "\\n",
  "\r": "\\r",
  "\x1a": "\\Z",
  "'": "''",
  "\\": "\\\\",
};

/** A MySQL string literal. */
export function quoteText(text: string): string {
  // eslint-disable-next-line no-control-regex
  return `'${text.replace(/[\0\n\r\x1a'\\]/g, (character) => escapes[character]!)}'`;
}

function columnSql(column: Column, type: string): string {
  const { collation, generated, nullable } = column;
  const now = `CURRENT_TIMESTAMP${column.size[0] ? `(${column.size[0]})` : ""}`;
  const fallback = column.default?.sql;
  return words(
    quoteName(column.name),
    type,
    collation && `CHARACTER SET ${charsetOf(collation)} COLLATE ${collation}`,
    // MariaDB takes neither NULL nor NOT NULL after this.
    generated
      ? `GENERATED ALWAYS AS ${generated.sql} ${generated.stored ? "STORED" : "VIRTUAL"}`
      : nullable
        ? "NULL"
        : "NOT NULL",
    fallback && `DEFAULT ${fallback === "CURRENT_TIMESTAMP" ? now : fallback}`,
    column.onUpdateNow && `ON UPDATE ${now}`,
    column.autoIncrement && "AUTO_INCREMENT",
    column.comment && `COMMENT ${quoteText(column.comment)}`,
  );
}

function keySql({ name, kind, parts, comment }: Key): string {
  const columns = parts.map((part) =>
    words(quoteName(part.column) + (part.length ? `(${part.length})` : ""), part.descending && "DESC"),
  );
  return words(
    kind !== "plain" && kind.toUpperCase(),
    "KEY",
    kind !== "primary" && quoteName(name),
    `(${columns.join(",")})`,
    comment && `COMMENT ${quoteText(comment)}`,
  );
}

function foreignKeySql(key: ForeignKey): string {
  return words(
    key.name && `CONSTRAINT ${quoteName(key.name)}`,
    `FOREIGN KEY (${nameList(key.columns)}) REFERENCES ${quoteName(key.parent)} (${nameList(key.parentColumns)})`,
    key.onDelete && `ON DELETE ${key.onDelete}`,
    key.onUpdate && `ON UPDATE ${key.onUpdate}`,
  );
}

function checkSql({ name, sql, enforced }: Check): string {
  return words(name && `CONSTRAINT ${quoteName(name)}`, `CHECK ${sql}`, !enforced && "/*!80016 NOT ENFORCED */");
}

function words(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}
