import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { split } from "shlex";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { silentReport } from "../../host/report.ts";
import { siteHistory } from "../../operate/history.ts";
import { restoreSite, restoreToFile } from "../../operate/restore.ts";
import { listLtxFiles, readHeader } from "../../replica/ltx.ts";
import { publishDatabase } from "../../replica/publish.ts";
import { replacedFolder } from "../../replica/salts.ts";
import { storeFromEnv } from "../../replica/store.ts";
import { failureOf, folderOf } from "../site/support.ts";
import { mayfly } from "../support/cli.ts";
import { startDaemon } from "../support/daemon.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";
import { waitFor } from "../support/wait.ts";
import { attachment, historyIn, litestream, mark, markAndNextSecond, openSite, post, titlesIn } from "./support.ts";

let minio: Minio;
let stores: Stores;

beforeAll(async () => void (minio = await startMinio()));
beforeEach(async () => void (stores = await minio.stores()));
afterAll(() => minio.stop());

const taskAt = (time: number, dryRun = false) => ({ env: stores.env, litestream, time, dryRun, report: silentReport });
const goBackTo = (time: number, dryRun = false) => restoreSite(taskAt(time, dryRun), (at) => at);
const remove = async (prefix: string) =>
  minio.client.removeObjects(stores.replica.name, await stores.replica.keys(prefix));
const upload = async (key: string) => (await stores.uploads.read(`uploads/${key}`)).toString();

async function siteAt(time: number) {
  const file = path.join(folderOf(), "site.sqlite");
  const result = await restoreToFile(taskAt(time), file, false);
  expect(Date.parse(result.reached)).toBeLessThanOrEqual(time);
  expect(readdirSync(path.dirname(file))).toEqual(["site.sqlite"]);
  return { ...result, epoch: result.from.epoch, titles: titlesIn(file) };
}

test("a CHECK that calls one of the driver's functions is no damage", async () => {
  using history = historyIn(stores);
  const check = "CREATE TABLE people (email TEXT CHECK (email REGEXP ''@''))";
  await history.own(
    1,
    `${post("a")} CREATE TABLE people (email TEXT); INSERT INTO people VALUES ('a@example.org');
    PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = '${check}' WHERE name = 'people';`,
  );
  expect(await siteAt(await mark())).toMatchObject({ titles: ["a"], shortfall: null });
  expect(await mayfly(["verify"], { env: stores.env })).toMatchObject({ exitCode: 0 });
});

test("each time gives the database as it was then, across epochs, and so does each point that history lists", async () => {
  using history = historyIn(stores);
  const tooEarly = await markAndNextSecond();
  const first = await history.own(1, post("a"));
  const afterA = await mark();
  await first.write(post("b"));
  const afterB = await markAndNextSecond();
  const second = await history.own(2, post("c"));
  await second.write(post("d"));

  expect(await siteAt(afterA)).toMatchObject({ titles: ["a"], epoch: 1, shortfall: null });
  expect(await siteAt(afterB)).toMatchObject({ titles: ["a", "b"], epoch: 1, shortfall: null });
  expect(await siteAt(Date.now())).toMatchObject({ titles: ["a", "b", "c", "d"], epoch: 2, shortfall: null });
  expect(await failureOf(siteAt(tooEarly))).toMatch(/does not go back to .*it begins at .*\nTry: --at 2/);

  const { points, epochs } = await siteHistory(stores.env, { before: Infinity, limit: 10 });
  expect(epochs).toMatchObject([1, 2].map((epoch) => ({ epoch, points: 2, damaged: false })));
  const lastTitles = [];
  for (const { time } of points) lastTitles.push((await siteAt(Date.parse(time))).titles.at(-1));
  expect(lastTitles).toEqual(["a", "b", "c", "d"]);
  expect((await siteHistory(stores.env, { before: afterB, limit: 1 })).points).toEqual([points[1]]);
});

test("a merged file has the time of its last write, so a time within it reaches an earlier one and says so", async () => {
  const database = path.join(folderOf(), "site.sqlite");
  const [config, db, store] = [`${database}.yml`, openSite(database), storeFromEnv(stores.env, "LITESTREAM")];
  const replica = {
    type: "s3",
    bucket: stores.replica.name,
    path: "wp/epochs/1",
    endpoint: minio.endpoint,
    region: "us-east-1",
  };
  writeFileSync(
    config,
    JSON.stringify({
      levels: [{ interval: "2s" }],
      dbs: [{ path: database, "monitor-interval": "20ms", replica: { ...replica, "sync-interval": "20ms" } }],
    }),
  );
  const files = async () => (await listLtxFiles(store)).get(1) ?? [];
  const env = { AWS_ACCESS_KEY_ID: minio.accessKey, AWS_SECRET_ACCESS_KEY: minio.secretKey, AWS_CA_BUNDLE: "" };
  const daemon = await startDaemon([litestream, "replicate", "-config", config], {
    env,
    ready: async () => (await files()).length > 0,
  });
  let written = 0;
  const merged = await waitFor("a merged file after the first", async () => {
    db.exec(post(String(++written)));
    return (await files()).find(({ level, first, last }) => level === 1 && first > 1 && last > first + 2);
  }).finally(() => daemon.stop());
  db.close();

  const singles = (await files()).filter(({ level }) => level === 0);
  const timeOf = async (txid: number) =>
    (await readHeader(
      store,
      singles.find(({ last }) => last === txid)!,
    ))!.time;
  const [before, within, end] = [
    await timeOf(merged.first - 1),
    await timeOf(merged.first + 1),
    await timeOf(merged.last),
  ];
  expect((await readHeader(store, merged))?.time).toBe(end);
  await remove("wp/epochs/1/0000/");
  await remove("wp/epochs/1/0009/");
  expect(await siteAt(within)).toMatchObject({ reached: new Date(before).toISOString(), shortfall: "merged" });
  expect(await siteAt(end)).toMatchObject({ reached: new Date(end).toISOString(), shortfall: null });
});

test("what a superseded owner wrote late, and an epoch that is not in the record, are no restore points", async () => {
  using history = historyIn(stores);
  const first = await history.own(1, post("a"));
  await markAndNextSecond();
  await history.own(2, post("b"));
  const inSecond = await markAndNextSecond();
  await first.write(post("never acknowledged"));
  await history.own(3, post("c"));
  expect(await siteAt(inSecond)).toMatchObject({ titles: ["a", "b"] });

  await remove("wp/epochs/2/");
  await remove("wp/epochs/3/");
  expect(await siteAt(Date.now())).toMatchObject({ titles: ["a"], shortfall: "damaged" });
});

test("a time in a pruned epoch reaches the one before, and says so", async () => {
  using history = historyIn(stores);
  await history.own(1, post("a"));
  await markAndNextSecond();
  await history.own(2, post("b"));
  const inSecond = await markAndNextSecond();
  await history.own(3, post("c"));
  await history.changeRecord({ history: (await history.record()).history.slice(0, 1) });
  expect(await siteAt(inSecond)).toMatchObject({ titles: ["a"], shortfall: "pruned" });
});

test("the live site goes back with its uploads, and the command that is printed undoes it", async () => {
  using history = historyIn(stores);
  const owner = await history.own(1, attachment("2026/é +1.jpg", "small.jpg"));
  const trash = async (key: string, body: string) => stores.replica.write(`wp/trash/${await mark()}/${key}`, body);
  await trash("public/logo.png", "too old");
  await trash("public/2026/small.jpg", "went before the database heard");
  const before = await mark();
  await trash("public/logo.png", "then");
  await trash("public/logo.png", "between");
  await trash("public/2026/é +1.jpg", "photo");
  await trash("private/paid/book.pdf", "book");
  await stores.uploads.write("uploads/logo.png", "now");
  await owner.write(`DELETE FROM blog_posts; DELETE FROM blog_postmeta; ${post("later")}`);

  const keys = await stores.replica.keys();
  const uploads = {
    broughtBack: ["2026/small.jpg", "2026/é +1.jpg", "paid/book.pdf"],
    overwritten: ["logo.png"],
    missing: [],
  };
  expect(await goBackTo(before, true)).toMatchObject({ uploads });
  expect([await stores.replica.keys(), await stores.uploads.keys()]).toEqual([keys, ["uploads/logo.png"]]);

  const cwd = folderOf({
    "my site.env": Object.entries(stores.env)
      .map((pair) => pair.join("="))
      .join("\r\n"),
  });
  const at = new Date(before).toISOString();
  const command = ["restore", "--env-file", "my site.env", "--at", at, "--force"];
  const { stdout, stderr, exitCode } = await mayfly(command, { cwd });
  expect(exitCode).toBe(0);
  expect(stderr, "every line is a step, or a note under one").not.toMatch(/^(?!==> | {4})./m);
  expect(await siteAt(Date.now())).toMatchObject({ titles: ["2026/é +1.jpg"], epoch: 2 });
  expect([await upload("logo.png"), await upload("2026/é +1.jpg")]).toEqual(["then", "photo"]);
  expect((await minio.client.statObject(stores.uploads.name, "uploads/logo.png")).metaData).toMatchObject({
    "content-type": "image/png",
    "cache-control": "max-age=604800",
  });
  expect(await stores.replica.keys("wp/files/")).toEqual(["wp/files/paid/book.pdf"]);
  expect(await stores.uploads.keys("uploads/paid/")).toEqual([]);

  const undo = split(/^Undo +mayfly (.*)$/m.exec(String(stdout))![1]!);
  expect((await mayfly(undo, { cwd })).exitCode).toBe(0);
  expect(await siteAt(Date.now())).toMatchObject({ titles: ["later"], epoch: 3 });
  expect(await upload("logo.png")).toBe("now");
  expect([await stores.uploads.keys(), await stores.replica.keys("wp/files/")]).toEqual([["uploads/logo.png"], []]);
  expect(await goBackTo(before, true)).toMatchObject({ uploads });
});

test("going back past a migration brings back the uploads and salts that it replaced", async () => {
  using history = historyIn(stores);
  await history.own(1, post("old"));
  const replaced = replacedFolder();
  await stores.replica.write(`wp/${replaced}uploads/logo.png`, "old logo");
  await stores.uploads.write("uploads/logo.png", "new logo");
  const duringIt = await markAndNextSecond();
  const database = path.join(folderOf(), "new.sqlite");
  openSite(database).exec(post("new")).close();
  const task = { store: storeFromEnv(stores.env, "LITESTREAM"), litestream, database, tablePrefix: "blog_", replaced };
  await publishDatabase({ ...task, reason: "migrate", salts: { AUTH_KEY: "second" }, force: true });
  const salt = async () => JSON.parse((await stores.replica.read("wp/secrets.json")).toString()).salts.AUTH_KEY;

  const { undo } = await goBackTo(duringIt);
  expect([await upload("logo.png"), await salt()]).toEqual(["old logo", "first"]);
  await goBackTo(Date.parse(undo!.at));
  expect([await upload("logo.png"), await salt()]).toEqual(["new logo", "second"]);
});

test("a replica that has lost a file is rescued as far as it goes", async () => {
  using history = historyIn(stores);
  const owner = await history.own(1, post("a"));
  await owner.write(post("b"));
  await owner.write(post("c"));
  await remove("wp/epochs/1/0000/0000000000000002-");
  expect(await goBackTo(Date.now())).toMatchObject({ shortfall: "damaged", published: { epoch: 2 } });
  expect(await siteAt(Date.now())).toMatchObject({ titles: ["a"], shortfall: null });
});

test("a corrupt file stops the restore with nothing changed, and the time that it suggests works", async () => {
  using history = historyIn(stores);
  await (await history.own(1, post("a"))).write(post("b"));
  const key = (await stores.replica.keys("wp/epochs/1/0000/")).at(-1)!;
  await stores.replica.write(key, (await stores.replica.read(key)).fill(7, 110, 160));
  const record = await history.record();

  const failure = await failureOf(goBackTo(Date.now()));
  expect(await history.record()).toEqual(record);
  await goBackTo(Date.parse(/Nothing was changed\.\n.*--at (\S+Z)/.exec(failure)![1]!));
  expect((await siteAt(Date.now())).titles).toEqual(["a"]);
});

test("a lost record is made again, and lists the old epochs so that none is pruned", async () => {
  using history = historyIn(stores);
  await history.own(1, post("a"));
  const inFirst = await markAndNextSecond();
  await history.own(4, post("b"));
  await remove("wp/site.json");

  expect(await goBackTo(Date.now())).toMatchObject({ recordWasLost: true, shortfall: null });
  expect(await history.record()).toMatchObject({
    state: "released",
    current: { epoch: 5, reason: "restore", tablePrefix: "blog_" },
    history: [1, 4].map((epoch) => ({ epoch, tablePrefix: "blog_" })),
  });
  expect((await siteAt(Date.now())).titles).toEqual(["a", "b"]);
  expect((await siteAt(inFirst)).titles).toEqual(["a"]);
});

test("a restore is refused from a machine whose clock is behind the site's last change", async () => {
  using history = historyIn(stores);
  await history.own(1, post("a"));
  await stores.replica.write(`wp/trash/${Date.now() + 300_000}/public/a.jpg`, "a");
  expect(await failureOf(goBackTo(Date.now()))).toMatch(/ahead of this machine's clock/);
  expect((await history.record()).owner.epoch).toBe(1);
});

test("nothing is replaced without --force, and with --to it replaces only the file", async () => {
  using history = historyIn(stores);
  await history.own(1, post("a"));
  const cwd = folderOf({ "mine.sqlite": "mine", "mine.sqlite-wal": "its journal" });
  const restore = (...args: string[]) => mayfly(["restore", "--at", "now", ...args], { cwd, env: stores.env });

  expect(await restore()).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("--force to restore the live"),
  });
  expect(await restore("--to", "", "--force")).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("no file"),
  });
  expect(await failureOf(restoreToFile(taskAt(Date.now()), path.join(cwd, "mine.sqlite"), false))).toMatch(/exists/);
  await restoreToFile(taskAt(Date.now(), true), path.join(cwd, "mine.sqlite"), true);
  expect(readFileSync(path.join(cwd, "mine.sqlite"), "utf8")).toBe("mine");
  expect((await restore("--to", "mine.sqlite", "--force")).exitCode).toBe(0);
  expect(existsSync(path.join(cwd, "mine.sqlite-wal"))).toBe(false);
  expect(titlesIn(path.join(cwd, "mine.sqlite"))).toEqual(["a"]);
  expect((await history.record()).owner.epoch).toBe(1);
});
