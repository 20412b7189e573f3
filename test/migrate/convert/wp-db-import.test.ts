import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { storedSite } from "../../support/runtime-sql.ts";
import { bytes, newPath, sql, useMariadb } from "./support.ts";

const { load, server } = useMariadb();

function fileOf(dump: string | Buffer): string {
  const file = newPath(".sql");
  writeFileSync(file, dump);
  return file;
}

const source = sql`SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES';
  CREATE TABLE child (id int, FOREIGN KEY (id) REFERENCES t (id) ON DELETE CASCADE);
  CREATE TABLE t (id int AUTO_INCREMENT PRIMARY KEY, note text, old varchar(9) CHARSET latin1, raw blob, bits bit(9),
    at timestamp NULL, twice int AS (bits * 2) STORED, doc json);
  INSERT INTO t (id, note, old, raw, bits, at, doc) VALUES (0, 'é;\n*/ ''', 'é', 0x00ff275c80e9, 511, '2030-01-02 03:04:05', '[1]');
  INSERT INTO child VALUES (0);
  CREATE VIEW v AS SELECT CONCAT(note, 'é;') AS note FROM t;
  DELIMITER //
  CREATE TRIGGER shout BEFORE INSERT ON t FOR EACH ROW BEGIN SET NEW.note = 'x'; END//
`;
const cells =
  "SELECT id, HEX(t.note), old, HEX(raw), bits + 0, at, twice, doc, HEX(v.note) FROM t JOIN child USING (id), v";

test.each([[[]], [["--hex-blob", "--databases"]], [["--default-character-set=latin1"]]])(
  "what mariadb-dump %j writes is imported, twice over, and its trigger is named",
  async (options) => {
    const database = await load(source);
    const dump = { import: fileOf(await server().dump([...options, database])) };
    expect(await storedSite(newPath("")).current(dump, dump, cells)).toEqual([
      ["Left out: the trigger shout."],
      ["Left out: the trigger shout."],
      await server().rows(cells, database),
    ]);
  },
);

test("a dump's time zone and sql_mode are obeyed, and a value that had to change is named", async () => {
  const dump = fileOf(`/*!40103 SET TIME_ZONE='+02:00' */; SET sql_mode = 'ALLOW_INVALID_DATES';
    CREATE TABLE t (at timestamp NULL, day date, v char(2));
    INSERT INTO t VALUES ('2030-01-02 03:04:05', '2030-02-31', 'long'); SET time_zone = '+00:00';`);
  expect(await storedSite(newPath("")).current({ import: dump }, "SELECT * FROM t")).toEqual([
    [expect.stringMatching(/first on line 3: Data too long for column 'v'/)],
    [["2030-01-02 01:04:05", "2030-02-31", "lo"]],
  ]);
});

test.each([
  [
    "a statement that fails",
    "DROP TABLE t; COMMIT; CREATE VIEW v AS SELECT 1;\n/*!50001 SELECT nothing */;",
    /line 2 failed/,
  ],
  ["a cut between two statements", "-- Mayfly dump, for MySQL and MariaDB\nDROP TABLE t;\n", /cut off/],
  ["raw bytes in latin1", bytes("DROP TABLE t; SET NAMES latin1; DO (_binary '\xe9');"), /--hex-blob/],
  ["UTF-16", Buffer.from("\uFEFFDROP TABLE t;", "utf16le"), /UTF-16/],
  ["carriage returns alone", "DROP TABLE t;\r-- A comment\rCREATE TABLE u (v int);\r", /carriage return/],
  ["a ROLLBACK", "DROP TABLE t; ROLLBACK;", /one transaction/],
  ["two databases", "USE a; DROP TABLE t; USE `b`;", /second database, b/],
])("a dump with %s changes nothing", async (_, dump, error) => {
  const [, refusal, tables] = await storedSite(newPath("")).current(
    "CREATE TABLE t (v int)",
    { import: fileOf(dump) },
    "SHOW TABLES",
  );
  expect([refusal, tables]).toEqual([expect.stringMatching(error), [["t"]]]);
});

test("an empty dump, as a failed export leaves, is pointed out", async () => {
  expect(await storedSite(newPath("")).current({ import: fileOf("") })).toEqual([
    [expect.stringContaining("no statement")],
  ]);
});

test("the driver alone imports the tables, and names what it cannot have", async () => {
  const database = await load("CREATE TABLE t (v text); INSERT INTO t VALUES ('é'); CREATE VIEW w AS SELECT v FROM t;");
  const [whole, zoned] = [await server().dump([database]), "/*!40103 SET TIME_ZONE='+02:00' */;"].map(fileOf);
  expect(await storedSite(newPath("")).driverAlone({ import: whole }, "SELECT * FROM t", { import: zoned })).toEqual([
    ["Left out: the view w."],
    [["é"]],
    expect.stringContaining("only UTF-8 and UTC"),
  ]);
});
