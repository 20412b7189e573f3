import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { Database } from "../../host/database.ts";
import { temporaryFolder } from "../../host/cleanup.ts";
import { silentReport } from "../../host/report.ts";
import { claimSite } from "../../replica/claim.ts";
import { runLitestream } from "../../replica/litestream.ts";
import { publishDatabase, type PublishTask } from "../../replica/publish.ts";
import { changeRecord, readRecord } from "../../replica/record-store.ts";
import { claim } from "../../replica/record.ts";
import { restoreCurrent, restoreReplica } from "../../replica/restore.ts";
import { type Store, storeFromEnv } from "../../replica/store.ts";
import { hostLitestream } from "../../site/components.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";
import { waitFor } from "../support/wait.ts";
import { type Fault, type Request, startFaultProxy } from "../support/fault-proxy.ts";

const scratch = temporaryFolder();
let minio: Minio;
let litestream: string;
let stores: Stores;
let store: Store;
let files = 0;

beforeAll(async () => {
  [minio, litestream] = await Promise.all([startMinio(), hostLitestream("packages", silentReport)]);
});
beforeEach(async () => {
  stores = await minio.stores();
  store = storeFromEnv(stores.env, "LITESTREAM");
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});
afterAll(async () => {
  await minio.stop();
  scratch[Symbol.dispose]();
});

const newFile = () => path.join(scratch.path, `${++files}.sqlite`);

function databaseSaying(text: string): string {
  const file = newFile();
  using db = new Database(file);
  db.exec("CREATE TABLE notes (text)").prepare("INSERT INTO notes VALUES (?)").run(text);
  return file;
}

function textOf(file: string): unknown {
  const db = new Database(file);
  const text = db.prepare("SELECT text FROM notes").pluck().get();
  db.close();
  return text;
}

const publish = (text: string, more: Partial<PublishTask> = {}) =>
  publishDatabase({
    store,
    litestream,
    database: databaseSaying(text),
    reason: "migrate",
    tablePrefix: "wp_",
    ...more,
  });

async function current(): Promise<unknown> {
  const output = newFile();
  await restoreCurrent({ store, litestream, output });
  return textOf(output);
}

async function publishThrough(fault: (request: Request) => Fault | Promise<Fault>, text: string, more = {}) {
  using proxy = await startFaultProxy(minio.port, fault);
  const faulty = storeFromEnv({ ...stores.env, LITESTREAM_ENDPOINT: proxy.endpoint }, "LITESTREAM");
  return await publish(text, { store: faulty, force: true, conditions: "quoted", ...more });
}

const containerClaims = () =>
  changeRecord(store, "quoted", (record) => claim(record, { id: "c1", kind: "container", host: "web-1" }));
const isPublication = ({ method, body }: Request) => method === "PUT" && body.includes('"state": "serving"');
const salts = async (key = "wp/secrets.json") => JSON.parse(String(await stores.replica.read(key))).salts;

describe("publishing", () => {
  test("leaves a released site with a clean first epoch and new salts, and the file as it was", async () => {
    const database = databaseSaying("first");
    const before = readFileSync(database);
    const { txid } = await publish("", { database, tablePrefix: "x_", siteUrl: "https://example.org" });
    expect((await readRecord(store))?.record).toMatchObject({
      state: "released",
      siteUrl: "https://example.org",
      owner: { kind: "cli", epoch: 1 },
      current: { epoch: 1, reason: "migrate", tablePrefix: "x_", txid, clean: true },
    });
    expect(await current()).toBe("first");
    expect(Object.keys(await salts())).toHaveLength(8);
    expect(readFileSync(database).equals(before)).toBe(true);
  });

  test("keeps a pinned address, and refuses a database that was made for another", async () => {
    const pinnedUrl = "https://example.org";
    await publish("first", { siteUrl: pinnedUrl });
    await changeRecord(store, "quoted", (record) => record && { ...record, pinnedUrl });
    await publish("second", { force: true, siteUrl: pinnedUrl });
    await publish("third", { force: true, reason: "restore" });
    const { record, etag } = (await readRecord(store))!;
    expect(record).toMatchObject({ pinnedUrl, current: { epoch: 3 } });

    const other = publish("fourth", { force: true, siteUrl: "https://other.example" });
    await expect(other).rejects.toThrow("pinned to https://example.org");
    expect((await readRecord(store))?.etag).toBe(etag);
  });

  test("replaces a site only by force, and keeps its epoch and salts as the undo", async () => {
    await publish("first", { salts: { AUTH_KEY: "old" } });
    const { etag } = (await readRecord(store))!;
    await expect(publish("second")).rejects.toThrow(/already holds a site \(epoch 1\)/);
    expect((await readRecord(store))?.etag).toBe(etag);

    const second = await publish("second", { force: true, salts: { AUTH_KEY: "new" }, replaced: "replaced/t/" });
    expect(second).toMatchObject({ epoch: 2, previousEpoch: 1, replacedSalts: true });
    expect(await current()).toBe("second");
    expect(await salts()).toEqual({ AUTH_KEY: "new" });
    expect(await salts("wp/replaced/t/secrets.json")).toEqual({ AUTH_KEY: "old" });
    const output = newFile();
    await restoreReplica({ store, litestream, folder: "epochs/1/" }, { output });
    expect(textOf(output)).toBe("first");
  });

  test("counts a plain Litestream replica as a site, and leaves it untouched", async () => {
    const run = { command: "replicate" as const, flags: ["-once"], database: databaseSaying("plain"), bytes: 0 };
    await runLitestream({ store, litestream, folder: "" }, run);
    const plain = await stores.replica.keys();
    expect(await current()).toBe("plain");
    await expect(publish("new")).rejects.toThrow(/plain Litestream replica/);
    await publish("new", { force: true });
    expect(await stores.replica.keys()).toEqual(expect.arrayContaining(plain));
  });

  test("counts epochs with no record as a site, and never writes into them", async () => {
    await stores.replica.write("wp/epochs/7/0000/x.ltx", "precious");
    await expect(publish("new")).rejects.toThrow(/record \(site.json\) is missing/);
    expect(await publish("new", { force: true })).toMatchObject({ epoch: 8 });
  });

  test("gives Litestream the store's keys, not the user's AWS settings, and none in its arguments", async () => {
    for (const name of ["ACCESS_KEY_ID", "SECRET_ACCESS_KEY", "SESSION_TOKEN", "PROFILE"])
      vi.stubEnv(`AWS_${name}`, "x");
    const spy = path.join(scratch.path, "spy");
    writeFileSync(spy, `#!/bin/sh\n{ echo "$@"; cat "$3"; } >>"$0.log"\nexec '${litestream}' "$@"\n`, { mode: 0o755 });
    store = storeFromEnv({ ...stores.env, LITESTREAM_BUCKET: `${stores.replica.name}/a $HOME: #b` }, "LITESTREAM");
    await publish("first", { litestream: spy });
    expect(readFileSync(`${spy}.log`, "utf8")).toMatch(/^replicate.*\n.*restore/);
    expect(readFileSync(`${spy}.log`, "utf8")).not.toContain(minio.secretKey);
    expect(await stores.replica.keys("a $HOME: #b/epochs/1/")).not.toEqual([]);
  });

  test("survives the loss of the first reply to each write of the record", async () => {
    const seen = new Set<string>();
    const loseFirst = ({ method, url, body }: Request): Fault =>
      method === "PUT" && url.includes("site.json") && !seen.has(`${body}`) && seen.add(`${body}`) ? "lose" : undefined;
    expect(await publishThrough(loseFirst, "first")).toMatchObject({ epoch: 1 });
    expect((await readRecord(store))?.record).toMatchObject({ state: "released", history: [] });
  });

  test("fails clearly when a container claims first, and leaves it the old database and salts", async () => {
    await publish("first", { salts: { AUTH_KEY: "old" } });
    const interlope = async (request: Request) => void (isPublication(request) && (await containerClaims()));
    await expect(publishThrough(interlope, "second", { salts: { AUTH_KEY: "new" } })).rejects.toThrow(
      /A container on web-1 claimed the site before/,
    );
    expect((await readRecord(store))?.record).toMatchObject({ state: "claimed", owner: { id: "c1" } });
    expect([await current(), await salts()]).toEqual(["first", { AUTH_KEY: "old" }]);
  });

  test("succeeds when its write landed unanswered just before a container claimed", async () => {
    let publications = 0;
    const fault = async (request: Request): Promise<Fault> => {
      if (isPublication(request)) return ++publications === 1 ? "lose" : void (await containerClaims());
    };
    expect(await publishThrough(fault, "first")).toMatchObject({ epoch: 1 });
    expect((await readRecord(store))?.record).toMatchObject({ owner: { id: "c1" }, current: { epoch: 1 } });
  });

  test("does not publish a replica that restores to something else; a rerun then needs no force", async () => {
    const swap = path.join(scratch.path, "swap");
    const script = `'${litestream}' "$@" || exit\n[ "$1" = restore ] || exit 0\nfor last; do :; done\n`;
    writeFileSync(swap, `#!/bin/sh\n${script}cp '${databaseSaying("other")}' "$last"\n`, { mode: 0o755 });
    await expect(publish("first", { litestream: swap })).rejects.toThrow(/restores to a different database/);
    expect((await readRecord(store))?.record).toMatchObject({ state: "released", current: null });
    expect(await publish("first")).toMatchObject({ epoch: 2, previousEpoch: null });
  });

  test("reports Litestream's own failure, and releases", async () => {
    const refuse = ({ method, url }: Request) => (method === "PUT" && url.includes("/epochs/") ? 403 : undefined);
    await expect(publishThrough(refuse, "first")).rejects.toThrow(/could not replicate to s3:.*403/);
    expect((await readRecord(store))?.record).toMatchObject({ state: "released", current: null });
  });
});

test("a claim is renewed every ten seconds", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  await using held = await claimSite(store, "quoted", { force: false });
  const { etag } = (await readRecord(store))!;
  vi.advanceTimersByTime(10_000);
  await waitFor("a renewal", async () => (await readRecord(store))?.etag !== etag);
  expect((await readRecord(store))?.record).toMatchObject(held.record);
});

test("of eight claimants at once, each gets an epoch of its own", async () => {
  const records = await Promise.all(Array.from({ length: 8 }, containerClaims));
  expect(records.map((record) => record?.owner.epoch).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

describe("restoring", () => {
  test("says so when there is no site", async () => {
    await expect(current()).rejects.toThrow(/holds no site/);
  });

  test("changes nothing in the store", async () => {
    await publish("first");
    const before = [await stores.replica.keys(), await stores.replica.read("wp/site.json")];
    await current();
    expect([await stores.replica.keys(), await stores.replica.read("wp/site.json")]).toEqual(before);
  });

  test("refuses a replica that ends before the record's TXID, and writes no file", async () => {
    await publish("first");
    const txid = "00000000000000ff";
    await changeRecord(store, "quoted", (record) => ({ ...record!, current: { ...record!.current!, txid } }));
    const output = newFile();
    await expect(restoreCurrent({ store, litestream, output })).rejects.toThrow(/short of the record's 0+ff/);
    expect(existsSync(output)).toBe(false);
  });

  test.each([
    ['{"format": 2}', /format 2, which a newer Mayfly wrote/],
    ["<html>", /not a site's record \(it is not JSON\)/],
    ['{"format": 1, "state": "asleep"}', /not a site's record \(state:/],
  ])("refuses the record %s", async (text, message) => {
    await stores.replica.write("wp/site.json", text);
    await expect(current()).rejects.toThrow(message);
    await expect(publish("new", { force: true })).rejects.toThrow(message);
  });
});
