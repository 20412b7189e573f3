// `mayfly export` and the container's `wp db export` are two programs. docs/export.md says where they may differ.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Database } from "../../../host/database.ts";
import { errorsIn, storedSite } from "../../support/runtime-sql.ts";
import { staged } from "./in-process.ts";
import { convert, exported, newPath, sql, useMariadb } from "./support.ts";

const { load, contents, server } = useMariadb();

/** Both dumps of a converted site that has had `inSqlite` run on its file, and has then run `statements`. */
async function exportBoth(dump: string, { statements = [] as string[], inSqlite = "" } = {}) {
  const site = storedSite(newPath(""));
  await convert(dump, { output: site.file });
  new Database(site.file).exec(inSqlite).close();
  async function wpDump(start: typeof site.current, ...steps: string[]): Promise<string> {
    const file = newPath(".sql");
    expect(errorsIn(await start(...steps, { export: file }))).toEqual([]);
    return readFileSync(file, "utf8");
  }
  const wp = await wpDump(site.current, ...statements);
  const mayfly = readFileSync((await exported(site.file)).output, "utf8");
  return { wp, mayfly, byDriverAlone: () => wpDump(site.driverAlone) };
}

/** What a server makes of a dump, where its own time zone is not UTC. */
async function loaded(dump: string) {
  const database = await load(`SET time_zone = '+05:00';\n${dump}`);
  const tables = await contents(database);
  const definitions = Object.keys(tables).map((name) => `SHOW CREATE TABLE ${name};`);
  return { tables, definitions: (await server().sql(definitions.join(""), database)).split("\\n") };
}

test.each([
  ["a timestamp", "CREATE TABLE t (v timestamp NULL); INSERT INTO t VALUES ('2030-01-02 03:04:05');"],
  [
    "dates that do not exist",
    `SET sql_mode = 'ALLOW_INVALID_DATES'; CREATE TABLE t (v datetime);
    INSERT INTO t VALUES ('2030-02-30 00:00:00'), ('0000-00-00 00:00:00');`,
  ],
  [
    "a column's own collation",
    sql`CREATE TABLE t (v text CHARSET utf8mb4, ~v 2~ varchar(9) COLLATE utf8mb4_bin UNIQUE, e enum('é'), j json) CHARSET latin1;
    INSERT INTO t VALUES ('🌱', 'é', 'é', '{}'), ('', 'e', NULL, NULL);`,
  ],
  [
    "collations that only one server has",
    `CREATE TABLE a (v text COLLATE utf8mb4_0900_ai_ci) COLLATE utf8mb4_0900_as_cs COMMENT 'not utf8mb4_0900_ai_ci';
    CREATE TABLE b (v text COLLATE utf8mb3_general_nopad_ci) COLLATE utf8mb4_uca1400_ai_ci;`,
  ],
  [
    "numbers, bytes and escapes",
    sql`CREATE TABLE t (n bigint unsigned, d decimal(20,8), f double, b bit(9), x varbinary(9), s text, p point, y year);
    INSERT INTO t VALUES (18446744073709551615, 0.00000001, 1e300, 257, 0x00ff27, 'it''s \\ \0;\r\n\Z', ST_GeomFromText('POINT(0 0)'), 2030),
      (0, 123456789.12, -0.1, 0, '', '', NULL, NULL);`,
  ],
  [
    "keys, defaults and counters",
    `CREATE TABLE a (id int AUTO_INCREMENT PRIMARY KEY, v varchar(9) DEFAULT 'it''s' COMMENT 'é', s text, UNIQUE KEY (v), KEY (s(9)), FULLTEXT KEY words (s),
      at timestamp(3) NOT NULL DEFAULT current_timestamp(3) ON UPDATE current_timestamp(3)) AUTO_INCREMENT=9;
    CREATE TABLE b (a int, FOREIGN KEY (a) REFERENCES a (id) ON DELETE CASCADE);`,
  ],
])("both exports agree on %s", async (_, dump) => {
  const { wp, mayfly, byDriverAlone } = await exportBoth(dump);
  const expected = await loaded(mayfly);
  expect(await loaded(wp)).toEqual(expected);
  expect(await loaded(await byDriverAlone())).toEqual(expected);
});

test("both agree on a table that a plugin made, and on a number beyond MySQL's range", async () => {
  const { wp, mayfly } = await exportBoth("CREATE TABLE t (v double);", {
    statements: [
      "CREATE TABLE made (id int PRIMARY KEY, v varchar(9) NOT NULL DEFAULT '', n int CHECK (n > 0), KEY (v))",
      "INSERT INTO made VALUES (1, '🌱', 1)",
    ],
    inSqlite: "INSERT INTO t VALUES (9e999), (-9e999)",
  });
  expect(await loaded(wp)).toEqual(await loaded(mayfly));
});

test("the converter reads either dump, and refuses one that was cut off between two statements", async () => {
  const { wp, mayfly } = await exportBoth("CREATE TABLE t (v int); INSERT INTO t VALUES (1);");
  for (const dump of [wp, mayfly]) {
    expect((await convert(dump)).rows("SELECT v FROM t")).toEqual([[1]]);
    expect(() => staged(Buffer.from(dump.slice(0, dump.indexOf("INSERT"))))).toThrow(/cut off/);
  }
});

test("both give back the tables that the site made as MariaDB would have them", async () => {
  const statements = [
    sql`CREATE TABLE a (id int unsigned AUTO_INCREMENT PRIMARY KEY, n int(5) zerofill DEFAULT 7 COMMENT 'it''s é',
      twice int AS (n * 2) STORED, label varchar(30) AS (CONCAT(n, ' x')) VIRTUAL, u char(36) DEFAULT (UUID()), id2 uuid,
      at timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3), note text DEFAULT 'a\\b',
      ip binary(2) DEFAULT 0xFF00, raw blob, flag bit(2) DEFAULT b'10', d decimal(9,3) DEFAULT 1.5, f float, y year, t time(2),
      e enum('it''s','b\\c') DEFAULT 'it''s', s set('x','y'), k varchar(9) COLLATE utf8mb4_bin, old char(3) CHARSET latin1,
      CONSTRAINT mail CHECK (note REGEXP 'a'), KEY newest (n DESC), UNIQUE KEY (k), KEY (note(9)), FULLTEXT KEY words (note)
    ) COLLATE utf8mb4_unicode_ci COMMENT 'é' AUTO_INCREMENT=9`,
    "CREATE TABLE b (a int unsigned, CONSTRAINT up FOREIGN KEY (a) REFERENCES a (id) ON DELETE SET NULL) COLLATE utf8mb4_bin",
    sql`INSERT INTO a (u, at, raw, f, y, t, e, s, old)
      VALUES ('', '2030-01-02 03:04:05.678', 0x00ff, 1.1, 30, '-1:02:03.4', 'b\\c', 'y,x', 'é')`,
    "ALTER TABLE a ADD COLUMN added date NOT NULL AFTER n, RENAME COLUMN f TO g",
  ];
  const { wp, mayfly } = await exportBoth("CREATE TABLE t (v int);", { statements });
  const expected = await loaded(`SET time_zone = '+00:00'; CREATE TABLE t (v int); ${statements.join(";")};`);
  expect(await loaded(mayfly)).toEqual(expected);
  expect(await loaded(wp)).toEqual(expected);
});

test("both make room for what the driver let a site outgrow, and can be imported", async () => {
  const { wp, mayfly } = await exportBoth(
    "CREATE TABLE t (v varchar(2) UNIQUE, old tinytext CHARSET latin1, n int, twice int AS (n * 2) STORED);",
    { inSqlite: "INSERT INTO t VALUES ('Émile', '🌱', 1, 2), ('émile', printf('%.300c', 'x'), 1, 2)" },
  );
  const steps = ["UPDATE t SET n = 5", "SELECT v, CHAR_LENGTH(old), twice FROM t ORDER BY 2"];
  const rows = [
    ["Émile", "1", "10"],
    ["émile", "300", "10"],
  ];
  for (const dump of [wp, mayfly]) {
    expect(await server().rows(steps.join(";"), await load(dump))).toEqual(rows);
    const file = newPath(".sql");
    writeFileSync(file, dump);
    expect(await storedSite(newPath("")).current({ import: file }, ...steps)).toEqual([[], [], rows]);
  }
});
