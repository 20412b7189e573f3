// What verify and restore do about private files, and about a public store that is another site's.
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { silentReport } from "../../host/report.ts";
import { restoreDrill } from "../../operate/restore-drill.ts";
import { restoreSite } from "../../operate/restore.ts";
import { withListed } from "../../replica/listed-paths.ts";
import { claimPublicStore, markKey } from "../../replica/site-mark.ts";
import { storesFromEnv } from "../../replica/stores.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";
import { historyIn, litestream, mark, markAndNextSecond, post } from "./support.ts";

let minio: Minio;
let stores: Stores;

beforeAll(async () => void (minio = await startMinio()));
beforeEach(async () => void (stores = await minio.stores()));
afterAll(() => minio.stop());

const task = () => ({ env: stores.env, litestream, report: silentReport });
const goBackTo = (time: number) => restoreSite({ ...task(), time, dryRun: false }, (at) => at);
const trash = async (key: string, body: string) => stores.replica.write(`wp/trash/${await mark()}/${key}`, body);
const settingsOf = (prefix: string) => ({ ...stores.env, LITESTREAM_BUCKET: `${stores.replica.name}/${prefix}` });
const claim = (prefix: string, more = {}) => claimPublicStore(storesFromEnv(settingsOf(prefix)), more);

test("verify reports a public object that should be private, and neither the mark nor a folder's guard", async () => {
  using history = historyIn(stores);
  await history.own(1, post("a"));
  await claim("wp");
  await stores.replica.write("wp/files/club/.htaccess", "\uFEFFDeny from all\r\n");
  for (const key of ["clubs/a.pdf", "forms/index.php"]) await stores.uploads.write(`uploads/${key}`, "a");
  expect((await restoreDrill(task())).faults).toEqual([]);
  for (const key of ["club/2026/a.pdf", "dump.sql"]) await stores.uploads.write(`uploads/${key}`, "a");
  expect((await restoreDrill(task())).faults).toMatchObject([
    { problem: "The public bucket has 2 files that should be private: club/2026/a.pdf, dump.sql." },
  ]);
});

test("a restore brings a file back private if a rule of today, or of that time, covers it", async () => {
  using history = historyIn(stores);
  await history.own(1, post("a"));
  const before = await mark();
  for (const folder of ["today", "then", "open"]) await trash(`public/${folder}/a.pdf`, folder);
  await trash("private/then/.htaccess", "Require all denied");
  await stores.replica.write("wp/files/today/.htaccess", "Require all denied");
  await goBackTo(before);
  expect(await stores.uploads.keys()).toEqual(["uploads/open/a.pdf"]);
  for (const folder of ["today", "then"]) {
    expect(String(await stores.replica.read(`wp/files/${folder}/a.pdf`))).toBe(folder);
  }
});

test("a restore to a time before a path was listed under private-uploads leaves it private", async () => {
  using history = historyIn(stores);
  await history.own(1, post("a"));
  const before = await mark();
  await trash("public/members/a.pdf", "secret");
  await trash("private/.htaccess", "# then\n");
  await stores.replica.write("wp/files/.htaccess", withListed("# now\n", ["members"]));
  await goBackTo(before);
  expect(String(await stores.replica.read("wp/files/.htaccess"))).toBe(withListed("# then\n", ["members"]));
  expect([await stores.uploads.keys(), await stores.replica.keys("wp/files/m")]).toEqual([
    [],
    ["wp/files/members/a.pdf"],
  ]);
  await stores.uploads.write("uploads/members/b.pdf", "secret");
  expect((await restoreDrill(task())).exposed).toEqual(["members/b.pdf"]);
});

test("a restore changes nothing in another site's public store", async () => {
  await stores.replica.write("production/secrets.json", "{}");
  await claim("production", { MAYFLY_ADOPT_UPLOADS: settingsOf("production").LITESTREAM_BUCKET });
  using history = historyIn(stores);
  await history.own(1, post("a"));
  const before = await mark();
  await trash("public/logo.png", "staging's");
  await stores.uploads.write("uploads/logo.png", "production's");
  await expect(goBackTo(before)).rejects.toThrow(/are another site's/);
  expect(String(await stores.uploads.read("uploads/logo.png"))).toBe("production's");
  expect((await history.record()).owner.epoch).toBe(1);
});

test("of sites that shared a store before it had a mark, the one that is indexed has it, or else the older", async () => {
  for (const site of ["hidden", "older", "newer"]) {
    await stores.replica.write(`${site}/secrets.json`, "{}");
    for (let seconds = 0; seconds < 2; seconds++) await markAndNextSecond();
  }
  await claim("hidden", { MAYFLY_NOINDEX: "true" });
  await claim("newer");
  await claim("older");
  await expect(claim("newer")).rejects.toThrow(/are another site's/);
  await expect(claim("hidden", { MAYFLY_NOINDEX: "true" })).rejects.toThrow(/are another site's/);
});

test("an older site that had a public store of its own has no right to another's", async () => {
  await stores.replica.write("older/secrets.json", "{}");
  const elsewhere = { ...settingsOf("older"), UPLOADS_BUCKET: `${stores.uploads.name}/older` };
  await claimPublicStore(storesFromEnv(elsewhere), {});
  for (let seconds = 0; seconds < 2; seconds++) await markAndNextSecond();
  await claim("wp");
  const marked = await stores.uploads.read(markKey);
  await expect(claim("older")).rejects.toThrow(/are another site's/);
  expect(await stores.uploads.read(markKey)).toEqual(marked);
});
