import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { silentReport } from "../../host/report.ts";
import { openDatabase } from "../../host/sqlite.ts";
import { restoreCurrent } from "../../replica/restore.ts";
import { storeFromEnv } from "../../replica/store.ts";
import { hostLitestream } from "../../site/components.ts";
import { type Request, startFaultProxy } from "../support/fault-proxy.ts";
import { mayfly, onTerminal } from "../support/cli.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";
import { dumpOldSite } from "../support/old-site.ts";
import { waitFor } from "../support/wait.ts";

const example = packagePath("examples/brochure");
const [dump, uploads] = [`${example}/old-site/database.sql`, `${example}/old-site/uploads`];
const scratch = temporaryFolder();
const temporary = path.join(scratch.path, "tmp");
let minio: Minio;
let stores: Stores;

beforeAll(async () => {
  minio = await startMinio();
  mkdirSync(temporary);
});
beforeEach(async () => void (stores = await minio.stores()));
afterAll(async () => {
  await minio.stop();
  scratch[Symbol.dispose]();
});

function migrate(args: string[], env: Record<string, string> = {}) {
  const settings = { ...stores.env, SITENAME: "https://new.example", TMPDIR: temporary, ...env };
  return mayfly(["migrate", "--no-rehearse", "--from", "dump", ...args], { env: settings, cwd: scratch.path });
}

const whole = [dump, "--uploads", uploads, "--site", example];
const record = async () => JSON.parse(String(await stores.replica.read("wp/site.json")));
const everyKey = async () => [...(await stores.replica.keys()), ...(await stores.uploads.keys())];

async function restored(sql: string, prefix: string): Promise<unknown> {
  const output = path.join(scratch.path, "restored.sqlite");
  const litestream = await hostLitestream("packages", silentReport);
  await restoreCurrent({ store: storeFromEnv(stores.env, "LITESTREAM"), litestream, output });
  using db = openDatabase(output, { readonly: false });
  return db.prepare(sql.replaceAll("{}", prefix)).pluck().get();
}

test("a site moves in one command, is then refused without --force, and a cut-over sends only the changes", async () => {
  const first = await migrate(whole);
  expect(first.exitCode, `${first.stderr}`).toBe(0);
  expect(first.stdout).toMatch(/-> https:\/\/new.example\n.*URLs rewritten/);
  expect(first.stdout).toMatch(/9 files .* sent, 0 there already[^]*Next:\n {2}mayfly build-image/);
  expect(first.stdout).not.toContain("Warnings");
  const { siteUrl, current } = await record();
  expect([siteUrl, current.reason]).toEqual(["https://new.example", "migrate"]);
  const home = "SELECT option_value FROM {}options WHERE option_name = 'home'";
  expect(await restored(home, current.tablePrefix)).toBe("https://new.example");
  const picture = await fetch(`${stores.env.UPLOADS_PUBLIC_URL}/uploads/2026/04/dusk.jpg`);
  expect(picture.headers.get("content-type")).toBe("image/jpeg");
  expect(Buffer.from(await picture.arrayBuffer()).equals(readFileSync(`${uploads}/2026/04/dusk.jpg`))).toBe(true);

  const refused = await migrate(whole);
  expect(refused.exitCode).toBe(1);
  expect(refused.stderr).toMatch(/Error: .* already holds a site.*\nTry: add --force/);

  const later = path.join(scratch.path, "later");
  cpSync(uploads, later, { recursive: true });
  writeFileSync(`${later}/2026/04/dusk.jpg`, "retouched");
  await stores.uploads.write("uploads/2026/05/added-on-the-new-site.jpg", "new");
  const cutOver = JSON.parse(`${(await migrate([dump, "--uploads", later, "--force", "--json"])).stdout}`);
  expect(cutOver).toMatchObject({
    uploads: { sent: { files: 1, bytes: 9 }, replaced: 1 },
    published: { epoch: 2, previousEpoch: 1 },
    missing: { themes: ["brochure"] },
    warnings: [expect.stringMatching(/themes that you must list in mayfly.yaml.*: brochure/)],
  });
  const copy = `${cutOver.replaced.replace(`s3://${stores.replica.name}/`, "")}/uploads/2026/04/dusk.jpg`;
  expect((await stores.replica.read(copy)).equals(readFileSync(`${uploads}/2026/04/dusk.jpg`))).toBe(true);
  expect(await stores.uploads.keys()).toContain("uploads/2026/05/added-on-the-new-site.jpg");
  expect((await record()).history).toMatchObject([{ epoch: 1 }]);
});

test("a dry run shows the plan and its sizes, and writes nothing", async () => {
  const methods = new Set<string>();
  using proxy = await startFaultProxy(minio.port, ({ method }) => void methods.add(method));
  const env = { LITESTREAM_ENDPOINT: proxy.endpoint, UPLOADS_ENDPOINT: proxy.endpoint };
  const { stdout, exitCode } = await migrate([...whole, "--dry-run"], env);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/^Dry run[^]*\d+ tables, \d+ rows[^]*9 files \([\d.]+ kB\) to send/);
  expect([...methods]).toEqual(["GET"]);
});

test.each([
  ["the uploads are being sent", "/spring.jpg"],
  ["the database is being replicated", "/epochs/"],
])("Ctrl-C while %s leaves no site and no files behind, and a rerun resumes", async (_when, key) => {
  let reached = false;
  const hang = ({ method, url }: Request) =>
    method === "PUT" && url.includes(key) && (reached = true) ? "hang" : undefined;
  using proxy = await startFaultProxy(minio.port, hang);
  const running = migrate(whole, { LITESTREAM_ENDPOINT: proxy.endpoint, UPLOADS_ENDPOINT: proxy.endpoint });
  await waitFor(`a request for ${key}`, async () => reached && (await stores.uploads.keys()).length >= 8);
  running.kill("SIGINT");
  expect(await running).toMatchObject({ exitCode: 130, stderr: expect.not.stringContaining("Error") });
  expect(readdirSync(temporary)).toEqual([]);
  if (key === "/epochs/") expect(await record()).toMatchObject({ state: "released", current: null });
  else expect(await stores.replica.keys()).toEqual([]);

  const rerun = JSON.parse(`${(await migrate([...whole, "--json"])).stdout}`);
  expect(rerun).toMatchObject({
    uploads: { sent: { files: key === "/epochs/" ? 0 : 1 } },
    published: { previousEpoch: null },
  });
});

test.each<[string, () => string[], Record<string, string>, RegExp]>([
  ["a missing dump", () => ["nope.sql"], {}, /nope.sql does not exist/],
  ["the site's root given as --uploads", () => [dump, "--uploads", webRoot()], {}, /is a whole WordPress/],
  ["a SITENAME with no scheme", () => whole, { SITENAME: "example.org" }, /SITENAME is not a site's URL/],
  ["a missing bucket", () => whole, { UPLOADS_BUCKET: "absent" }, /no bucket "absent"/],
  ["wrong keys", () => whole, { UPLOADS_SECRET_ACCESS_KEY: "not-the-secret" }, /refused UPLOADS_SECRET_ACCESS_KEY/],
  ["one bucket for both stores", () => whole, { LITESTREAM_BUCKET: "a/db", UPLOADS_BUCKET: "a" }, /would be public/],
  ["a dump of two sites", () => [twoSites()], {}, /holds several sites.*a_, b_.*\nTry: give --prefix/],
  ["a dump that was cut off", () => [cutOff(), "--uploads", uploads], {}, /cut off/],
])("%s ends in a cause and something to try, with nothing written", async (_what, args, env, cause) => {
  const { stderr, exitCode } = await migrate(args(), env);
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(cause);
  expect(stderr).toMatch(/Error: [^]*\nTry: .*$/);
  expect(stderr).not.toMatch(/\n\s+at |not-the-secret/);
  expect(await everyKey()).toEqual([]);
});

/** The example's dump as a site with this prefix, and more statements. */
function dumpAs(prefix: string, more = ""): string {
  const text = readFileSync(dump, "utf8");
  const own = /CREATE TABLE `(\w+)options`/.exec(text)![1]!;
  return `${text.replaceAll(`\`${own}`, `\`${prefix}`)}\n${more}\n`;
}

test("a terminal is offered the sites of a dump that holds several, and only the chosen one moves", async () => {
  const file = path.join(scratch.path, "several.sql");
  const home = "REPLACE INTO a_options (option_name, option_value) VALUES ('home', 'https://third.example');";
  writeFileSync(file, `USE one;\n${dumpAs("a_")}${dumpAs("b_")}USE two;\n${dumpAs("a_", home)}`);
  const args = ["migrate", "--no-rehearse", "--from", "dump", file, "--site", scratch.path];
  const { running, shown } = onTerminal(args, { ...stores.env, SITENAME: "https://new.example" });
  await waitFor("the question", () => shown().includes("Type 1 to 3"));
  expect(shown()).toMatch(/3\. https:\/\/third.example, database two, prefix a_, \d+ rows of posts/);
  running.stdin.write("4\r");
  await waitFor("the question again", () => shown().split("Type 1 to 3").length > 2);
  running.stdin.write("3\r");
  expect(await running).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("https://third.example -> ") });
  expect(await restored("SELECT group_concat(name) FROM sqlite_schema WHERE name GLOB '*_options'", "")).toBe(
    "a_options",
  );
});

test("links to where the site was built are rewritten too, but not those to a public address that it had", async () => {
  const links = "http://localhost/wordpress/a http://localhost/other https://former.example/b";
  const posts = `INSERT INTO a_posts (post_title, guid, post_content) VALUES
    ('links', 'http://localhost/wordpress/?p=90', '${links}'), ('', 'https://former.example/?p=91', '');`;
  writeFileSync(`${scratch.path}/built.sql`, dumpAs("a_", posts));
  expect((await migrate(["built.sql"])).stdout).toContain("The site was once at http://localhost/wordpress, so");
  expect(await restored("SELECT post_content FROM {}posts WHERE post_title = 'links'", "a_")).toBe(
    "https://new.example/a http://localhost/other https://former.example/b",
  );
});

test("the languages of a dump's site and users go into mayfly.yaml, or are named where there is none", async () => {
  const languages = `REPLACE INTO a_options (option_name, option_value) VALUES ('WPLANG', 'ja');
    INSERT INTO a_usermeta (user_id, meta_key, meta_value) VALUES (1, 'locale', 'fr_FR'), (2, 'locale', 'en_US');`;
  writeFileSync(`${scratch.path}/ja.sql`, dumpAs("a_", languages));
  expect((await migrate(["ja.sql", "--dry-run"])).stdout).toContain("you must list in mayfly.yaml: fr_FR, ja.");

  using site = temporaryFolder();
  writeFileSync(`${site.path}/mayfly.yaml`, "name: mine # kept\n");
  expect((await migrate(["ja.sql", "--site", site.path])).exitCode).toBe(0);
  expect(readFileSync(`${site.path}/mayfly.yaml`, "utf8")).toBe("name: mine # kept\nlanguages:\n  - fr_FR\n  - ja\n");
});

test("a network by subdomain moves", async () => {
  const result = JSON.parse(`${(await migrate([await dumpOldSite("network", scratch.path), "--json"])).stdout}`);
  expect(result).toMatchObject({ database: { multisite: "subdomain" }, missing: { multisite: "subdomain" } });
  expect(await restored("SELECT group_concat(domain) FROM (SELECT * FROM {}blogs ORDER BY 1)", "wp_")).toBe(
    "new.example,north.new.example,south.new.example",
  );
});

function twoSites(): string {
  const tables = ["a_options", "a_posts", "b_options", "b_posts"].map((name) => `CREATE TABLE ${name} (id int);\n`);
  writeFileSync(`${scratch.path}/two.sql`, tables.join(""));
  return "two.sql";
}

function webRoot(): string {
  writeFileSync(path.join(scratch.path, "wp-config.php"), "<?php");
  return scratch.path;
}

function cutOff(): string {
  const text = readFileSync(dump, "latin1");
  const file = path.join(scratch.path, "cut.sql");
  writeFileSync(file, text.slice(0, text.lastIndexOf("INSERT INTO") + 60), "latin1");
  return file;
}
