import path from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { silentReport } from "../../host/report.ts";
import { restoreDrill } from "../../operate/restore-drill.ts";
import { keyPolicies } from "../../operate/policies.ts";
import { siteStatus, statusLines } from "../../operate/status.ts";
import { writeJson } from "../../replica/objects.ts";
import { storesFromEnv } from "../../replica/stores.ts";
import { startPublishers } from "../site/publishers.ts";
import { failureOf } from "../site/support.ts";
import { mayfly } from "../support/cli.ts";
import { keyUnder } from "../support/minio-keys.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";
import { waitFor } from "../support/wait.ts";
import { attachment, historyIn, litestream, post } from "./support.ts";

let minio: Minio;
let stores: Stores;

beforeAll(async () => void (minio = await startMinio()));
beforeEach(async () => void (stores = await minio.stores()));
afterAll(() => minio.stop());

const runDrill = () => restoreDrill({ env: stores.env, litestream, report: silentReport });
const remove = async (prefix: string) =>
  minio.client.removeObjects(stores.replica.name, await stores.replica.keys(prefix));

test("status, history and verify work with keys that can only read", async () => {
  using history = historyIn(stores);
  const owner = await history.own(1, attachment("2026/a.jpg", "a-small.jpg") + attachment("paid/b.pdf", "b.jpg"));
  const beforeWrite = Date.now();
  await owner.write(post("later"));
  await stores.uploads.write("uploads/2026/a.jpg", "12345");
  await stores.uploads.write("uploads/2026/a-small.jpg", "12");
  await stores.replica.write("wp/files/paid/b.pdf", "123");
  const { readOnly } = keyPolicies(storesFromEnv(stores.env));
  const keys = { ...(await keyUnder(minio, "LITESTREAM", readOnly)), ...(await keyUnder(minio, "UPLOADS", readOnly)) };
  const env = { ...stores.env, ...keys };
  expect(await failureOf(writeJson(storesFromEnv(env).private, "probes/a", "{}"))).toMatch(/may not PutObject/);

  const [status, listed, verified] = await Promise.all([
    mayfly(["status", "--json"], { env }),
    mayfly(["history"], { env }),
    mayfly(["verify", "--json"], { env }),
  ]);
  expect([status, listed, verified].map(({ exitCode }) => exitCode)).toEqual([0, 0, 0]);
  const [shown, drilled] = [JSON.parse(String(status.stdout)), JSON.parse(String(verified.stdout))];
  expect(shown).toMatchObject({
    state: "serving",
    owner: { host: "web-1", image: "blog@0123", wordpress: "7.1.1" },
    databaseBytes: drilled.database.bytes,
    uploads: { public: { files: 2, bytes: 7 }, private: { files: 1, bytes: 3 } },
  });
  expect(Date.parse(shown.lastWrite)).toBeGreaterThanOrEqual(beforeWrite);
  expect(Date.parse(shown.history.since)).toBeLessThanOrEqual(beforeWrite);
  expect(statusLines(shown).join("\n")).toMatch(
    /\nOwner +a container on web-1.*\nImage +blog@0123\nWordPress +7\.1\.1\nLast write +2.*\nDatabase +[\d.]+ kB\nHistory +back to 2/,
  );
  expect(listed.stdout).toMatch(/^1 +start +2\d{3}-.* 2 +[\d.]+ k?B$/m);
  expect(drilled.uploads).toEqual({ attachments: 2, sizes: 2, missing: [], missingSizes: ["paid/b.jpg"] });
});

test("status finds a silent owner, a replica short of the record, and a lost record; a clean stop is no fault", async () => {
  using history = historyIn(stores);
  await history.own(1, post("a"));
  await history.changeRecord({ staleAfter: 0 });
  await waitFor("the record to age", async () => (await siteStatus(stores.env)).state === "silent");
  expect(await mayfly(["status"], { env: stores.env })).toMatchObject({
    exitCode: 2,
    stdout: expect.stringContaining("Problem: The owner, on web-1, has been silent since"),
  });
  await history.changeRecord({ state: "released" });
  expect(await siteStatus(stores.env)).toMatchObject({ state: "released", faults: [] });

  await history.changeRecord({ current: { ...(await history.record()).current, txid: "0000000000000009" } });
  expect((await siteStatus(stores.env)).faults).toMatchObject([
    { problem: expect.stringMatching(/current epoch \(1\)/) },
  ]);
  expect((await runDrill()).faults).toMatchObject([{ problem: expect.stringContaining("short of the record's") }]);
  await remove("wp/site.json");
  expect((await siteStatus(stores.env)).faults).toMatchObject([{ problem: expect.stringContaining("site.json") }]);
});

test("status warns of known holes and an old base, and still exits with 0", async () => {
  using history = historyIn(stores);
  await history.own(1, post("a"));
  const { owner } = await history.record();
  const running = (wordpress: string, days: number) => {
    const baseDate = new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);
    return history.changeRecord({ owner: { ...owner, wordpress, baseDate } });
  };
  expect((await siteStatus(stores.env)).warnings).toMatchObject([{ problem: expect.stringContaining("7.1.1 has") }]);
  await running("99.1", 44);
  expect((await siteStatus(stores.env)).warnings).toEqual([]);

  await running("99.1", 46);
  const web = await startPublishers();
  web.routes.set("/api.wordpress.org/core/stable-check/1.0/", '{"99.1":"insecure"}');
  const env = { ...stores.env, MAYFLY_UPSTREAM_MIRROR: web.url };
  expect(await mayfly(["status", "--sources", "upstream"], { env })).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/Warning: WordPress 99\.1 .* says wordpress\.org.*Warning: .* for 4[67] days/s),
  });
});

test("an empty store is an error, not a finding", async () => {
  expect(await failureOf(siteStatus(stores.env))).toMatch(/holds no site/);
  expect(await failureOf(runDrill())).toMatch(/holds no site/);
});

test("the drill names attachments that are missing or empty, and says which the trash has", async () => {
  using history = historyIn(stores);
  const whole = path.posix.join("/var/www/wp-content/uploads", "2010/old.jpg");
  await history.own(1, ["gone.jpg", "empty.jpg", whole].map((file) => attachment(file, "small.jpg")).join(""));
  await stores.uploads.write("uploads/empty.jpg", "");
  await stores.uploads.write("uploads/2010/old.jpg", "old");
  await stores.replica.write(`wp/trash/${Date.now()}/public/gone.jpg`, "gone");
  const { exitCode, stdout } = await mayfly(["verify"], { env: stores.env });
  expect(exitCode).toBe(2);
  expect(stdout).toMatch(/2 files that the buckets lack: empty\.jpg, gone\.jpg\.\nTry: .* the 1 in the trash/);
});

test("the drill finds an index that disagrees with its table, which a quick check passes", async () => {
  using history = historyIn(stores);
  const owner = await history.own(1, `CREATE INDEX titles ON blog_posts (post_title); ${post("a")}`);
  await owner.write(`PRAGMA writable_schema = ON;
    UPDATE sqlite_schema SET sql = 'CREATE INDEX titles ON blog_posts (ID)' WHERE name = 'titles';`);
  expect((await runDrill()).faults).toMatchObject([{ problem: expect.stringContaining("missing from index titles") }]);
});
