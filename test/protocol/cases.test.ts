import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseRecord } from "../../replica/record-store.ts";
import { inPhp, inTypeScript } from "./speakers.ts";

const { records, cases, unreadable } = JSON.parse(readFileSync(new URL("cases.json", import.meta.url), "utf8")) as {
  records: Record<string, object | null>;
  cases: { name: string; from: string; call: unknown[]; changes: object | null }[];
  unreadable: object[];
};

test.each(cases)("in PHP and in TypeScript, $name", ({ from, call, changes }) => {
  const expected = changes && { ...records[from], ...changes };
  expect(inTypeScript(records[from], call)).toEqual(expected);
  expect(inPhp([["transition", records[from], ...call]])).toEqual([expected]);
});

test("both read each of the records", () => {
  const texts = Object.values(records).flatMap((record) => (record ? JSON.stringify(record) : []));
  expect(texts.map((text) => JSON.stringify(parseRecord(text, "site.json")))).toEqual(texts);
  expect(inPhp(texts.map((text) => ["isReadable", text]))).not.toContain(false);
});

test.each(unreadable)("both refuse a record with %j", (changes) => {
  const text = JSON.stringify({ ...records.serving, ...changes });
  expect(() => parseRecord(text, "site.json")).toThrow("site.json");
  expect(inPhp([["isReadable", text]])).toEqual([false]);
});

test("displaced containers take their turns, the latest owner first, once the owner has gone", () => {
  const turn = (record: string, id: string, age: number) => ["isTurnOf", records[record], id, age, 20];
  expect(inPhp([turn("released", "w1", 0), turn("released", "x", 19), turn("released", "x", 20)])).toEqual([
    true,
    false,
    true,
  ]);
  expect(inPhp([turn("crowded", "w1", 300), turn("crowded", "w1", 301), turn("crowded", "w2", 301)])).toEqual([
    false,
    true,
    false,
  ]);
});
