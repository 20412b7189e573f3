import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { beforeEach, expect, test } from "vitest";
import { parse } from "yaml";
import { cachePath } from "../../host/cache.ts";
import { silentReport } from "../../host/report.ts";
import { driverSlug } from "../../site/catalog.ts";
import { driverFolder, hostLitestream, wordpressFolder } from "../../site/components.ts";
import { writeFiles, zipOf } from "../support/archives.ts";
import { digest, litestreamRelease, type Publishers, startPublishers, wpCliRelease } from "./publishers.ts";
import { failureOf, fetchSite, folderOf, pluginHeader } from "./support.ts";

let web: Publishers;
beforeEach(async () => void (web = await startPublishers()));

const siteOf = (yaml = "") => folderOf({ "mayfly.yaml": `name: a\n${yaml}` });
const lockText = (dir: string) => readFileSync(path.join(dir, "mayfly.lock"), "utf8");
const locked = (dir: string) => parse(lockText(dir)).downloads;
const failure = (yaml: string) => failureOf(fetchSite(siteOf(yaml), "upstream"));

test("every download is locked under its publisher's address, with both architectures of Litestream", async () => {
  web.release("plugin", "forms", "2.10");
  const dir = siteOf("plugins: [forms]");
  await fetchSite(dir, "upstream");
  expect(Object.keys(locked(dir))).toEqual([
    "litestream/amd64",
    "litestream/arm64",
    "plugin/forms",
    `plugin/${driverSlug}`,
    "wordpress",
    "wp-cli",
  ]);
  expect(locked(dir)["plugin/forms"]).toEqual({
    version: "2.10",
    upstream: {
      from: "https://downloads.wordpress.org/plugin/forms.2.10.zip",
      sha256: digest(web.routes.get("/downloads.wordpress.org/plugin/forms.2.10.zip") as Buffer),
      code: expect.stringMatching(/^[0-9a-f]{64}$/),
    },
  });
  expect(lockText(dir)).not.toContain("127.0.0.1");
});

test("a second build needs no network, and leaves the lock alone", async () => {
  web.release("plugin", "forms", "2.0");
  web.release("theme", "plain", "1.0");
  web.translation("core", "", "7.1.1", "de_DE");
  web.routes.set("/own.zip", zipOf({ "own/own.php": pluginHeader() }));
  const dir = siteOf(`themes: [plain]\nplugins: [forms, "${web.url}/own.zip"]\nlanguages: [de_DE]`);
  const first = await fetchSite(dir, "upstream");
  const { ino } = statSync(path.join(dir, "mayfly.lock"));
  web.stop();
  expect(JSON.stringify((await fetchSite(dir, "upstream")).parts)).toBe(JSON.stringify(first.parts));
  expect(statSync(path.join(dir, "mayfly.lock")).ino).toBe(ino);
});

test("the lock holds versions against newer releases, until mayfly.yaml asks for them", async () => {
  web.release("plugin", "forms", "2.0");
  web.release("plugin", "gone", "1.0");
  const dir = siteOf("plugins: [forms, gone]");
  await fetchSite(dir, "upstream");
  web.release("plugin", "forms", "3.0");
  web.wordpress("7.2");
  web.emptyCache();
  const { parts } = await fetchSite(dir, "upstream");
  expect([parts.wordpress.version, parts.plugins[0]?.release?.version]).toEqual(["7.1.1", "2.0"]);

  writeFiles(dir, { "mayfly.yaml": "name: a\nwordpress: 7.2.0\nplugins: [forms@3.0]" });
  const { lock } = await fetchSite(dir, "upstream");
  expect(lock.changes()).toEqual(["plugin/forms 2.0 -> 3.0", "plugin/gone removed", "wordpress 7.1.1 -> 7.2"]);
});

test("a download that differs from the lock stops the build, and is not kept", async () => {
  web.release("plugin", "forms", "2.0");
  const dir = siteOf("plugins: [forms]");
  await fetchSite(dir, "upstream");
  const before = lockText(dir);
  web.release("plugin", "forms", "2.0", { files: { "extra.php": "<?php" } });
  web.emptyCache();
  expect(await failureOf(fetchSite(dir, "upstream"))).toMatch(
    /line 2: The code in .*forms\.2\.0\.zip has changed since mayfly\.lock pinned it/,
  );
  expect(lockText(dir)).toBe(before);
  expect(readdirSync(cachePath(), { recursive: true }).join()).not.toContain("extra.php");
});

test.each([
  ["WordPress", "/downloads.wordpress.org/release/wordpress-7.1.1.zip"],
  ["WP-CLI", wpCliRelease],
  ["Litestream", `${litestreamRelease}/litestream-0.5.17-linux-x86_64.tar.gz`],
])("a first download of %s is held to its publisher's checksum", async (_part, route) => {
  web.routes.set(route, "something else");
  const dir = siteOf();
  expect(await failureOf(fetchSite(dir, "upstream"))).toContain("does not have the checksum that its publisher gives");
  expect(existsSync(path.join(dir, "mayfly.lock"))).toBe(false);
});

test("a damaged file in the cache is downloaded again", async () => {
  const dir = siteOf();
  writeFileSync((await fetchSite(dir, "upstream")).parts.wpCli.path, "damaged");
  expect(readFileSync((await fetchSite(dir, "upstream")).parts.wpCli.path, "utf8")).toBe("a phar");
});

test("each architecture gets its own Litestream, under the same lock", async () => {
  const dir = siteOf();
  const amd64 = await fetchSite(dir, "upstream", "amd64");
  expect(web.requests.join()).not.toContain("arm64");
  const arm64 = await fetchSite(dir, "upstream", "arm64");
  expect(readFileSync(amd64.parts.litestream.path, "utf8")).toBe("litestream for linux-x86_64");
  expect(readFileSync(arm64.parts.litestream.path, "utf8")).toBe("litestream for linux-arm64");
  expect(arm64.lock.changes()).toEqual([]);
});

test("languages come for WordPress and for what is from wordpress.org, and a gap is mentioned", async () => {
  web.release("plugin", "forms", "2.0");
  web.translation("core", "", "7.1.1", "de_DE");
  web.translation("plugin", "forms", "2.0", "de_DE");
  const { parts, report } = await fetchSite(siteOf("plugins: [forms]\nlanguages: [en_US, de_DE]"), "upstream");
  expect(parts.languages.map(({ folder, path: files }) => [folder, ...readdirSync(files)])).toEqual([
    ["", "de_DE.mo"],
    ["plugins", "forms-de_DE.mo"],
  ]);
  expect(report.said).toContain("The upstream source has no de_DE translation of twentythirty.");
});

test("a plugin that is released from its trunk is found, also on another machine", async () => {
  web.release("plugin", "small", "0.3", { fromTrunk: true });
  const dir = siteOf("plugins: [small@0.3]");
  await fetchSite(dir, "upstream");
  web.emptyCache();
  expect(readdirSync((await fetchSite(dir, "upstream")).parts.plugins[0]?.path ?? "")).toEqual(["load.php"]);
  expect(await failure("plugins: [small@0.2]")).toContain("no version 0.2 of a plugin named small");
});

test.each([
  ["wordpress: 7.10", "line 2: wordpress.org has no WordPress 7.10."],
  ["plugins: [nothing]", "line 2: wordpress.org has no plugin named nothing"],
  ["themes: [nothing@1.0]", "line 2: wordpress.org has no theme named nothing"],
  ["languages: [xx_XX]", "line 2: The upstream source has no language xx_XX"],
])("%s is reported as missing", async (yaml, expected) => {
  expect(await failure(yaml)).toContain(expected);
});

test("a URL's password and licence key reach its server, and neither the lock nor the terminal", async () => {
  const zip = zipOf({ "paid/paid.php": pluginHeader() });
  web.routes.set("/get?key=licence-1234", ({ headers }, response) => {
    const allowed = headers.authorization === `Basic ${btoa("me:pass@word%")}`;
    response.writeHead(allowed ? 302 : 401, { location: "/paid.zip" }).end();
  });
  web.routes.set("/paid.zip", zip);
  const url = `${web.url.replace("//", "//me:pass%40word%@")}/get?key=licence-1234`;
  const dir = siteOf(`plugins: ["${url}"]`);
  const { parts, report } = await fetchSite(dir, "upstream");
  expect(parts.plugins[0]?.name).toBe("paid");
  const refused = await failure(`plugins: ["${url.replace("me:", "you:")}"]`);
  expect(refused).toContain("/get responded with HTTP 401");
  expect([lockText(dir), ...report.said, refused].join()).not.toMatch(/licence-1234|pass(@|%40)word/);
});

test("a login page, a broken connection, a busy server and no server each get their own words", async () => {
  web.routes.set("/page.zip", "<html>Log in</html>");
  web.routes.set("/busy.zip", (_request, response) => void response.writeHead(503).end());
  web.routes.set("/cut.zip", (_request, response) => {
    response.writeHead(200, { "content-length": 1000 }).write("PK", () => response.destroy());
  });
  expect(await failure(`plugins: ["${web.url}/page.zip"]`)).toContain("page.zip is not a zip or tar archive");
  expect(await failure(`plugins: ["${web.url}/busy.zip"]`)).toMatch(/responded with HTTP 503.*\nTry: try again later/);
  expect(await failure(`plugins: ["${web.url}/cut.zip"]`)).toContain("cut.zip could not be downloaded");
  web.routes.set("/api.wordpress.org/core/version-check/1.7/?locale=en_US", "<html>");
  expect(await failure("")).toContain("did not respond with the JSON that was expected");
  web.stop();
  expect(await failure("")).toMatch(/could not be downloaded.*\nTry: .*--sources packages/);
  expect(readdirSync(cachePath("downloads")).filter((name) => name.startsWith("."))).toEqual([]);
});

test("a build with another version of the driver says that the fixes do not know it", async () => {
  web.release("plugin", driverSlug, "3.1.0", { files: { "db.copy": "<?php" } });
  const warnings = async (yaml: string) =>
    (await fetchSite(siteOf(yaml), "upstream")).report.said.filter((line) => line.startsWith("Warning"));
  expect(await warnings("")).toEqual([]);
  expect(await warnings("sqlite-driver: 3.1.0")).toEqual([
    expect.stringMatching(/version 3\.1\.0 .* know only 3\.0\.2/),
  ]);
});

test("Mayfly's own parts come with no site, and only once", async () => {
  const fetchAll = () =>
    Promise.all([driverFolder, wordpressFolder, hostLitestream].map((get) => get("upstream", silentReport)));
  const [driver = "", wordpress = "", litestream = ""] = await fetchAll();
  expect([existsSync(`${driver}/db.copy`), existsSync(`${wordpress}/index.php`)]).toEqual([true, true]);
  expect(statSync(litestream).mode & 0o100).toBeTruthy();
  web.stop();
  expect(await fetchAll()).toEqual([driver, wordpress, litestream]);
});
