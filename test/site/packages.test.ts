import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { parse } from "yaml";
import { cachePath } from "../../host/cache.ts";
import { versionOf } from "../../site/headers.ts";
import { writeFiles } from "../support/archives.ts";
import { startPublishers } from "./publishers.ts";
import { failureOf, fetchSite, folderOf } from "./support.ts";

const siteOf = (yaml = "") => folderOf({ "mayfly.yaml": `name: a\n${yaml}` });
const lockText = (dir: string) => readFileSync(path.join(dir, "mayfly.lock"), "utf8");

test("what the source carries is of the version that it is locked as", async () => {
  const yaml =
    "themes: [twentytwentyfive, twentytwentyfour, twentytwentythree]\nplugins: [akismet, wordpress-importer]";
  const { parts } = await fetchSite(siteOf(yaml), "packages");
  expect([...parts.themes, ...parts.plugins]).toHaveLength(5);
  for (const theme of parts.themes) expect(versionOf("theme", theme.path)).toBe(theme.release?.version);
  for (const plugin of parts.plugins) expect(versionOf("plugin", plugin.path)).toBe(plugin.release?.version);
  expect(readFileSync(`${parts.wordpress.path}/wp-includes/version.php`, "utf8")).toContain(
    `'${parts.wordpress.version}'`,
  );
  expect(parts.driver.version).toBe("3.0.2");
});

test("a language brings its own files and no other's", async () => {
  const { parts } = await fetchSite(siteOf("plugins: [akismet]\nlanguages: [de_DE]"), "packages");
  const files = parts.languages.flatMap((part) => readdirSync(part.path).map((name) => path.join(part.folder, name)));
  expect(files).toEqual(
    expect.arrayContaining([
      "de_DE.l10n.php",
      "admin-de_DE.l10n.php",
      "admin-network-de_DE.l10n.php",
      "plugins/akismet-de_DE.l10n.php",
      "themes/twentytwentyfive-de_DE.l10n.php",
    ]),
  );
  expect(files.filter((name) => !name.includes("de_DE") || name.includes("hello"))).toEqual([]);
});

test.each([
  ["amd64", 0x3e],
  ["arm64", 0xb7],
] as const)("Litestream for %s is a program for that processor", async (architecture, elfMachine) => {
  const { parts } = await fetchSite(siteOf(), "packages", architecture);
  expect(readFileSync(parts.litestream.path).readUInt16LE(18)).toBe(elfMachine);
});

test.each([
  ["wordpress: 7.10", "line 2: The packages source has WordPress 7.1.1, not 7.10."],
  ["plugins: [akismet@5.0]", "line 2: The packages source has the plugin akismet 5.7.2, not 5.0."],
  ["plugins: [woocommerce]", "does not have the plugin woocommerce; it has only akismet, wordpress-importer."],
  ["themes: [astra]", "does not have the theme astra"],
  ["languages: [cy]", "has no language cy"],
  ["sqlite-driver: 3.0.1", "3.0.2, not 3.0.1"],
])("%s is an error, not a swap", async (yaml, expected) => {
  const failure = await failureOf(fetchSite(siteOf(yaml), "packages"));
  expect(failure).toContain(expected);
  expect(failure).toContain("--sources upstream");
});

test("the lock has a digest for each source, and one version for both", async () => {
  const cache = cachePath();
  const web = await startPublishers();
  web.release("plugin", "akismet", "9.0");
  const [dir, newer] = [siteOf(), siteOf("plugins: [akismet]")];
  await fetchSite(dir, "upstream");
  await fetchSite(newer, "upstream");
  const upstreamCache = cachePath();

  vi.stubEnv("MAYFLY_CACHE", cache);
  expect((await fetchSite(dir, "packages")).lock.changes()).toContain("wordpress now also from packages");
  expect(Object.keys(parse(lockText(dir)).downloads.wordpress)).toEqual(["version", "packages", "upstream"]);
  expect(await failureOf(fetchSite(newer, "packages"))).toContain("akismet 5.7.2, not 9.0");

  vi.stubEnv("MAYFLY_CACHE", upstreamCache);
  expect((await fetchSite(dir, "upstream")).lock.changes()).toEqual([]);
});

test.each<[string, (lock: string) => string, string]>([
  ["a changed digest", (lock) => lock.replace("sha256: b", "sha256: a"), "checksum that mayfly.lock gives"],
  ["a merge conflict", (lock) => `${lock}<<<<<<< HEAD\n`, "mayfly.lock, line"],
  ["a newer format", (lock) => lock.replace("format: 1", "format: 3"), "update Mayfly"],
  ["a version that is a path", (lock) => lock.replace("version: 7.1.1", "version: ../x"), "must be a version"],
])("a lock with %s stops the build, and stays as it is", async (_fault, spoil, expected) => {
  const dir = siteOf();
  await fetchSite(dir, "packages");
  const spoilt = spoil(lockText(dir));
  writeFiles(dir, { "mayfly.lock": spoilt });
  expect(await failureOf(fetchSite(dir, "packages"))).toContain(expected);
  expect(lockText(dir)).toBe(spoilt);
});

test("a lock that git checked out with CRLF is up to date", async () => {
  const dir = siteOf();
  await fetchSite(dir, "packages");
  writeFiles(dir, { "mayfly.lock": lockText(dir).replaceAll("\n", "\r\n") });
  expect((await fetchSite(dir, "packages")).lock.changes()).toEqual([]);
});
