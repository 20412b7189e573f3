// One stack, taken through a working day. Starting one for each test would take too long, so they run in order.
import { readFileSync, renameSync } from "node:fs";
import { once } from "node:events";
import { createServer } from "node:net";
import path from "node:path";
import Database from "better-sqlite3";
import { afterAll, beforeAll, expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { isFree } from "../../host/ports.ts";
import type { Running } from "../../local/up.ts";
import { logIn, startBrowser } from "../support/browser.ts";
import { testEngine } from "../support/engine.ts";
import { inbox } from "../support/mailpit.ts";
import { testImage } from "../support/site.ts";
import { type Repository, repository, text } from "./support.ts";

let site: Repository;
let running: Running;
let mediaUrl: string;
const picture = packagePath("examples/brochure/old-site/uploads/2026/04/dusk-150x150.jpg");

beforeAll(async () => {
  await testImage();
  site = await repository();
  site.write(".env", "LITESTREAM_BUCKET=production\nCOMPOSE_PROFILES=redis\n");
  site.write("imports/dusk.jpg", readFileSync(picture));
  site.override({ volumes: ["./imports:/imports:ro"] });
});
afterAll(() => site?.[Symbol.asyncDispose]());

async function containers(): Promise<string[]> {
  const filter = `label=com.docker.compose.project=${running.project}`;
  return (await (await testEngine()).run(["ps", "-aq", "--filter", filter], { lines: true })).stdout;
}

test("a busy port is named, with one that is free, and nothing is started", async () => {
  const other = createServer().listen(site.port + 1, "127.0.0.1");
  await once(other, "listening");
  const { exitCode, stderr } = await site.mayfly(["dev", "--port", String(site.port)]);
  await once(other.close(), "close");
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(
    new RegExp(`^Error: Port ${site.port + 1}, which is for MinIO, is in use.*\nTry: add --port \\d+,.*$`),
  );
  expect((await site.mayfly(["dev", "wp", "cli", "version"])).stderr).toContain("site is not running");
}, 60_000);

test("up installs a site, and the login that it prints works", async () => {
  running = await site.up();
  expect(await text(site.url)).toContain("plain-theme");
  await using browser = await startBrowser();
  const page = await browser.newPage();
  await logIn(page, site.url, running.login!);
  expect(await page.title()).toContain("Dashboard");
}, 900_000);

test("every port is on loopback, and the repository's .env is not read", async () => {
  const inspected = JSON.parse((await (await testEngine()).run(["inspect", ...(await containers())])).stdout);
  const bindings = inspected.flatMap((each: { HostConfig: { PortBindings: object } }) =>
    // A port that an image exposes and the stack does not publish is null.
    Object.values(each.HostConfig.PortBindings).flatMap((published) => published ?? []),
  );
  expect(inspected).toHaveLength(3);
  expect(bindings.map(({ HostIp }: { HostIp: string }) => HostIp)).toEqual(Array(4).fill("127.0.0.1"));
  expect(await text(running.urls.console)).toContain("<html");
});

test("an edit to PHP or CSS shows on the next request, even from an editor that replaces the file", async () => {
  const index = path.join(site.dir, "themes/plain/index.php");
  await text(site.url);
  site.write("themes/plain/draft", readFileSync(index, "utf8").replace("plain-theme", "edited-theme"));
  renameSync(path.join(site.dir, "themes/plain/draft"), index);
  expect(await text(site.url)).toContain("edited-theme");
  site.write("themes/plain/new.css", "p { color: teal }");
  expect(await text(`${site.url}/wp-content/themes/plain/new.css`)).toBe("p { color: teal }");
});

test("an upload, from a folder that the override file mounts, is public; the replica is not", async () => {
  mediaUrl = await site.dev("wp", "media", "import", "/imports/dusk.jpg", "--porcelain=url");
  expect(Buffer.from(await (await fetch(mediaUrl)).arrayBuffer())).toEqual(readFileSync(picture));
  expect((await fetch(`${running.urls.store}/litestream/wp/site.json`)).status).toBe(403);
  expect((await fetch(`${running.urls.store}/uploads/`)).status).toBe(403);
});

test("mail lands in Mailpit, even when a plugin names another server", async () => {
  const plugin = `add_action('phpmailer_init', function ($mailer) { $mailer->Host = '127.0.0.1'; $mailer->Port = 1; });`;
  await site.dev("wp", "eval", `${plugin} wp_mail('friend@example.org', 'Caught', 'Hello');`);
  expect((await inbox(running.urls.mail).waitForMail("Caught")).To[0]?.Address).toBe("friend@example.org");
});

test("db runs MySQL's SQL, from an argument or standard input, and stops at an error", async () => {
  const set = (value: string) => `UPDATE wp_options SET option_value = '${value}' WHERE option_name = 'blogname';\n`;
  const { exitCode, stderr } = await site.mayfly(
    ["dev", "db"],
    `${set("One; two")}SELECT * FROM nothing;\n${set("No")}`,
  );
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/^OK, 1 row\nError: .*nothing.*$/);
  const query = "-- a comment\nSELECT CONCAT(option_value, '!') AS name FROM wp_options WHERE option_name = 'blogname'";
  expect(await site.dev("db", "--", query)).toBe("name\nOne; two!");
});

test("db --out writes a copy with the latest write, and replaces no file unasked", async () => {
  await site.dev("db", "--out", "copy.sqlite");
  const copy = new Database(path.join(site.dir, "copy.sqlite"));
  const name = copy.prepare("SELECT option_value FROM wp_options WHERE option_name = 'blogname'").pluck().get();
  copy.close();
  expect(name).toBe("One; two");
  expect((await site.mayfly(["dev", "db", "--out", "copy.sqlite"])).stderr).toContain("copy.sqlite exists");
});

test("logs shows the site's requests, and lists the services when given another", async () => {
  await fetch(`${site.url}/seen-in-the-log`);
  expect(await site.dev("logs")).toContain("seen-in-the-log");
  expect((await site.mayfly(["dev", "logs", "mysql"])).stderr).toContain("Try: one of mailpit, minio, site.");
});

test("down frees the ports, even with mayfly.yaml broken, and up brings back the data on the same ones", async () => {
  const yaml = readFileSync(path.join(site.dir, "mayfly.yaml"));
  site.write("mayfly.yaml", "name: [");
  await site.dev("down");
  expect(await containers()).toEqual([]);
  expect(await isFree(site.port)).toBe(true);

  site.write("mayfly.yaml", yaml);
  expect(await site.dev()).toContain(`${site.url}/wp-admin/ as admin, with the password ${running.login?.password}`);
  expect(await text(site.url)).toContain("One; two");
  expect((await fetch(mediaUrl)).status).toBe(200);
  expect(await inbox(running.urls.mail).messages()).not.toEqual([]);
});

test("a site that cannot start is reported with its log", async () => {
  site.override({ environment: { LITESTREAM_BUCKET: "not-there" } });
  const { exitCode, stderr } = await site.mayfly(["dev"]);
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/Error: The site container stopped as it started\. Its log ends:\n.*not-there/s);
});

test("reset deletes the data, but only with --force", async () => {
  const volumes = async () => JSON.parse(await site.dev("reset", "--dry-run", "--json")).volumes;
  expect((await site.mayfly(["dev", "reset"])).stderr).toContain("Try: add --force");
  expect(await volumes()).toContain(`${running.project}_minio`);
  await site.dev("reset", "--force");
  expect(await volumes()).toEqual([]);
  expect(await containers()).toEqual([]);
});
