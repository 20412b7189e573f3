import { chmodSync, writeFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Database } from "../../host/database.ts";
import { unpackArchive } from "../../host/archive.ts";
import { npmTarball } from "../../host/package-clients.ts";
import { silentReport } from "../../host/report.ts";
import { hostLitestream } from "../../site/components.ts";
import { startDaemon } from "../support/daemon.ts";
import { type Minio, startMinio } from "../support/minio.ts";
import { installEnv } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";
import { entries, write } from "./support/clients.ts";
import { emptyWorld, siteWorld, type World } from "./support/world.ts";

let minio: Minio;
beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio.stop());

// Litestream cannot start where the machine sets AWS_CA_BUNDLE.
const keysOf = () => ({
  AWS_CA_BUNDLE: "",
  AWS_ACCESS_KEY_ID: minio.accessKey,
  AWS_SECRET_ACCESS_KEY: minio.secretKey,
});

/** A site's database, got out of its bucket with stock Litestream alone, as the docs describe. */
async function databaseIn(world: World): Promise<string> {
  await using source = await siteWorld(minio);
  const file = path.join(world.folder, "site.sqlite");
  const url = `s3://${source.bucket}/wp/epochs/${(await source.record()).current!.epoch}?endpoint=${minio.endpoint}`;
  await execa(await hostLitestream("packages", silentReport), ["restore", "-o", file, url], { env: keysOf() });
  chmodSync(file, 0o644);
  return file;
}

const addEntry = (database: Database, id: string) =>
  database.exec(`INSERT INTO wp_options (option_name, option_value, autoload) VALUES ('ledger-${id}', '', 'no')`);

async function litestream03(world: World) {
  const tarball = await npmTarball(
    { name: `@flydotio/litestream-linux-${process.arch}`, version: "1.0.1" },
    silentReport,
  );
  await unpackArchive(tarball, path.join(world.folder, "0.3"));
  return path.join(world.folder, "0.3/package/litestream");
}

test.each([
  ["0.3", litestream03],
  ["0.5", () => hostLitestream("packages", silentReport)],
])("a plain Litestream %s replica is adopted whole, and left untouched", async (_version, program) => {
  await using world = await emptyWorld(minio);
  const file = await databaseIn(world);
  const database = new Database(file);
  const config = path.join(world.folder, "litestream.yml");
  const replica = { type: "s3", bucket: world.bucket, path: "wp", endpoint: minio.endpoint, region: "us-east-1" };
  writeFileSync(config, JSON.stringify({ dbs: [{ path: file, replicas: [replica] }] }));
  const replicate = await startDaemon([await program(world), "replicate", "-config", config], {
    env: keysOf(),
    ready: async () => (await world.keys()).some((key) => /wal|0000\//.test(key)),
  });
  addEntry(database, "after-the-snapshot");
  await replicate.stop("SIGTERM");
  database.close();
  const before = await world.snapshot();

  const site = await world.start({ env: installEnv });
  expect(await entries(site)).toEqual(["after-the-snapshot"]);
  const { id } = await write(site);
  await site.kill();
  expect((await entries(await world.start())).sort()).toEqual(["after-the-snapshot", id].sort());
  expect(await world.snapshot()).toMatchObject(before);
  expect((await world.record()).history[0]).toMatchObject({ reason: "adopt", tablePrefix: "wp_" });
});

test("a supplied database is adopted with its WAL, and never replaces a site that exists", async () => {
  await using world = await emptyWorld(minio);
  const database = new Database(await databaseIn(world));
  database.pragma("journal_mode = WAL");
  addEntry(database, "in-the-wal");
  chmodSync(world.folder, 0o755);
  writeFileSync(path.join(world.folder, "empty.sqlite"), "");
  const mounts = [{ source: world.folder, target: "/seed" }];

  expect(await world.refusal({ mounts, env: { MAYFLY_DATABASE_FILE: "/seed/empty.sqlite" } })).toMatchObject({
    code: 1,
    log: expect.stringContaining("/seed/empty.sqlite holds no WordPress tables"),
  });
  const options = { mounts, env: { MAYFLY_DATABASE_FILE: "/seed/site.sqlite" } };
  const site = await world.start(options);
  const { id } = await write(site);
  await site.kill();
  expect((await entries(await world.start(options))).sort()).toEqual(["in-the-wal", id].sort());
  database.close();
});

test("epochs that the rule lets go are pruned, and the current one and its history stay", async () => {
  await using world = await siteWorld(minio);
  const record = await world.record();
  const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000).toISOString();
  const epoch = (number: number, days: number) => ({ ...record.current!, epoch: number, published: daysAgo(days) });
  for (const key of await world.keys("epochs/1/")) {
    for (const number of [2, 3, 4, 5]) await world.put(key.replace("/1/", `/${number}/`), await world.get(key));
  }
  // Epoch 1 ended 40 days ago, and 2 only 20 days ago. 3 and 5 were never published.
  const history = [epoch(1, 50), epoch(2, 40)];
  await world.put(
    "site.json",
    JSON.stringify({ ...record, owner: { ...record.owner, epoch: 5 }, current: epoch(4, 20), history }),
  );

  const site = await world.start();
  const stored = async () => [...new Set((await world.keys("epochs/")).map((key) => key.split("/")[1]))].join();
  await waitFor("pruning", async () => (await stored()) === "2,4,6");
  expect((await world.record()).history.map((entry) => entry.epoch)).toEqual([2, 4]);
  expect((await write(site)).status).toBe(200);
});
