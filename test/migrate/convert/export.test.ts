import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { Database } from "../../../host/database.ts";
import { silentReport } from "../../../host/report.ts";
import { publishDatabase } from "../../../replica/publish.ts";
import { readRecord } from "../../../replica/record-store.ts";
import { storeFromEnv } from "../../../replica/store.ts";
import { hostLitestream } from "../../../site/components.ts";
import { mayfly } from "../../support/cli.ts";
import { startMinio } from "../../support/minio.ts";
import { staged } from "./in-process.ts";
import { convert, exported, newPath, useMariadb } from "./support.ts";

const { load, contents, expectExact, server } = useMariadb();

test("definitions that the driver has no place for come back too", async () => {
  const { output, database } = await expectExact(String.raw`
    CREATE TABLE parent (id uuid PRIMARY KEY, n int NOT NULL DEFAULT 7 COMMENT 'it''s é', twice int AS (${"`n`"} * 2) STORED,
      at timestamp(3) NOT NULL DEFAULT current_timestamp(3) ON UPDATE current_timestamp(3), note text DEFAULT 'a\\b',
      ip binary(2) DEFAULT '\0\0', flag bit(2) DEFAULT b'10', CONSTRAINT positive CHECK (n > 0), KEY newest (n DESC));
    CREATE TABLE child (parent uuid, place point NOT NULL, SPATIAL KEY (place), FOREIGN KEY (parent) REFERENCES parent (id) ON DELETE SET NULL);
    INSERT INTO parent (id, at) VALUES ('123e4567-e89b-12d3-a456-426614174000', '2030-01-02 03:04:05.678');`);
  const dump = readFileSync((await exported(output)).output);
  const back = await load(dump);
  const definitions = (name: string) => server().sql("SHOW CREATE TABLE parent; SHOW CREATE TABLE child", name);
  expect(await definitions(back)).toBe(await definitions(database));
  expect(await contents(back)).toEqual(await contents(database));
  expect(() => staged(dump.subarray(0, dump.indexOf("INSERT")))).toThrow(/cut off/);
});

test("a counter that SQLite cannot have comes back", async () => {
  const { output, database } = await expectExact(`
    CREATE TABLE words (id int AUTO_INCREMENT, lang char(2), PRIMARY KEY (id, lang)) AUTO_INCREMENT=7;
    INSERT INTO words VALUES (1,'en'),(1,'fr');`);
  const back = await load(readFileSync((await exported(output)).output));
  const definition = (name: string) => server().sql("SHOW CREATE TABLE words", name);
  expect(await definition(back)).toBe(await definition(database));
});

test("what the site wrote since, beyond MySQL's limits, is kept or named", async () => {
  const { output } = await convert(
    `CREATE TABLE t (name varchar(9) UNIQUE, old text CHARSET latin1, short varchar(2), small tinyint);`,
  );
  const db = new Database(output);
  db.exec("INSERT INTO t VALUES ('é', '🙂', 'longer', 1000), ('e', '', '', 1); CREATE TABLE stray (v)").close();
  const { output: dump, warnings } = await exported(output);
  expect(await server().rows("SELECT name, old, short FROM t ORDER BY name", await load(readFileSync(dump)))).toEqual([
    ["e", "", ""],
    ["é", "🙂", "longer"],
  ]);
  expect(warnings).toEqual([
    expect.stringContaining("t.old becomes utf8mb4"),
    expect.stringContaining("t.short becomes varchar(6)"),
    expect.stringContaining("t (name) will compare byte by byte"),
    expect.stringContaining("t.small: MySQL will change 1 of"),
    expect.stringContaining("the table stray"),
  ]);
});

test("the command exports from the bucket, leaving the record alone and Litestream's tables out", async () => {
  const { output, database } = await expectExact(
    "CREATE TABLE wp_options (id int AUTO_INCREMENT PRIMARY KEY, v text) AUTO_INCREMENT=9; INSERT INTO wp_options VALUES (1,'é');",
  );
  await using minio = await startMinio();
  const { env } = await minio.stores();
  const store = storeFromEnv(env, "LITESTREAM");
  const dump = newPath(".sql.gz");
  expect(await mayfly(["export", dump], { env })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("holds no site"),
  });
  expect(existsSync(dump)).toBe(false);

  await publishDatabase({
    store,
    litestream: await hostLitestream("packages", silentReport),
    database: output,
    reason: "migrate",
    tablePrefix: "wp_",
  });
  const record = await readRecord(store);
  expect((await mayfly(["export", dump], { env })).stdout).toBe(`Wrote ${dump}: 1 table and 1 row.`);
  expect((await readRecord(store))?.etag).toBe(record!.etag);
  expect(statSync(dump).mode & 0o777).toBe(0o600);
  const sql = gunzipSync(readFileSync(dump));
  expect(await contents(await load(sql))).toEqual(await contents(database));
  expect((await mayfly(["export", "-", "--db", output])).stdout).toBe(sql.toString().trimEnd());
  expect((await mayfly(["export", dump, "--db", output])).stderr).toContain("--force");
});

test("a file that is not the driver's database is refused", async () => {
  const [text, foreign] = [newPath(".sql"), newPath(".sqlite")];
  writeFileSync(text, "CREATE TABLE t (v int);");
  new Database(foreign).exec("CREATE TABLE t (v)").close();
  await expect(exported(text)).rejects.toThrow("cannot be read as a site's database");
  await expect(exported(foreign)).rejects.toThrow("lacks the SQLite driver's record");
  await expect(exported(newPath(".sqlite"))).rejects.toThrow("There is no file");
});
