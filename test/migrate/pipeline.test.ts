import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { silentReport } from "../../host/report.ts";
import { columnsOf, type Db, openDatabase, quoted } from "../../host/sqlite.ts";
import { changeAddress } from "../../site/database/address/change.ts";
import { convertDump } from "../../migrate/convert.ts";
import { dumpSource } from "../../migrate/dump-source.ts";
import { readWordPressSite } from "../../site/database/wordpress-site.ts";
import { isSerialized } from "../../site/database/php-serialized.ts";
import { migrate } from "../../migrate/pipeline.ts";
import type { Source } from "../../migrate/source.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";
import { dumpOldSite } from "../support/old-site.ts";

const example = packagePath("examples/brochure");
const dump = `${example}/old-site/database.sql`;
const quiet = { sources: "packages", report: silentReport } as const;
let minio: Minio;
let stores: Stores;

beforeAll(async () => void (minio = await startMinio()));
beforeEach(async () => void (stores = await minio.stores()));
afterAll(() => minio.stop());

function run(more: Partial<Source>, force = false) {
  const openSource = () => ({ ...dumpSource(dump, `${example}/old-site/uploads`), ...more });
  return migrate({ openSource, env: stores.env, siteDir: example, force, dryRun: false, ...quiet });
}

const everyKey = async () => [...(await stores.replica.keys()), ...(await stores.uploads.keys())];

test("a difference from the source's server fails the run before anything is written", async () => {
  const tableDigests = async () => [{ table: "lost", rows: 1, columns: {} }];
  await expect(run({ tableDigests })).rejects.toThrow(/differs from the source: lost is missing/);
  expect(await everyKey()).toEqual([]);
});

test("a migration leaves another site's public store alone, even with --force, unless it is told to adopt it", async () => {
  const production = stores.env;
  await run({});
  const before = await everyKey();
  stores.env = { ...production, LITESTREAM_BUCKET: `${stores.replica.name}/staging` };
  await expect(run({}, true)).rejects.toThrow(/are another site's/);
  expect(await everyKey()).toEqual(before);
  Object.assign(stores.env, { MAYFLY_ADOPT_UPLOADS: stores.env.LITESTREAM_BUCKET });
  await run({});
  stores.env = production;
  await expect(run({}, true)).rejects.toThrow(/are another site's/);
});

test("a connection that drops during the dump leaves nothing, and the source is closed", async () => {
  async function* dropped() {
    yield readFileSync(dump).subarray(0, 5000);
    throw new Error("The connection dropped.");
  }
  let closed = false;
  const source = {
    dump: async () => Readable.from(dropped()),
    [Symbol.asyncDispose]: async () => void (closed = true),
  };
  await expect(run(source)).rejects.toThrow("The connection dropped.");
  expect([await everyKey(), closed]).toEqual([[], true]);
});

test("--force copies aside epochs with no record, which a container would prune, and carries the salts", async () => {
  await stores.replica.write("wp/epochs/3/0009/a.ltx", "the only copy");
  const { replaced, published } = await run({ salts: { AUTH_KEY: "from wp-config" } }, true);
  const folder = replaced?.replace(`s3://${stores.replica.name}/`, "");
  expect(String(await stores.replica.read(`${folder}/epochs/3/0009/a.ltx`))).toBe("the only copy");
  expect(published?.epoch).toBe(4);
  expect(JSON.parse(String(await stores.replica.read("wp/secrets.json"))).salts).toEqual({
    AUTH_KEY: "from wp-config",
  });
});

test("settings that would run the container on MySQL get a warning, even in a dry run", async () => {
  const task = { openSource: () => dumpSource(dump), siteDir: example, force: false, dryRun: true, ...quiet };
  const { warnings } = await migrate({ ...task, env: { ...stores.env, WORDPRESS_DB_HOST: "db" } });
  expect(warnings[0]).toMatch(/^WORDPRESS_DB_HOST is set.*ignores the migrated database/);
});

test("the media library is held against the uploads, also where an old WordPress stored a whole path", async () => {
  const text = readFileSync(dump, "utf8")
    .replace(
      "'_wp_attached_file','2026/04/riverbank",
      "'_wp_attached_file','/var/www/wp-content/uploads/2026/04/riverbank",
    )
    .replace("'_wp_attached_file','2026/04/dusk", "'_wp_attached_file','2026/04/lost");
  const { warnings } = await run({ dump: async () => Readable.from([Buffer.from(text)]) });
  expect(warnings).toContain("The media library names 1 file that the uploads lack: 2026/04/lost.jpg.");
});

test("a site loses its old address in every encoding, and no serialized value breaks", async () => {
  using scratch = temporaryFolder();
  const output = `${scratch.path}/site.sqlite`;
  await convertDump({ input: await dumpOldSite("shop", scratch.path), output, ...quiet });
  using db = openDatabase(output, { readonly: false });
  const site = readWordPressSite(db, undefined, "shop.sql");
  const serialized = cellsOf(db, site.tables).map(isSerialized);
  const { urls } = changeAddress(db, { site, source: {}, siteUrl: "https://n.example", warn: expect.fail });
  const cells = cellsOf(db, site.tables);
  expect(urls).toBeGreaterThan(30);
  expect(cells.map(isSerialized)).toEqual(serialized);
  expect(cells.map(String).filter((cell) => /(?<!@)bakery\.test/.test(cell))).toEqual([]);
});

function cellsOf(db: Db, tables: readonly string[]): Buffer[] {
  return tables.flatMap((table) =>
    columnsOf(db, table)
      .filter(({ name }) => name !== "guid")
      .map(({ name }) => `SELECT CAST(ifnull(${quoted(name)}, '') AS BLOB) FROM ${quoted(table)} ORDER BY _rowid_`)
      .flatMap((sql) => db.prepare(sql).pluck().all() as Buffer[]),
  );
}
