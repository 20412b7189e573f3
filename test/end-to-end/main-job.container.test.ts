// The whole job, as a user does it: migrate a site, serve it, write to it, and throw its container away.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { mayfly } from "../support/cli.ts";
import { type Minio, startMinio } from "../support/minio.ts";
import { dumpOldSite } from "../support/old-site.ts";
import { freePort } from "../support/ports.ts";
import { type Site, startSite, testImage } from "../support/site.ts";

const example = packagePath("examples/brochure");
const picture = path.join(example, "old-site/uploads/2026/04/riverbank.jpg");

interface OldSite {
  repository: string;
  dump: string;
  uploads: string;
  /** Where `picture` is among the uploads. */
  upload: string;
  post: { slug: string; says: string };
}

let minio: Minio;
beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio?.stop());

test("the example site outlives its container", async () => {
  const { front } = await moveAndReplace({
    repository: example,
    dump: path.join(example, "old-site/database.sql"),
    uploads: path.join(example, "old-site/uploads"),
    upload: "2026/04/riverbank.jpg",
    post: { slug: "the-beans-are-in", says: "Six rows of broad beans" },
  });
  expect(front).toContain("wp-theme-brochure");
  expect(front).not.toContain("garden.example.org");
}, 900_000);

test("a site whose theme and plugin are missing outlives its container", { timeout: 900_000 }, async () => {
  using folder = temporaryFolder();
  cpSync(picture, path.join(folder.path, "uploads/2024/05/loaf.jpg"));
  const { front, said } = await moveAndReplace({
    repository: packagePath("test/fixtures/site"),
    dump: await dumpOldSite("shop", folder.path),
    uploads: path.join(folder.path, "uploads"),
    upload: "2024/05/loaf.jpg",
    post: { slug: "loaf-3", says: "Baked at dawn. Хлеб" },
  });
  expect(said).toMatch(/themes that mayfly.yaml lacks: crumb/);
  expect(said).toMatch(/plugins that mayfly.yaml lacks: order-book/);
  expect(front).toContain("plain-theme");
});

async function moveAndReplace({ repository, dump, uploads, upload, post }: OldSite) {
  const [image, port] = [await testImage(repository), await freePort()];
  const env = { ...(await minio.stores()).env, SITENAME: `http://localhost:${port}` };
  using folder = temporaryFolder();
  const envFile = path.join(folder.path, "site.env");
  writeFileSync(
    envFile,
    Object.entries(env)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(""),
  );
  const migrate = [
    "migrate",
    "--no-rehearse",
    "--site",
    repository,
    "--env-file",
    envFile,
    "--from",
    "dump",
    dump,
    "--uploads",
    uploads,
  ];
  const migration = await mayfly(migrate, { all: true });
  expect(migration.exitCode, String(migration.all)).toBe(0);

  const mounts = [{ source: picture, target: "/imports/new.jpg" }];
  await using first = await startSite({ image, port, env, mounts });
  const [{ id, link }] = await (await first.fetch(`/wp-json/wp/v2/posts?slug=${post.slug}`)).json();
  expect(link).toMatch(new RegExp(`^${first.url}/.*${post.slug}/$`));
  expect(await (await fetch(link)).text()).toContain(post.says);
  await expectPicture(`${first.url}/wp-content/uploads/${upload}`);

  await first.wp("option", "update", "comment_previously_approved", "0");
  const newUpload = await first.wp("media", "import", "/imports/new.jpg", "--porcelain=url");
  await comment(first, id, "Written a moment before the end");
  await first.kill();
  await first.remove();

  await using second = await startSite({ image, port, env });
  const page = await (await fetch(link)).text();
  expect(page).toContain(post.says);
  expect(page).toContain("Written a moment before the end");
  await expectPicture(`${second.url}/wp-content/uploads/${upload}`);
  await expectPicture(newUpload);
  const front = await (await second.fetch("/")).text();
  expect(await second.stop()).toBe(0);

  expect((await mayfly(migrate)).stderr).toContain("--force");
  return { front, said: String(migration.all) };
}

async function comment(site: Site, post: number, text: string): Promise<void> {
  const form = { comment_post_ID: String(post), author: "A visitor", email: "visitor@example.org", comment: text };
  const response = await site.fetch("/wp-comments-post.php", { method: "POST", body: new URLSearchParams(form) });
  expect(response.status).toBe(302);
}

async function expectPicture(url: string): Promise<void> {
  const response = await fetch(url);
  expect(response.url.startsWith(minio.endpoint), `${url} led to ${response.url}`).toBe(true);
  expect(response.headers.get("content-type")).toBe("image/jpeg");
  expect(Buffer.from(await response.arrayBuffer()).equals(readFileSync(picture))).toBe(true);
}
