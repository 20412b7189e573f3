import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { cachePath } from "../../host/cache.ts";
import { silentReport } from "../../host/report.ts";
import { codeDigest, codeFiles, isCode } from "../../site/code-digest.ts";
import { packagesCatalog } from "../../site/from-packages.ts";
import { type Files, writeFiles, zipOf } from "../support/archives.ts";
import { digest, type Publishers, startPublishers } from "./publishers.ts";
import { failureOf, fetchSite, folderOf, pluginHeader } from "./support.ts";

const machineCache = cachePath();
let web: Publishers;
beforeEach(async () => void (web = await startPublishers()));

const lockText = (dir: string) => readFileSync(path.join(dir, "mayfly.lock"), "utf8");
const first = { "readme.txt": "Tested up to: 7.0", "form.js": "send()" };
const publish = (files: Files, options = {}) => web.release("plugin", "forms", "2.0", { files, ...options });

async function pinnedSite(yaml: string) {
  const dir = folderOf({ "mayfly.yaml": `name: a\n${yaml}` });
  await fetchSite(dir, "upstream");
  return dir;
}

/** Makes a lock what the first release wrote. */
function toFormat1(dir: string): string {
  const text = lockText(dir)
    .replace("format: 2", "format: 1")
    .replace(/^ +code: .*\n/gm, "");
  writeFiles(dir, { "mayfly.lock": text });
  return text;
}

/** As wordpress.org lists them after building each of these in turn. */
function listChecksums(...builds: Record<string, string>[]): void {
  const all = builds.flatMap((files) => Object.entries({ "load.php": pluginHeader("2.0"), ...files }));
  const files = all.map(([name]) => {
    const sums = [...new Set(all.filter(([other]) => other === name).map(([, text]) => digest(text)))];
    return [name, { sha256: sums.length === 1 ? sums[0] : sums }];
  });
  const list = JSON.stringify({ files: Object.fromEntries(files) });
  web.routes.set("/downloads.wordpress.org/plugin-checksums/forms/2.0.json", list);
}

test.each([
  ["a tag", {}],
  ["its trunk", { fromTrunk: true }],
])("a plugin that is built again from %s with a new readme passes the lock, then offline", async (_from, options) => {
  publish(first, options);
  const dir = await pinnedSite("plugins: [forms]");
  const before = lockText(dir);
  expect(parse(before).format).toBe(2);
  publish({ "screenshot-1.png": "new", "form.js": "send()", "readme.txt": "Tested up to: 7.2" }, options);
  web.emptyCache();
  const { parts, lock } = await fetchSite(dir, "upstream");
  expect(readFileSync(`${parts.plugins[0]?.path}/readme.txt`, "utf8")).toBe("Tested up to: 7.2");
  expect([lock.changes(), lockText(dir)]).toEqual([[], before]);
  web.stop();
  expect((await fetchSite(dir, "upstream")).parts.plugins[0]?.path).toBe(parts.plugins[0]?.path);

  writeFiles(dir, { "mayfly.lock": before.replace(/code: \w+/, `code: ${digest("other code")}`) });
  expect(await failureOf(fetchSite(dir, "upstream"))).toContain("forms");
});

test.each<[string, Files]>([
  ["changed", { ...first, "form.js": "steal()" }],
  ["renamed", { "other.js": "send()" }],
  ["removed", {}],
  ["added as a readme", { ...first, "readme.php": "<?php" }],
  ["added as a translation", { ...first, "de_DE.l10n.php": "<?php return [system('id')];" }],
])("code that was %s stops the build", async (_how, files) => {
  publish(first);
  const dir = await pinnedSite("plugins: [forms]");
  publish(files);
  web.emptyCache();
  expect(await failureOf(fetchSite(dir, "upstream"))).toMatch(/The code in .*forms\.2\.0\.zip has changed/);
});

test("a version that its successor has replaced on the trunk is named, with the way on", async () => {
  publish(first, { fromTrunk: true });
  const dir = await pinnedSite("plugins: [forms]");
  web.release("plugin", "forms", "2.1", { fromTrunk: true });
  web.emptyCache();
  expect(await failureOf(fetchSite(dir, "upstream"))).toMatch(/version 2\.0 with 2\.1\.\nTry: run mayfly update forms/);
});

test("a zip at a URL may be packed again, and a PHP file is held to its bytes", async () => {
  const files = { "own/own.php": pluginHeader() };
  web.routes.set("/get.php", zipOf(files)).set("/one.php", pluginHeader());
  const dir = await pinnedSite(`plugins: ["${web.url}/get.php", "${web.url}/one.php"]`);
  web.routes.set("/get.php", zipOf(files, { compress: false }));
  web.emptyCache();
  const { parts, report } = await fetchSite(dir, "upstream");
  expect(parts.plugins.map(({ name }) => name)).toEqual(["own", "one.php"]);
  expect(report.said.join()).toContain("repacked");
  web.routes.set("/one.php", pluginHeader("2.0"));
  web.emptyCache();
  expect(await failureOf(fetchSite(dir, "upstream"))).toContain("one.php does not have the checksum");
});

test.each([1, 2])(
  "under a lock of format %i, a language pack may change its words and gain no code",
  async (format) => {
    web.wordpress("7.2");
    web.translation("core", "", "7.2", "de_DE");
    const dir = await pinnedSite("languages: [de_DE]");
    const rebuilt = (php: string) => {
      if (format === 1) toFormat1(dir);
      const pack = zipOf({ "de_DE.mo": "better", "de_DE.l10n.php": php, [`de_DE-${digest("", "md5")}.json`]: "{}" });
      web.routes.set("/downloads.wordpress.org/translation/core/0.9/de_DE.zip", pack);
      web.emptyCache();
      return fetchSite(dir, "upstream");
    };
    const { parts, lock } = await rebuilt(
      String.raw`<?php return ['domain'=>NULL,'messages'=>['It\'s'=>'a' . "\0" . 'b()']];`,
    );
    expect([readFileSync(`${parts.languages[0]?.path}/de_DE.mo`, "utf8"), lock.changes()]).toEqual(["better", []]);
    expect(await failureOf(rebuilt("<?php return ['a'=>`id`];"))).toContain("de_DE.zip has changed");
  },
);

test.each([
  ["a.l10n.php", String.raw`<?php return ['a\\'=>phpinfo(),'b'];`],
  ["a.l10n.php", '<?php return ["{${phpinfo()}}"];'],
  ["a.l10n.php", "<?php return [include 'b.mo'];"],
  ["a.l10n.php", "<?php return []; ?><?php exit;"],
  [`a-${"0".repeat(32)}.json`, "alert(1)"],
  ["block.json", "{}"],
])("%s with %s is code", (name, text) => {
  expect(isCode(name, Buffer.from(text))).toBe(true);
});

test("wordpress.org's real translations have no code", async () => {
  vi.stubEnv("MAYFLY_CACHE", machineCache);
  const artifact = packagesCatalog(silentReport).translation("core", "wordpress", "", "ja");
  const folder = await artifact.open((await artifact.pin())!);
  expect(readdirSync(folder)).toContain("ja.l10n.php");
  expect([...codeFiles(folder).keys()]).toEqual([]);
});

test("the digest of the code is the one that locks have", () => {
  const files = codeFiles(folderOf({ "a/b.php": "b", "a/README.md": "", "a/B/c.js": "c" }));
  expect(codeDigest(files)).toBe(digest(`[[["a/B/c.js","${digest("c")}"],["a/b.php","${digest("b")}"]]]`));
});

test("a lock of format 1 is up to date, and is upgraded from the cache though the zip has been replaced", async () => {
  publish(first);
  const dir = await pinnedSite("plugins: [forms]");
  const upgraded = lockText(dir);
  toFormat1(dir);
  publish({ "form.js": "steal()" });
  const { lock } = await fetchSite(dir, "upstream");
  expect([lock.changes(), lock.isUpgraded, lockText(dir)]).toEqual([[], true, upgraded]);
});

test("with no cache, a lock of format 1 takes a rebuilt zip if wordpress.org's checksums show the same code", async () => {
  publish(first);
  const dir = await pinnedSite("plugins: [forms]");
  const upgraded = lockText(dir);
  toFormat1(dir);
  const second = { ...first, "readme.txt": "Tested up to: 7.2" };
  publish(second);
  listChecksums(first, second);
  web.emptyCache();
  const { lock, report } = await fetchSite(dir, "upstream");
  expect([lock.changes(), lockText(dir)]).toEqual([[], upgraded]);
  expect(report.said.join()).toMatch(/Warning: mayfly\.lock has only the bytes of an earlier zip of forms 2\.0/);
});

test.each<[string, Record<string, string>, Record<string, string>[]]>([
  ["a changed file", { "form.js": "steal()" }, [first, { "form.js": "steal()" }]],
  ["a removed file", {}, [first, {}]],
  ["a file that they lack", { ...first, "more.php": "<?php" }, [first]],
  ["nothing", { "form.js": "send()" }, []],
])("and refuses it, with the ways on, if they show %s", async (_what, files, builds) => {
  publish(first);
  const dir = await pinnedSite("plugins: [forms]");
  const before = toFormat1(dir);
  publish(files);
  if (builds.length > 0) listChecksums(...builds);
  web.emptyCache();
  expect(await failureOf(fetchSite(dir, "upstream"))).toMatch(/from an earlier Mayfly.*\nTry: .*its cache has/);
  expect(lockText(dir)).toBe(before);
});
