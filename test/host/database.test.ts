import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Database, sqliteCodeOf } from "../../host/database.ts";
import { folderOf } from "../site/support.ts";

function codeFrom(work: () => unknown): string | undefined {
  try {
    work();
  } catch (error) {
    return sqliteCodeOf(error);
  }
  return "no failure";
}

test("every kind of value comes back as it went in", () => {
  using db = new Database(":memory:");
  const values = [null, 0.1, 7, 2n ** 53n, -(2n ** 63n), "", "é🙂", Buffer.alloc(0), Buffer.from([0xff, 0, 1])];
  const select = db.prepare("SELECT ? AS value");
  expect(values.map((value) => select.get(value))).toStrictEqual(values.map((value) => ({ value })));
  expect(db.prepare("SELECT 1, 1.0").raw().safeIntegers().get()).toStrictEqual([1n, 1]);
  expect([...db.prepare("VALUES (x'00', 1), (2, 3)").pluck().iterate()]).toStrictEqual([Buffer.from([0]), 2]);
  db.exec("CREATE TABLE t (id INTEGER PRIMARY KEY)");
  expect(db.prepare("INSERT INTO t VALUES (?)").run(2n ** 63n - 1n)).toEqual({ changes: 1 });
});

test("text with a NUL is whole or refused, and never cut short", () => {
  using db = new Database(":memory:").function("twice", (bytes) => bytes.toString().repeat(2));
  const value = (sql: string, bound: unknown) => db.prepare(`SELECT ${sql}`).pluck().get(bound);
  expect(value("CAST(? AS TEXT)", Buffer.from("a\0b"))).toBe("a\0b");
  expect(value("twice(?)", Buffer.from("a\0b"))).toBe("a\0ba\0b");
  expect(() => value("?", "a\0b")).toThrow(/NUL/);
  expect(() => value("@text", { text: "a\0b" })).toThrow(/NUL/);
  expect(() => value("twice(?)", "ab")).toThrow(/BLOB/);
});

test("a failure has SQLite's name for it, whichever call meets it", () => {
  const folder = folderOf({ text: "This is no database. ".repeat(100) });
  const file = path.join(folder, "damaged");
  new Database(file).exec("CREATE TABLE t (v UNIQUE); INSERT INTO t VALUES (1)").close();
  {
    using db = new Database(file);
    expect(codeFrom(() => db.prepare("INSERT INTO t VALUES (1)").run())).toBe("SQLITE_CONSTRAINT");
    db.pragma("max_page_count = 3");
    expect(codeFrom(() => db.exec("INSERT INTO t VALUES (zeroblob(100000))"))).toBe("SQLITE_FULL");
  }
  writeFileSync(file, readFileSync(file).fill(0xff, 4096));
  using db = new Database(file);
  const select = db.prepare("SELECT * FROM t");
  const reads = [() => select.get(), () => select.all(), () => [...select.iterate()], () => select.run()];
  expect(reads.map(codeFrom)).toEqual(reads.map(() => "SQLITE_CORRUPT"));
  using text = new Database(path.join(folder, "text"));
  expect(codeFrom(() => text.prepare("SELECT * FROM t"))).toBe("SQLITE_NOTADB");
  for (const options of [{ mustExist: true }, { readonly: true }]) {
    expect(codeFrom(() => new Database(path.join(folder, "absent"), options))).toBe("SQLITE_CANTOPEN");
  }
  expect(existsSync(path.join(folder, "absent"))).toBe(false);
});

test("closing lets go of the file, whatever its name and though a statement is half read", () => {
  const name = "é 100%25 ?mode=ro#.sqlite";
  const file = path.join(folderOf(), name);
  new Database(file).close();
  const db = new Database(file, { mustExist: true });
  db.exec("PRAGMA journal_mode = WAL; CREATE TABLE t (v); INSERT INTO t VALUES (1), (2)");
  db.prepare("SELECT * FROM t").iterate().next();
  db.close();
  expect(readdirSync(path.dirname(file))).toEqual([name]);
});

test("a transaction that fails leaves nothing, also within another", () => {
  using db = new Database(":memory:").exec("CREATE TABLE t (v NOT NULL)");
  const add = (...values: unknown[]) =>
    db.transaction(() => values.forEach((value) => db.prepare("INSERT INTO t VALUES (?)").run(value)));
  db.transaction(() => {
    add(1);
    expect(() => add(2, null)).toThrow(/NOT NULL/);
  });
  expect(() => add(3, null)).toThrow(/NOT NULL/);
  expect(db.prepare("SELECT v FROM t").pluck().all()).toEqual([1]);
});
