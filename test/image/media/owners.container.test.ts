// Media as one container follows another. The tests are steps of one story.
import { afterAll, beforeAll, expect, test } from "vitest";
import { replacedFolder } from "../../../replica/salts.ts";
import { claimPublicStore, identityKey, markKey } from "../../../replica/site-mark.ts";
import { storesFromEnv } from "../../../replica/stores.ts";
import { type Minio, startMinio, type Stores } from "../../support/minio.ts";
import { installEnv, startSite } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { asUser, type Attachment, download, type MediaSite, photo, startMediaSite } from "./support.ts";

let minio: Minio, stores: Stores, env: Record<string, string>;
let first: MediaSite, second: MediaSite, picture: Attachment;
const trashAged = (days: number) => `wp/trash/${Math.round(Date.now() - days * 86_400_000)}/public/a.txt`;
const [expired, recent] = [trashAged(31.1), trashAged(30.9)];
const replacedAged = (days: number, name: string) =>
  `wp/${replacedFolder(new Date(Date.now() - days * 86_400_000))}${name}`;
const outdated = ["files/a.txt", "secrets.json", "uploads/a.txt"].map((name) => replacedAged(32.1, name));
const kept = [replacedAged(32.1, "epochs/1/a.ltx"), replacedAged(31.9, "uploads/a.txt")];
const owner = async () => JSON.parse(String(await stores.replica.read("wp/site.json"))).owner;

beforeAll(async () => {
  minio = await startMinio();
  stores = await minio.stores();
  env = { ...stores.env, SITENAME: "http://localhost:1" };
  await Promise.all([expired, recent, ...outdated, ...kept].map((key) => stores.replica.write(key, "old")));
  // It will not find out by itself that it has been superseded.
  first = await startMediaSite({ env: { ...env, MAYFLY_POLL_SECONDS: "600", MAYFLY_HEARTBEAT_SECONDS: "600" } });
  picture = await first.upload("photo.jpg");
}, 600_000);

afterAll(async () => {
  await Promise.all([first?.remove(), second?.remove()]);
  await minio?.stop();
});

test("the owner empties the trash of what is a day older than the history", async () => {
  await waitFor("the sweep", async () => !(await stores.replica.keys("wp/trash/")).includes(expired));
  expect(await stores.replica.keys("wp/trash/")).toEqual([recent]);
});

test("and removes the uploads and salts that a migration replaced a day before that, but no epoch", async () => {
  await waitFor("the sweep", async () => (await stores.replica.keys("wp/replaced/")).length <= kept.length);
  expect(await stores.replica.keys("wp/replaced/")).toEqual(kept);
});

test.each([
  [{ UPLOADS_SECRET_ACCESS_KEY: "not-the-secret" }, "UPLOADS_SECRET_ACCESS_KEY"],
  [{ UPLOADS_BUCKET: "no-such-bucket" }, "check UPLOADS_BUCKET"],
  [{ UPLOADS_PUBLIC_URL: "media.example.org" }, "UPLOADS_PUBLIC_URL is not a plain URL"],
])("a container with %o stops, and displaces nobody", async (wrong, advice) => {
  const before = await owner();
  await using site = await startSite({ env: { ...env, ...wrong }, wait: false });
  expect(await site.exited()).toBe(1);
  expect(await site.logs()).toContain(advice);
  expect(await owner()).toEqual(before);
});

test("a new site with a private prefix of its own does not start on this one's uploads, marked or not", async () => {
  const staging = { ...env, ...installEnv, LITESTREAM_BUCKET: `${stores.replica.name}/new` };
  const mark = await stores.uploads.read(markKey);
  for (const isMarked of [true, false]) {
    if (!isMarked) await minio.client.removeObject(stores.uploads.name, markKey);
    // Left over from production's settings, this names production's private store.
    await using site = await startSite({
      env: { ...staging, MAYFLY_ADOPT_UPLOADS: env.LITESTREAM_BUCKET! },
      wait: false,
    });
    expect(await site.exited(120)).toBe(1);
    expect(await site.logs()).toMatch(/are another site's[^]*MAYFLY_ADOPT_UPLOADS=litestream-\w+\/new/);
  }
  expect((await first.fetch("/_mayfly/writable")).status).toBe(200);
  expect(await stores.uploads.read(markKey)).toEqual(mark);
});

test("a copy of the private store serves, but changes no public file; nor does it keep the original out", async () => {
  for (const key of [...(await stores.replica.keys("wp/")), `wp/${identityKey}`]) {
    const body = await stores.replica.read(key).catch(() => undefined);
    if (body) await stores.replica.write(key.replace("wp/", "copy/"), body);
  }
  const before = await stores.uploads.keys();
  await using copy = await startMediaSite({ env: { ...env, LITESTREAM_BUCKET: `${stores.replica.name}/copy` } });
  const file = `get_attached_file(${picture.id})`;
  const changes = [
    `unlink(${file});`,
    `file_put_contents(${file}, 'a');`,
    `file_put_contents("$up/new.txt", 'a');`,
    `rename(${file}, "$up/.hidden");`,
    `file_put_contents("$up/.htaccess", 'Require all denied');`,
  ];
  for (const change of changes) expect((await copy.send(change)).status, change).toBe(503);
  expect(await stores.uploads.keys()).toEqual(before);
  expect((await download(picture.source_url)).equals(photo)).toBe(true);
  expect((await (await copy.fetch("/_mayfly/writable")).json()).status).toBe("uploads-not-owned");
  expect(await copy.logs()).toContain("MAYFLY_ADOPT_UPLOADS");
  await copy.php(`unlink("$up/.htaccess");`);

  // Both are now as an earlier release left them, and the copy is the first to meet this one.
  const status = async (site: MediaSite) => (await (await site.fetch("/_mayfly/writable")).json()).status;
  await minio.client.removeObjects(stores.replica.name, [`wp/${identityKey}`, `copy/${identityKey}`]);
  await minio.client.removeObject(stores.uploads.name, markKey);
  expect([await status(copy), await status(first), await status(copy)]).toEqual(["ok", "ok", "uploads-not-owned"]);
  await claimPublicStore(storesFromEnv(env), env, { dryRun: true });
});

test("a one-off container reads the uploads, and its changes stay with it", async () => {
  const before = await stores.uploads.keys();
  const code = `$file = get_attached_file(${picture.id}); copy($file, "$file.copy"); unlink($file);
    echo json_encode([md5_file("$file.copy") !== false, filesize("$file.copy"), file_exists($file)]);`;
  await using site = await startSite({ env, command: ["wp", "eval", code], wait: false });
  expect(await site.exited()).toBe(0);
  expect(await site.logs()).toContain(`[true,${photo.length},false]`);
  expect(await stores.uploads.keys()).toEqual(before);
});

test("a superseded container changes nothing, even before it knows", async () => {
  second = await startMediaSite({ env: { ...env, MAYFLY_POLL_SECONDS: "1" } });
  const before = await stores.uploads.keys();
  expect((await first.fetch("/_mayfly/writable")).status).toBe(200);
  expect((await first.send(`unlink(get_attached_file(${picture.id}));`)).status).toBe(503);
  expect((await first.sendFile("late.jpg")).status).toBe(503);
  expect(await first.php(`return file_put_contents("$up/late.css", 'a{}');`, "GET")).toBe(false);
  expect(await stores.uploads.keys()).toEqual(before);
  await first.remove();
});

test("on a new container a second photo.jpg leaves the first alone, and regenerating and deleting work", async () => {
  const before = await stores.uploads.keys();
  const other = await second.upload("photo.jpg", Buffer.concat([photo, Buffer.from("other")]));
  expect(other.source_url).toMatch(/\/photo-1\.jpg$/);
  expect((await download(picture.source_url)).equals(photo)).toBe(true);

  await second.php("update_option('thumbnail_size_w', 90);");
  await second.wp("media", "regenerate", String(picture.id));
  await download(picture.source_url.replace(".jpg", "-90x150.jpg"));

  const path = `/?rest_route=/wp/v2/media/${picture.id}&force=true`;
  expect((await second.fetch(path, { method: "DELETE", headers: asUser(1) })).status).toBe(200);
  expect((await stores.uploads.keys()).filter((key) => !/photo-1[.-]/.test(key))).toEqual([]);
  const trashed = (await stores.replica.keys("wp/trash/")).map((key) => key.replace(/^.*?\/public\//, "uploads/"));
  expect(trashed).toEqual(expect.arrayContaining(before));
});

test("a start finishes the moves that a crash left half done, and keeps the newer of two copies", async () => {
  await stores.uploads.write("uploads/half/both.txt", "older");
  await stores.uploads.write("uploads/half/deep/left.txt", "left");
  await stores.uploads.write("uploads/half/free.css", "a{}");
  await stores.replica.write("wp/files/half/both.txt", "newer");
  await stores.replica.write("wp/files/half/.htaccess", "<Files *.txt>\nDeny from all\n</Files>\n");
  await second.kill();
  await second.remove();
  second = await startMediaSite({ env: { ...env, MAYFLY_POLL_SECONDS: "1" } });
  await second.waitForLog(/Moved private files out of the public bucket: 2/);
  expect(await stores.uploads.keys("uploads/half/")).toEqual(["uploads/half/free.css"]);
  const look = `return [file_get_contents("$up/half/both.txt"), file_get_contents("$up/half/deep/left.txt")];`;
  expect(await second.php(look)).toEqual(["newer", "left"]);
});

test("a container that takes the site back sees what changed meanwhile", async () => {
  const look = `return [@file_get_contents("$up/edited.txt"), file_exists("$up/added.txt")];`;
  expect(await second.php(`file_put_contents("$up/edited.txt", 'old'); ${look}`)).toEqual(["old", false]);
  await using third = await startMediaSite({ env });
  await third.php(`file_put_contents("$up/edited.txt", 'new'); touch("$up/added.txt");`);
  await second.waitForLog(/serves reads only/);
  await third.stop();
  await waitFor("the site to be taken back", async () => (await second.fetch("/_mayfly/writable")).ok);
  expect(await second.php(look, "GET")).toEqual(["new", true]);
});
