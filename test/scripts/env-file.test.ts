import path from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { historyIn, post } from "../operate/support.ts";
import { folderOf } from "../site/support.ts";
import { mayfly } from "../support/cli.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";

let minio: Minio;
let parent: string;
/** The shop has been served, and the blog's buckets are empty. */
let shop: Stores;
let blog: Stores;

const envText = ({ env }: Stores) => Object.entries(env).reduce((text, pair) => `${text}${pair.join("=")}\n`, "");

async function run(line: string, folder = ".", env = {}) {
  const { stdout, stderr, exitCode } = await mayfly(line.split(" "), { cwd: path.join(parent, folder), env });
  return { stdout: String(stdout), stderr: String(stderr), exitCode };
}

beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio.stop());

beforeEach(async () => {
  [shop, blog] = [await minio.stores(), await minio.stores()];
  using history = historyIn(shop);
  await history.own(1, post("first"));
  parent = folderOf({
    "shop/mayfly.yaml": "name: shop\n",
    "shop/.env": envText(shop),
    "blog/mayfly.yaml": "name: blog\n",
    "blog/.env": envText(blog),
    "other/.env": envText(shop),
  });
});

test.each(["status", "history", "verify", "restore --at now --dry-run", "restore --at now --to copy.sqlite"])(
  "%s finds the site's .env, and says so apart from its result",
  async (line) => {
    const { stdout, stderr, exitCode } = await run(`${line} --json`, "shop");
    expect([exitCode, stderr]).toEqual([0, expect.stringContaining("Using the settings in .env.")]);
    expect(JSON.parse(stdout)).not.toHaveProperty("error");
  },
);

test.each(["export out.sql", "doctor", "verify --against nonsense"])("%s finds it through --site", async (line) => {
  const { stdout, stderr } = await run(`${line} --site shop`, ".");
  expect(stderr).toContain("Using the settings in shop/.env.");
  expect(stdout + stderr).not.toMatch(/BUCKET is not set|name the site's env file/);
});

test("the shell's settings win, and are not completed from .env", async () => {
  const whole = await run("status --json", "blog", shop.env);
  expect(JSON.parse(whole.stdout)).toMatchObject({ owner: { host: "web-1" } });
  expect(whole.stderr).toMatch(/Using the shell's settings, since it sets LITESTREAM_\w+, and not \.env/);
  const part = await run("status", "shop", { LITESTREAM_BUCKET: shop.replica.name });
  expect(part.stderr).toMatch(/Error: LITESTREAM_\w+ is not set/);
});

test("a file that is named wins, without a word", async () => {
  const { stdout, stderr } = await run("status --json --env-file ../shop/.env", "blog");
  expect([JSON.parse(stdout).owner.host, stderr]).toEqual(["web-1", ""]);
});

test("a .env outside a site's repository is some other program's", async () => {
  expect((await run("status", "other")).stderr).toMatch(/^Error: LITESTREAM_BUCKET is not set/);
  expect((await run("status --site other")).stderr).toMatch(/^Error: other is not a site's repository/);
});

test.each([
  "restore --at now --force",
  "buckets",
  "copy --to ../blog/.env --force",
  "migrate --from dump mayfly.yaml --force",
  "manifest compose",
])("%s reads no .env that it was not given", async (line) => {
  const before = [await shop.replica.keys(""), []];
  const { stderr, exitCode } = await run(line, "shop");
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^Error: .*--env-file/ms)]);
  expect([await shop.replica.keys(""), await blog.replica.keys("")]).toEqual(before);
});

test("--site does not lead a restore to the site of the shell, or of the current folder", async () => {
  const before = await shop.replica.keys("");
  const ofShell = await run("restore --at now --force --site blog", ".", shop.env);
  expect(ofShell.stderr).toMatch(/^Error: .*\nTry: add --env-file blog\/\.env/);
  const ofFolder = await run("restore --at now --force --site ../blog --env-file .env", "shop");
  expect(ofFolder.stderr).toMatch(/^Error: --site is \.\.\/blog, but \.env is in another site's repository/);
  expect(await shop.replica.keys("")).toEqual(before);
  expect((await run("buckets --dry-run --site blog --env-file blog/.env")).stderr).not.toContain("Error");
});

test("init takes its folder from --site, and refuses two", async () => {
  expect((await run("init one --site two")).stderr).toMatch(/^Error: .*two folders/);
  expect((await run("init --upgrade --site other")).stderr).toMatch(/^Error: .*other/);
});
