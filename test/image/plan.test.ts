import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { imageMetadata, warnOfSecrets } from "../../image/metadata.ts";
import { identityOf, writeLayer } from "../../image/layer.ts";
import { planLayers } from "../../image/plan.ts";
import { failureOf, fetchSite, folderOf, pluginHeader, themeHeader } from "../site/support.ts";
import { writeFiles, zipOf } from "../support/archives.ts";

function siteOf(yaml: string, files: Record<string, string | Buffer> = {}): string {
  return folderOf({ "mayfly.yaml": `name: a\n${yaml}`, "themes/a/style.css": themeHeader(), ...files });
}

/** Plans a site's image, and writes out the layers that are the site's own. */
async function plan(dir: string) {
  const { site, parts, report } = await fetchSite(dir, "packages");
  const { layers, last } = planLayers(site, parts, report);
  const own = [...layers, last].filter(({ stage }) => stage !== "core" && stage !== "runtime");
  const root = path.join(folderOf(), "root");
  for (const layer of own) writeLayer(layer, root, report);
  const files = (readdirSync(root, { recursive: true }) as string[])
    .filter((name) => lstatSync(path.join(root, name)).isFile())
    .map((name) => name.replace("srv/site/", ""))
    .sort();
  return { site, parts, report, own, root, files };
}

test("everything that mayfly.yaml names goes to its place", async () => {
  const yaml = `
themes: [./themes/a, {from: ./b-main.zip, slug: b}]
plugins: [./plugins/c/, ./flat.zip, ./one.php]
mu-plugins: [./tweaks.php, ./library]
languages: [./languages]
drop-ins: [./maintenance.php]
files: [./robots.txt, {from: ./public, to: /}, {from: ./robots.txt, to: old/}, {from: ./robots.txt, to: humans.txt}]
apache: ./apache.conf`;
  const { files, root, site, parts } = await plan(
    siteOf(yaml, {
      "b-main.zip": zipOf({ "b-main/style.css": themeHeader(), "__MACOSX/b-main/._style.css": "" }),
      "plugins/c/main.php": pluginHeader(),
      "flat.zip": zipOf({ "flat.php": pluginHeader(), "lib/x.php": "" }),
      "one.php": pluginHeader(),
      "tweaks.php": "<?php",
      "library/x.php": "<?php",
      "languages/plugins/c-cy.mo": "",
      "maintenance.php": "<?php",
      "robots.txt": "",
      "public/.well-known/security.txt": "",
      "apache.conf": "\uFEFFRedirect /a /b\r\n",
    }),
  );
  expect(files).toEqual([
    ".well-known/security.txt",
    "humans.txt",
    "old/robots.txt",
    "opt/mayfly/site/apache.conf",
    "robots.txt",
    "wp-content/languages/plugins/c-cy.mo",
    "wp-content/maintenance.php",
    "wp-content/mu-plugins/library/x.php",
    "wp-content/mu-plugins/tweaks.php",
    "wp-content/plugins/c/main.php",
    "wp-content/plugins/flat/flat.php",
    "wp-content/plugins/flat/lib/x.php",
    "wp-content/plugins/one.php",
    "wp-content/themes/a/style.css",
    "wp-content/themes/b/style.css",
  ]);
  expect(readFileSync(`${root}/opt/mayfly/site/apache.conf`, "utf8")).toBe("Redirect /a /b\n");
  expect(imageMetadata(site, parts)).toMatchObject({
    themes: ["a", "b"],
    plugins: ["c", "flat", "one"],
    languages: [],
  });
});

test("writable paths become links, a known plugin's too, and what the build has for them is set aside", async () => {
  const yaml = String.raw`
themes: [./themes/a]
plugins: [./ewww-image-optimizer, ./p.zip]
files: [{from: ./gallery, to: wp-content/gallery}]
constants: {OWN: 1}
writable: ['\wp-content\gallery\', wp-content/gallery/inner, llms.txt, ./v1.2, a.d/, wp-content/plugins/p/cache]`;
  const plugin = { "p/p.php": pluginHeader(), "p/cache/index.php": "<?php // Silence", "p/cache/a.css": "" };
  const own = { "ewww-image-optimizer/e.php": pluginHeader(), "gallery/a.jpg": "", "gallery/code.php": "<?php" };
  const { files, root, site, parts, report } = await plan(siteOf(yaml, { ...own, "p.zip": zipOf(plugin) }));
  expect(files).toEqual([
    "opt/mayfly/site/writable/wp-content/gallery/a.jpg",
    "opt/mayfly/site/writable/wp-content/plugins/p/cache/a.css",
    "wp-content/plugins/ewww-image-optimizer/e.php",
    "wp-content/plugins/p/p.php",
    "wp-content/themes/a/style.css",
  ]);
  expect(report.said.join()).toContain("wp-content/gallery/code.php was left out");
  expect(readlinkSync(`${root}/srv/site/wp-content/gallery`)).toBe("/var/lib/mayfly/run/writable/wp-content/gallery");
  const { writable, constants } = imageMetadata(site, parts);
  expect(constants).toEqual({ OWN: 1, EWWW_IMAGE_OPTIMIZER_SKIP_BUNDLE: true });
  expect(writable.map(({ path: name, keep, isFile }) => `${name}${isFile ? "" : "/"}${keep ? "" : " unkept"}`)).toEqual(
    [
      ...["a.d/", "llms.txt", "v1.2/", "wp-content/ewww/ unkept"],
      ...["wp-content/gallery/", "wp-content/gallery/inner/", "wp-content/plugins/p/cache/"],
    ],
  );

  const withCode = { ...own, "p.zip": zipOf({ ...plugin, "p/cache/engine.php": "<?php" }) };
  expect(await failureOf(plan(siteOf(yaml, withCode)))).toContain(
    "holds the code wp-content/plugins/p/cache/engine.php",
  );
});

test("what may be secret stays out, from folders, zips and links alike, and the build says so", async () => {
  const key = "-----BEGIN PRIVATE KEY-----\n";
  const dir = siteOf("themes: [./themes/a]\nplugins: [./p.zip]", {
    ".env": "A=1",
    ".git/config": "",
    "themes/a/.env": "A=1",
    "themes/a/sub/.ENV.production": "A=1",
    "themes/a/.git/config": "",
    "themes/a/deploy.pem": key,
    "themes/a/auth.json": '{"http-basic": {}}',
    "themes/a/lottie/auth.json": '{"layers": []}',
    "themes/a/wp-config.php.bak": "<?php define( 'DB_PASSWORD', 'x' );",
    "themes/a/views/wp-config.php": "<?php echo 'Add this to wp-config.php';",
    "themes/a/node_modules/x/index.js": "",
    "themes/a/cacert.pem": "-----BEGIN CERTIFICATE-----\n",
    "themes/a/dist/.vite/manifest.json": "{}",
    "p.zip": zipOf({ "p/p.php": pluginHeader(), "p/.env": "A=1", "p/.git/HEAD": "" }),
  });
  symlinkSync("../../.env", `${dir}/themes/a/settings.txt`);
  symlinkSync("../../.git/config", `${dir}/themes/a/remote.txt`);
  const { files, report } = await plan(dir);
  expect(files.map((name) => name.replace("wp-content/", ""))).toEqual([
    "plugins/p/p.php",
    "themes/a/cacert.pem",
    "themes/a/dist/.vite/manifest.json",
    "themes/a/lottie/auth.json",
    "themes/a/style.css",
    "themes/a/views/wp-config.php",
  ]);
  expect(report.said).toContain(
    "Left out of themes/a: .env, auth.json, deploy.pem, node_modules, remote.txt, settings.txt, sub/.ENV.production, wp-config.php.bak",
  );
  expect(report.said).toContain("Left out of p: .env");
});

test("a link within the repository is followed; one that leaves it, dangles or loops is refused", async () => {
  const linked = (target: string) => {
    const dir = siteOf("themes: [./themes/a]", { "shared/x.css": "" });
    symlinkSync(target, `${dir}/themes/a/link`);
    return plan(dir);
  };
  expect((await linked("../../shared")).files).toContain("wp-content/themes/a/link/x.css");
  expect(await failureOf(linked(folderOf({ private: "" })))).toContain("outside the site's repository");
  expect(await failureOf(linked("nothing"))).toContain("does not exist");
  expect(await failureOf(linked("."))).toContain("a folder that holds it");
});

test("files are readable by all, whatever the umask and their own modes", async () => {
  const dir = siteOf("themes: [./themes/a]", { "themes/a/run.sh": "" });
  chmodSync(`${dir}/themes/a/style.css`, 0o600);
  chmodSync(`${dir}/themes/a/run.sh`, 0o700);
  const umask = process.umask(0o077);
  const { root } = await plan(dir).finally(() => process.umask(umask));
  const modeOf = (name: string) => statSync(`${root}/srv/site/wp-content/themes/${name}`).mode & 0o7777;
  expect(["a", "a/style.css", "a/run.sh"].map(modeOf)).toEqual([0o755, 0o644, 0o755]);
});

test("editing a child theme changes the last layer alone, and touching a file changes none", async () => {
  const dir = siteOf("themes: [./themes/a, ./child]\nplugins: [akismet, ./p.php]", {
    "child/style.css": themeHeader("Template: a"),
    "p.php": pluginHeader(),
  });
  const identities = async () => (await plan(dir)).own.map((layer) => [layer.stage, JSON.stringify(identityOf(layer))]);
  const before = await identities();
  utimesSync(`${dir}/p.php`, 1, 1);
  writeFiles(dir, { "child/style.css": themeHeader("Template: a\n") });
  const after = await identities();
  expect(after.map(([stage, identity], index) => [stage, identity === before[index]?.[1]])).toEqual([
    ["downloads", true],
    ["code", true],
    ["theme", true],
    ["site", false],
  ]);
});

test("a layer that took a download whole is not reused where secrets must be left out of it", async () => {
  const dir = siteOf("plugins: [./p.zip]", { "p.zip": zipOf({ "p.php": pluginHeader(), ".env": "KEY=1" }) });
  const { site, parts, report } = await fetchSite(dir, "packages");
  const published = parts.plugins.map((part) => ({ ...part, release: { slug: "p", version: "1" } }));
  const [own, whole] = [parts.plugins, published].map((plugins) =>
    identityOf(planLayers(site, { ...parts, plugins }, report).layers.find(({ stage }) => stage === "downloads")!),
  );
  expect(own).not.toEqual(whole);
});

test.each<[string, Record<string, string | Buffer>, string]>([
  ["themes: [./themes/b]", {}, "line 2: ./themes/b does not exist."],
  ["themes: [./themes/A]", {}, "on disk it is a."],
  ["themes: [./themes]", {}, "themes is not a theme: it has no style.css"],
  ["themes: [./themes/a, ./themes/a]", {}, "a is listed twice"],
  ["themes: [./c]", { "c/style.css": themeHeader("Template: astra") }, "child of the theme astra, which is not listed"],
  ["themes: [./t.zip]", { "t.zip": zipOf({ "../x": "" }) }, "line 2: ./t.zip holds a path that leaves its folder"],
  ["plugins: [./themes/a]", {}, "a is not a plugin"],
  ["plugins: [sqlite-database-integration]", {}, "has the SQLite driver already"],
  ["sqlite-driver: ./themes/a", {}, "a is not the SQLite driver"],
  ["drop-ins: [./db.php]", { "db.php": "" }, "the SQLite driver's drop-in"],
  ["drop-ins: [./cache.php]", { "cache.php": "" }, "no drop-in named cache.php"],
  ["files: [./wp-login.php]", { "wp-login.php": "" }, "line 2: the image already has wp-login.php"],
  ["files: [{from: ./x, to: wp-content/db.php}]", { x: "" }, "already has wp-content/db.php"],
  ["files: [{from: ./x, to: wp-config.php}]", { x: "" }, "already has wp-config.php"],
  ["files: [./x, {from: ./x, to: x/y}]", { x: "" }, "x is a file"],
  ["files: [{from: ./x, to: index.php/y}]", { x: "" }, "index.php is a file"],
  ["files: [{from: ./x, to: x/y}, ./x]", { x: "" }, "already has x"],
  ["files: [./.htaccess]", { ".htaccess": "" }, "under `apache`"],
  ["files: [./.env]", { ".env": "" }, ".env may hold secrets"],
  ["files: [./.git]", { ".git/config": "" }, ".git may hold secrets"],
  ["apache: ./nothing", {}, "line 2: ./nothing does not exist."],
])("%s is refused", async (yaml, files, expected) => {
  expect(await failureOf(plan(siteOf(yaml, files)))).toContain(expected);
});

test("a constant that looks like a secret gets a warning without its value", async () => {
  const { site, report } = await fetchSite(siteOf("constants:\n  MAPS_API_KEY: abc123\n  KEYBOARD: de"), "packages");
  report.said.length = 0;
  warnOfSecrets(site, report);
  expect(report.said).toEqual([expect.stringMatching(/line 3: MAPS_API_KEY looks like a secret/)]);
  expect(report.said.join()).not.toContain("abc123");
});
