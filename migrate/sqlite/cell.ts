import type { Column } from "../schema/table.ts";
import { familyOf, storageOf } from "../schema/types.ts";
import { binaryValue, bytesOf, numberValue, type NonNullValue, textValue, type Value } from "../values/value.ts";
import type { Cell, Coercion } from "./coercion.ts";
import { toDecimal, toFloat, toInteger } from "./numbers.ts";
import { toBinary, toChoice, toText } from "./strings.ts";
import { toTime } from "./times.ts";

const converters = {
  integer: toInteger,
  bit: toInteger,
  decimal: toDecimal,
  float: toFloat,
  text: toText,
  choice: toChoice,
  time: toTime,
  binary: toBinary,
  geometry: (value: NonNullValue) => bytesOf(value),
};

/** What MariaDB, outside its strict mode, would keep of a value in this column. */
export function toCell(value: Value, column: Column, how: Coercion): Cell {
  if (value !== null) return bindable(converters[familyOf(column)](value, column, how));
  if (column.nullable) return null;
  how.note("coerced");
  return implicitDefault(column);
}

/** What a NOT NULL column with no default gets. */
export function implicitDefault(column: Column): Cell {
  if (column.type === "enum") return bindable(column.members[0]!);
  const blank =
    familyOf(column) === "time" || /^(INTEGER|REAL)$/.test(storageOf(column)) ? numberValue(0) : textValue("");
  return toCell(blank, column, { note() {} });
}

/** Text with a NUL in it can be bound only as bytes. */
function bindable(cell: Cell): Cell {
  return typeof cell === "string" && cell.includes("\0") ? Buffer.from(cell) : cell;
}

/** A cell as an expression sees it. */
export function fromCell(cell: Cell, column: Column): Value {
  if (cell === null) return null;
  const storage = storageOf(column);
  if (storage === "BLOB") return binaryValue(cell as Uint8Array);
  if (cell instanceof Uint8Array) {
    return storage === "TEXT"
      ? { kind: "string", bytes: cell, charset: "utf8mb4" }
      : numberValue(Buffer.from(cell).toString());
  }
  if (storage === "TEXT") return textValue(String(cell));
  return numberValue(column.type === "decimal" ? Number(cell).toFixed(column.size[1] ?? 0) : cell);
}
