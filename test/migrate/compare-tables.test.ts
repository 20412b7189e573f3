import { createHash } from "node:crypto";
import { copyFileSync } from "node:fs";
import { Readable } from "node:stream";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { silentReport } from "../../host/report.ts";
import { openDatabase } from "../../host/sqlite.ts";
import { compareTables } from "../../migrate/compare-tables.ts";
import { type Conversion, convertDump } from "../../migrate/convert.ts";
import type { TableDigest } from "../../migrate/source.ts";

const dump = `SET NAMES utf8mb4;
  CREATE TABLE t (id int NOT NULL PRIMARY KEY, note text, price decimal(5,2)) DEFAULT CHARSET=utf8mb4;
  INSERT INTO t VALUES (1, 'é', 1.50), (2, 'b', NULL), (3, '', 0.00);`;

/** The definition in migrate/source.ts, spelled out. test/migrate/vm holds the PHP to it on a real MariaDB. */
const sum = (...cells: string[]) =>
  cells.reduce((total, cell) => total + createHash("md5").update(cell, "latin1").digest().readUIntBE(0, 6), 0) %
  2 ** 48;

const source: TableDigest = {
  table: "t",
  rows: 3,
  columns: {
    id: sum("V1:V1", "V2:V2", "V3:V3"),
    note: sum("V1:V\xc3\xa9", "V2:Vb", "V3:V"),
    price: sum("V1:V\0\0\0\0\0\0\xf8\x3f", "V2:N", "V3:V\0\0\0\0\0\0\0\0"),
  },
};

const scratch = temporaryFolder();
const output = `${scratch.path}/site.sqlite`;
let conversion: Conversion;

beforeAll(async () => {
  const input = Readable.from([Buffer.from(dump)]);
  conversion = await convertDump({ input, output, sources: "packages", report: silentReport });
});
afterAll(() => scratch[Symbol.dispose]());

function compareAfter(sql: string, digests = [source], changes: object[] = []) {
  copyFileSync(output, `${output}.copy`);
  using db = openDatabase(`${output}.copy`, { readonly: false });
  db.exec(sql);
  return compareTables(db, { ...conversion, changes: changes as Conversion["changes"] }, digests);
}

test("a faithful conversion passes", () => {
  expect(compareAfter("")).toEqual({ changed: [] });
});

test.each([
  ["a lost row", "DELETE FROM t WHERE id = 2", /t has 2 rows, not 3/],
  ["a letter's case", "UPDATE t SET note = 'B' WHERE id = 2", /t has other values in note\./],
  ["NULL for an empty string", "UPDATE t SET note = NULL WHERE id = 3", /other values in note/],
  ["cells that changed rows", "UPDATE t SET note = iif(id = 1, 'b', 'é') WHERE id < 3", /other values in note/],
  ["a last digit", "UPDATE t SET price = 1.5000000000000002 WHERE id = 1", /other values in price/],
  ["a lost table", "DROP TABLE t", /t is missing/],
])("%s fails the run", (_what, sql, message) => {
  expect(() => compareAfter(sql)).toThrow(message);
});

test("a table that the source did not account for fails the run", () => {
  expect(() => compareAfter("", [])).toThrow(/t is not in the source/);
});

test("a change that the converter reported excuses that column and no other", () => {
  const rounded = [{ table: "t", column: "price", kind: "rounded" }];
  expect(compareAfter("UPDATE t SET price = 2", [source], rounded).changed).toEqual(["t.price"]);
  expect(() => compareAfter("UPDATE t SET price = 2, note = ''", [source], rounded)).toThrow(/values in note\./);
  const reEncoded = [{ table: "t", column: "note", kind: "re-encoded" }];
  expect(() => compareAfter("UPDATE t SET note = ''", [source], reEncoded)).toThrow(/values in note/);
});
