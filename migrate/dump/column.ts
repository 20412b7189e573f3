import type { Column, Table } from "../schema/table.ts";
import { familyOf, hasCollation, isType } from "../schema/types.ts";
import { charsetOf, defaultCollation, isKnownCharset } from "../values/charsets.ts";
import { withoutPadding } from "../values/functions.ts";
import { addKey, parseCheck, parseReferences } from "./constraints.ts";
import type { Cursor } from "./cursor.ts";
import { nowKeywords } from "./expression.ts";
import { parseDefault, parseFormula } from "./formula.ts";
import { invalid, unsupported } from "./refusal.ts";

/** Other spellings of types, each before any that it starts with. */
const spellings = Object.entries({
  varchar: "CHARACTER VARYING, CHAR VARYING, NATIONAL VARCHAR, NVARCHAR",
  char: "CHARACTER, NATIONAL CHAR, NCHAR",
  mediumblob: "LONG VARBINARY",
  mediumtext: "LONG VARCHAR, LONG",
  double: "DOUBLE PRECISION, REAL, FLOAT8",
  float: "FLOAT4",
  decimal: "DEC, NUMERIC, FIXED",
  tinyint: "BOOL, BOOLEAN, INT1",
  smallint: "INT2",
  mediumint: "INT3, MIDDLEINT",
  int: "INTEGER, INT4",
  bigint: "INT8, SERIAL",
  geometrycollection: "GEOMCOLLECTION",
}).flatMap(([type, others]) => others.split(", ").map((other) => ({ type, keys: other.split(" ") })));

/** Reads a column's definition, as far as FIRST or AFTER. Keys and checks that are written in it go to `table`. */
export function parseColumn(cursor: Cursor, table: Table): Column {
  const column = parseType(cursor.name(), cursor, table);
  const text: Encoding = {};
  let sortsByBytes = false;
  while (!cursor.done && !cursor.sees("FIRST") && !cursor.sees("AFTER")) {
    if (cursor.take("BINARY")) sortsByBytes = true;
    else if (!parseEncoding(cursor, text) && !parseAttribute(cursor, column)) parseConstraint(cursor, column, table);
  }
  if (!hasCollation(column.type)) return column;
  const collation = collationOf(text, table.collation);
  if (collation === "binary" && familyOf(column) === "text") {
    return { ...column, type: column.type.replace("char", "binary").replace("text", "blob") };
  }
  return { ...column, collation: sortsByBytes ? `${charsetOf(collation)}_bin` : collation };
}

export interface Encoding {
  charset?: string;
  collation?: string;
}

/** Reads CHARACTER SET or COLLATE, of a column or a table, if one comes next. */
export function parseEncoding(cursor: Cursor, encoding: Encoding): boolean {
  const isCharset = cursor.take("CHARACTER", "SET") || cursor.take("CHAR", "SET") || cursor.take("CHARSET");
  if (!isCharset && !cursor.take("COLLATE")) return false;
  cursor.take("=");
  const { line } = cursor;
  const name = cursor.text().toLowerCase();
  // MariaDB lets its newest collations go without their character set.
  const known = /^\w+$/.test(name) && (isKnownCharset(charsetOf(name)) || name.startsWith("uca1400_"));
  if (!known) throw unsupported(`the ${isCharset ? "character set" : "collation"} ${name}`, line);
  encoding[isCharset ? "charset" : "collation"] = name;
  return true;
}

export function collationOf({ charset, collation }: Encoding, inherited: string): string {
  if (collation?.startsWith("uca1400_")) return `${charset ?? charsetOf(inherited)}_${collation}`;
  return collation ?? (charset ? defaultCollation(charset) : inherited);
}

function parseType(name: string, cursor: Cursor, table: Table): Column {
  const { key = "", line } = cursor.peek();
  const type = spellings.find(({ keys }) => cursor.take(...keys))?.type ?? cursor.name().toLowerCase();
  if (!isType(type)) throw invalid(`gives the column ${name} the type ${type}, which MySQL does not have`, line);
  const flags = { unsigned: false, zerofill: false, onUpdateNow: false, autoIncrement: false, invisible: false };
  const column: Column = { name, type, size: [], members: [], nullable: true, comment: "", ...flags };
  if (familyOf(column) === "choice") column.members = cursor.list((member) => withoutPadding(member.text()));
  else if (cursor.sees("(")) column.size = cursor.list((number) => Number(number.digits()));
  if (key.startsWith("BOOL")) column.size = [1];
  if (key === "SERIAL") {
    Object.assign(column, { unsigned: true, nullable: false, autoIncrement: true });
    addKey(table, { kind: "unique", parts: [{ column: name, descending: false }] }, line);
  }
  if (!hasPossibleSize(column)) throw invalid(`gives the column ${name} a size that ${type} cannot have`, line);
  return withoutSizeHint(column);
}

function hasPossibleSize(column: Column): boolean {
  const { type, size, members } = column;
  const [first = 0, places = 0] = size;
  const family = familyOf(column);
  if (family === "choice") return members.length > 0;
  if (family === "decimal" || family === "float")
    return size.length <= 2 && first <= 255 && places <= Math.min(first, 38);
  if (type.startsWith("var") && size.length === 0) return false;
  const most =
    { bit: 64, time: 6, integer: 255, geometry: -1 }[family as string] ??
    (/^(char|binary)$/.test(type) ? 255 : 2 ** 32);
  return size.length === 0 || (size.length === 1 && first <= most);
}

/** In `float(30)` and `text(100)`, the number only chooses among types. */
function withoutSizeHint(column: Column): Column {
  const { type, size } = column;
  if (size.length === 2 && size[0] === 0) return { ...column, size: [] };
  if (size.length !== 1) return column;
  if (type === "float") return { ...column, type: size[0]! > 24 ? "double" : type, size: [] };
  if (type !== "text" && type !== "blob") return column;
  const bytes = size[0]! * (type === "text" ? 4 : 1) || 2 ** 8;
  const width = bytes < 2 ** 8 ? "tiny" : bytes < 2 ** 16 ? "" : bytes < 2 ** 24 ? "medium" : "long";
  return { ...column, type: width + type, size: [] };
}

function parseAttribute(cursor: Cursor, column: Column): boolean {
  if (cursor.take("UNSIGNED")) column.unsigned = true;
  else if (cursor.take("ZEROFILL")) column.unsigned = column.zerofill = true;
  else if (cursor.take("NOT", "NULL")) column.nullable = false;
  else if (cursor.take("NULL")) column.nullable = true;
  else if (cursor.take("DEFAULT")) column.default = parseDefault(cursor, column);
  else if (cursor.take("AUTO_INCREMENT")) Object.assign(column, { autoIncrement: true, nullable: false });
  else if (cursor.take("INVISIBLE")) column.invisible = true;
  else if (cursor.take("COMMENT")) column.comment = cursor.text();
  else if (cursor.take("ON", "UPDATE")) parseOnUpdate(cursor, column);
  else if (cursor.take("GENERATED", "ALWAYS", "AS") || cursor.take("AS")) parseGenerated(cursor, column);
  else return skipStorageHint(cursor);
  return true;
}

function parseOnUpdate(cursor: Cursor, column: Column): void {
  if (!cursor.takeAny(...nowKeywords)) throw cursor.unexpected("CURRENT_TIMESTAMP");
  if (cursor.sees("(")) cursor.group();
  column.onUpdateNow = true;
}

function parseGenerated(cursor: Cursor, column: Column): void {
  if (cursor.take("ROW", "START") || cursor.take("ROW", "END")) return;
  const formula = parseFormula(cursor.group());
  column.generated = {
    ...formula,
    stored: (cursor.takeAny("VIRTUAL", "STORED", "PERSISTENT") ?? "VIRTUAL") !== "VIRTUAL",
  };
}

function skipStorageHint(cursor: Cursor): boolean {
  if (cursor.takeAny("SIGNED", "VISIBLE")) return true;
  if (cursor.take("WITH", "SYSTEM", "VERSIONING") || cursor.take("WITHOUT", "SYSTEM", "VERSIONING")) return true;
  const hint = cursor.takeAny("COLUMN_FORMAT", "STORAGE", "SRID", "REF_SYSTEM_ID", "COMPRESSED");
  if (hint && (cursor.take("=") || hint !== "COMPRESSED")) cursor.next();
  return hint !== undefined;
}

function parseConstraint(cursor: Cursor, column: Column, table: Table): void {
  const { line } = cursor;
  const parts = [{ column: column.name, descending: false }];
  const name = cursor.take("CONSTRAINT") && !cursor.sees("CHECK") ? cursor.name() : undefined;
  if (cursor.take("PRIMARY", "KEY") || cursor.take("KEY")) addKey(table, { kind: "primary", parts }, line);
  else if (cursor.take("UNIQUE", "KEY") || cursor.take("UNIQUE")) addKey(table, { kind: "unique", parts }, line);
  else if (cursor.take("CHECK")) table.checks.push(parseCheck(cursor, name));
  else if (cursor.sees("REFERENCES")) table.foreignKeys.push(parseReferences(cursor, name, [column.name]));
  else throw cursor.unexpected(`more about the column ${column.name}, or a comma`);
}
