// A deploy adds `private-uploads`, and a later one lacks it. The tests are steps of one story.
import { writeFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { type Minio, startMinio, type Stores } from "../../support/minio.ts";
import { testImage } from "../../support/site.ts";
import { shellIn } from "../support.ts";
import { download, type MediaSite, startMediaSite } from "./support.ts";

let minio: Minio, stores: Stores, site: MediaSite;
const statusOf = async (path: string) => (await site.fetch(`/wp-content/uploads/${path}`)).status;

beforeAll(async () => {
  minio = await startMinio();
  stores = await minio.stores();
  for (const path of ["members/2026/a.txt", "members-news/b.txt", "lists/a (1).csv", "dump.sql"]) {
    await stores.uploads.write(`uploads/${path}`, path);
  }
  await stores.replica.write("wp/files/.htaccess", "\uFEFFRewriteRule ^older/ - [F]\r\n");
  // The default image with that one fact changed.
  using folder = temporaryFolder();
  const facts = { source: `${folder.path}/image.json`, target: "/opt/mayfly/image.json" };
  const built = JSON.parse(await shellIn(await testImage(), `cat ${facts.target}`));
  const privateUploads = ["members/", "/lists/a (1).csv"];
  writeFileSync(facts.source, JSON.stringify({ ...built, privateUploads }), { mode: 0o644 });
  const env = { ...stores.env, SITENAME: "http://localhost:1", MAYFLY_ADOPT_UPLOADS: stores.env.LITESTREAM_BUCKET };
  site = await startMediaSite({ env, mounts: [facts] });
}, 600_000);

afterAll(async () => {
  await site?.remove();
  await minio?.stop();
});

test("files that were public move, new ones are never public, and the rules that were there stay", async () => {
  await site.waitForLog(/private-uploads lists/);
  await site.php(`file_put_contents("$up/Members/new.txt", 'new'); file_put_contents("$up/older/c.txt", 'c');`);
  expect(await stores.uploads.keys()).toEqual(["uploads/members-news/b.txt"]);
  expect([await statusOf("members/2026/a.txt"), await statusOf("members-news/b.txt")]).toEqual([404, 302]);
  expect(await site.php(`return file_get_contents("$up/lists/a (1).csv");`)).toBe("lists/a (1).csv");
  const refused = await site.exec(["wp", "media", "make-public", "members/"]);
  expect([refused.exitCode, refused.stderr]).toEqual([1, expect.stringContaining("take it out of mayfly.yaml")]);
});

test("they stay private in an image without the key, whatever a plugin does to the .htaccess", async () => {
  await site.remove();
  site = await startMediaSite({ env: { ...stores.env, SITENAME: "http://localhost:1" } });
  const changes = [
    "",
    `file_put_contents("$up/.htaccess", "Options -Indexes\\n");`,
    `unlink("$up/.htaccess");`,
    `file_put_contents("$up/rules.txt", "# None\\n"); rename("$up/rules.txt", "$up/.htaccess");`,
  ];
  for (const [index, change] of changes.entries()) {
    await site.php(`${change} file_put_contents("$up/members/${index}.txt", 'secret');`);
    expect([await stores.uploads.keys("uploads/members/"), await statusOf("members/2026/a.txt")]).toEqual([[], 404]);
  }
  expect(String(await stores.replica.read("wp/files/.htaccess"))).toMatch(/^# None$/m);
});

test("a path is made public again only on purpose", async () => {
  expect((await site.exec(["wp", "media", "make-public", "mebmers"])).exitCode).toBe(1);
  expect(await site.wp("media", "make-public", "members/")).toContain("Files moved to the public bucket: 5.");
  expect(String(await download(`${site.url}/wp-content/uploads/members/2026/a.txt`))).toBe("members/2026/a.txt");
  expect(await statusOf("lists/a (1).csv")).toBe(404);
});

test("wp media make-private moves what another tool has put in the public store", async () => {
  await stores.uploads.write("uploads/2026/debug.log", "secret");
  expect(await site.wp("media", "make-private")).toContain("Files moved to the private bucket: 1.");
  expect(await stores.uploads.keys("uploads/2026/")).toEqual([]);
  expect(String(await stores.replica.read("wp/files/2026/debug.log"))).toBe("secret");
});
