import { existsSync, rmSync, statSync } from "node:fs";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { Database } from "../../../host/database.ts";
import { parseEnv } from "../../../host/env.ts";
import { phpUpgradeWarning } from "../../../migrate/code/incompatibilities.ts";
import { plugin, theme, under } from "./files.ts";
import { oldSite } from "./old-site.ts";

const usual = under("wp-content", {
  "themes/index.php": "<?php",
  "themes/base/style.css": theme("Base"),
  "themes/ours/style.css": `${theme("Ours")}/* Template: base */`,
  "themes/ours/.git/HEAD": "ref",
  "plugins/forms/forms.php": plugin("Forms"),
  "plugins/hello.php": plugin("Hello"),
  "plugins/library/lib.php": "<?php",
  "mu-plugins/tweaks.php": "<?php require __DIR__ . '/tweaks/more.php';",
  "mu-plugins/tweaks/more.php": "<?php",
  "languages/de_DE.mo": "Hallo",
});

test("themes, plugins, must-use plugins and languages are copied, the active theme first", async () => {
  using site = oldSite(usual);
  const { warnings } = await site.carry({ themes: ["ours", "base"], plugins: ["hello.php"], multisite: "subfolder" });
  expect(site.settings()).toEqual({
    name: "cafe-site",
    multisite: "subfolder",
    themes: ["./themes/ours", "./themes/base"],
    plugins: ["./plugins/hello.php", "./plugins/forms"],
    "mu-plugins": ["./mu-plugins/tweaks.php"],
    languages: ["./languages"],
    files: [
      { from: "./plugins/library", to: "wp-content/plugins/library" },
      { from: "./mu-plugins/tweaks", to: "wp-content/mu-plugins/tweaks" },
    ],
  });
  expect(site.repository()).toMatchObject({ "languages/de_DE.mo": "Hallo", "plugins/hello.php": plugin("Hello") });
  expect(site.repository()).not.toHaveProperty(["themes/ours/.git/HEAD"]);
  expect(warnings).toEqual([]);
});

test("a dry run says the same and writes nothing", async () => {
  using site = oldSite({ ...usual, ".htaccess": "Redirect /a /b" });
  const constants = { API_KEY: "secret-value" };
  const planned = await site.carry({ dryRun: true, constants });
  expect(existsSync(site.siteDir)).toBe(false);
  expect(planned).toEqual(await site.carry({ constants }));
});

describe("a mayfly.yaml that is there", () => {
  test("keeps its comments, its own items and its numbers as they were typed", async () => {
    using site = oldSite(usual);
    const text = `# My site\nname: mine # short\nwordpress: 7.10\n\nthemes: []\n# None yet\nplugins:\n  # Spam\n  - akismet@5.3 # pinned\n  - forms@2.0\nmu-plugins:\nconstants:\n  MODE: 0644\n  APP_ID: 12345678901234567890\n`;
    site.editRepository({ "mayfly.yaml": text });
    const { warnings } = await site.carry({ constants: { WP_POST_REVISIONS: 5 } });
    const after = site.repository()["mayfly.yaml"]!.split("\n");
    expect(after).toEqual(expect.arrayContaining(text.replace(" []", "").split("\n")));
    expect(after).toEqual(expect.arrayContaining(["  - ./themes/base", "  WP_POST_REVISIONS: 5"]));
    expect(site.settings().plugins).toEqual(["akismet@5.3", "forms@2.0", "./plugins/hello.php"]);
    expect(warnings).toContain(
      "mayfly.yaml keeps its own forms under plugins; the old site's would be ./plugins/forms.",
    );
    expect(site.repository()).toHaveProperty(["plugins/forms/forms.php"]);
  });

  test("is left alone if it is broken, and nothing is copied", async () => {
    using site = oldSite(usual);
    site.editRepository({ "mayfly.yaml": "name: mine\nplugin: []\n" });
    await expect(site.carry()).rejects.toThrow("Did you mean plugins?");
    expect(site.repository()).toEqual({ "mayfly.yaml": "name: mine\nplugin: []\n" });
  });
});

describe("a second run", () => {
  test("brings what changed on the old site, and touches nothing else", async () => {
    using site = oldSite(usual);
    await site.carry({ constants: { LIMIT: 1, API_KEY: "first-key" } });
    const untouched = statSync(`${site.siteDir}/plugins/forms`).ino;
    site.editOld({ "wp-content/themes/ours/new.php": "<?php" });
    await site.carry({ constants: { LIMIT: 2, API_KEY: "second-key" } });
    expect(site.repository()).toHaveProperty(["themes/ours/new.php"]);
    expect(site.settings().constants).toEqual({ LIMIT: 2 });
    expect(parseEnv(site.repository()["secrets/constants.env"]!, "")).toEqual({
      MAYFLY_CONSTANT_API_KEY: "second-key",
    });
    expect(statSync(`${site.siteDir}/plugins/forms`).ino).toBe(untouched);
  });

  test("never overwrites the user's edits, and speaks up when the old site has changed too", async () => {
    using site = oldSite(usual);
    await site.carry();
    site.editRepository({ "themes/ours/style.css": "mine" });
    expect((await site.carry()).warnings).toEqual([]);
    site.editOld({ "wp-content/themes/ours/new.php": "<?php" });
    for (const forget of [false, false, true]) {
      if (forget) rmSync(`${site.siteDir}/.mayfly`, { recursive: true });
      expect((await site.carry()).warnings.join()).toContain("themes/ours differs between the repository and the old");
      expect(site.repository()["themes/ours/style.css"]).toBe("mine");
    }
  });

  test("does not bring back a plugin that the user took out", async () => {
    using site = oldSite(usual);
    await site.carry();
    site.editRepository({ "mayfly.yaml": site.repository()["mayfly.yaml"]!.replace("  - ./plugins/forms\n", "") });
    rmSync(`${site.siteDir}/plugins/forms`, { recursive: true });
    await site.carry();
    expect(site.settings().plugins).toEqual(["./plugins/hello.php"]);
    expect(existsSync(`${site.siteDir}/plugins/forms`)).toBe(false);
  });
});

test("constants go to mayfly.yaml, secrets to where git does not look, and the old machine's own nowhere", async () => {
  using site = oldSite({});
  const plain = { WP_POST_REVISIONS: 5, SHOP_OPEN: true, GREETING: "yes: no # {x}", ZIP: "01234" };
  const secrets = { SMTP_PASS: "hunter22", MAPS: "AIzaSyA1b2C3d4E5f6G7h8I9j0", FEED: "https://me:pw@example.org/" };
  const awkward = { PRIVATE_KEY: "line one\nline $two" };
  const own = { DB_USER: "root", AUTH_KEY: "salt", WP_DEBUG: true, FS_METHOD: "direct", LOGS: "/var/log/x", LIST: [1] };
  const { warnings } = await site.carry({ constants: { ...plain, ...secrets, ...awkward, ...own } });
  expect(site.settings().constants).toEqual(plain);
  expect(parseEnv(site.repository()["secrets/constants.env"]!, "")).toEqual(
    Object.fromEntries(Object.entries(secrets).map(([name, value]) => [`MAYFLY_CONSTANT_${name}`, value])),
  );
  expect(site.repository()["secrets/PRIVATE_KEY"]).toBe("line one\nline $two\n");
  expect(statSync(`${site.siteDir}/secrets/constants.env`).mode & 0o777).toBe(0o600);
  expect(warnings.join("\n")).toMatch(/LOGS was left behind.*\n.*LIST was left behind/);
  const git = execa({ cwd: site.siteDir });
  await git`git init --quiet`;
  expect((await git`git ls-files --others --exclude-standard`).stdout).toBe(".gitignore\nmayfly.yaml");
});

test("settings for development do not reach production, and the report names those that were on", async () => {
  using site = oldSite({});
  const on = { WP_ENVIRONMENT_TYPE: "local", WP_DEBUG: true, WP_ENV: "development", SHOP_DEBUG: true };
  const { warnings } = await site.carry({ constants: { ...on, SCRIPT_DEBUG: false, DEBUG_EMAIL: "me@example.org" } });
  expect(site.settings().constants).toEqual({ WP_ENV: "production", SHOP_DEBUG: false, DEBUG_EMAIL: "me@example.org" });
  expect(warnings).toEqual([
    expect.stringContaining(
      `: WP_ENVIRONMENT_TYPE ("local"), WP_DEBUG (true), WP_ENV ("development"), SHOP_DEBUG (true).`,
    ),
  ]);
  expect((await site.carry({ constants: { WP_ENVIRONMENT_TYPE: "production", WP_DEBUG: false } })).warnings).toEqual(
    [],
  );
});

test("installers' logs are named, and not served", async () => {
  const logs = ["dup-installer-bootlog__733cd83.txt", "installer-log.txt", "wp-content/updraft/log.0123abcd.txt"];
  const others = ["blog.txt", "catalog.json", "log-cabin.jpg"];
  using site = oldSite(Object.fromEntries([...logs, ...others].map((name) => [name, "text"])));
  const { warnings } = await site.carry();
  expect(site.settings().files.map(({ to }: { to: string }) => to)).toEqual(others);
  expect(warnings).toEqual([expect.stringContaining(`${logs[0]}, ${logs[1]}, wp-content/updraft/.`)]);
});

test("a cache or backup plugin is left out, until mayfly.yaml lists it", async () => {
  using site = oldSite({ ...usual, "wp-content/plugins/wp-rocket/wp-rocket.php": plugin("Rocket") });
  const plugins = ["wp-rocket/wp-rocket.php"];
  expect((await site.carry({ plugins })).warnings).toEqual([expect.stringMatching(/^Left out.*wp-rocket \(cache\)/)]);
  expect(JSON.stringify(site.repository())).not.toContain("rocket");

  const listed = site.repository()["mayfly.yaml"]!.replace("\nplugins:\n", "$&  - ./plugins/wp-rocket\n");
  site.editRepository({ "mayfly.yaml": listed });
  expect((await site.carry({ plugins })).warnings).toEqual([expect.stringContaining("wp-rocket is a cache")]);
  expect(site.repository()).toHaveProperty(["plugins/wp-rocket/wp-rocket.php"]);
});

test("the database's languages are listed, and one that neither the source nor the site has is a warning", async () => {
  using site = oldSite({ "wp-content/languages/is_IS.mo": "Halló" });
  const { warnings } = await site.carry({ locales: ["ja", "is_IS", "fo"], constants: { WPLANG: "de_DE" } });
  expect(site.settings().languages).toEqual(["de_DE", "ja", "./languages"]);
  expect(warnings).toEqual([expect.stringContaining("the language fo, which the packages source lacks")]);
});

test.each([
  ["a site", "about", "/%postname%/", "^/shop(?:/(.*))?$"],
  ["a site with a page of that name", "shop", "/%postname%/", "^/shop/(wp-content/.+)$"],
  ["a site whose permalinks start so", "about", "/shop/%postname%/", "^/shop/(wp-content/.+)$"],
])("%s in a subfolder gets redirects from there", async (_name, slug, permalinks, pattern) => {
  using site = oldSite({ ".htaccess": "RewriteBase /shop/\nRewriteRule . /shop/index.php [L]" });
  const database = `${site.siteDir}.sqlite`;
  new Database(database)
    .exec(
      `CREATE TABLE wp_posts AS SELECT '${slug}' post_name, 'page' post_type, 'publish' post_status, 0 post_parent;
      CREATE TABLE wp_options AS SELECT 'permalink_structure' option_name, '${permalinks}' option_value`,
    )
    .close();
  const { warnings } = await site.carry({ database, home: "https://old.example/shop" });
  expect(site.repository()["apache.conf"]!.split("\n").slice(1)).toEqual([`RedirectMatch 301 ${pattern} /$1`, ""]);
  expect(warnings).toHaveLength(pattern.includes("wp-content") ? 1 : 0);
});

test("files for visitors are carried from the web root, and dumps, code and denied files are only named", async () => {
  using site = oldSite({
    ".htaccess": "RewriteRule . index.php [L]\n<Files members.txt>\nRequire all denied\n</Files>",
    ...{ "robots.txt": "User-agent: *", ".well-known/security.txt": "Contact", "wp-content/fonts/a.woff2": "font" },
    ...{ "backup.sql": "", "wp-config.php.txt": "", "members.txt": "", "index.html": "", "tool/run.php": "<?php" },
    "big/film.mp4": Buffer.alloc(21e6),
  });
  const { warnings } = await site.carry();
  expect(site.settings().files.map(({ to }: { to: string }) => to)).toEqual([
    ".well-known",
    "robots.txt",
    "wp-content/fonts",
  ]);
  expect(site.repository()["public/robots.txt"]).toBe("User-agent: *");
  expect(warnings[0]).toContain("backup.sql, big (over 20 MB), index.html, members.txt, tool/, wp-config.php.txt.");
});

test("rules that kept uploads from visitors become private-uploads, or a warning if they name no folder", async () => {
  using site = oldSite({
    ".htaccess": "RewriteRule ^wp-content/uploads/members/ - [F]\nRedirectMatch 403 ^/wp-content/uploads/.*\\.pdf$",
    "wp-content/.htaccess": "RewriteRule ^uploads/paid/(.*)$ /download.php?file=$1",
  });
  await site.carry();
  const { warnings } = await site.carry();
  expect(site.settings()["private-uploads"]).toEqual(["members/", "paid/"]);
  expect(warnings).toEqual([expect.stringMatching(/names no folder \(RedirectMatch 403/)]);
});

test("what will not fit is reported", async () => {
  using site = oldSite({
    "wp-includes/version.php": "<?php\n$wp_version = '4.9.8';",
    "wp-content/object-cache.php": "<?php",
    "wp-content/blogs.dir/2/files/a.jpg": "",
    "wp-content/mu-plugins/dormant/dormant.php": plugin("Dormant"),
    "wp-content/themes/orphan/style.css": "/* Template: gone */",
    ...under("wp-content/plugins", {
      "wp-super-cache/wp-cache.php": plugin("Cache"),
      "updraftplus/updraftplus.php": plugin("Backups"),
      "counter/counter.php": `${plugin("Counter")} file_put_contents( __DIR__ . '/hits', 1 );`,
      "reader/reader.php": `${plugin("Reader")} fopen(__DIR__ . '/data', 'r');`,
    }),
  });
  const plugins = [
    "wp-super-cache/wp-cache.php",
    "updraftplus/updraftplus.php",
    "counter/counter.php",
    "reader/reader.php",
    "lost/lost.php",
  ];
  const { warnings } = await site.carry({ plugins, php: "7.2.24" });
  expect(warnings).toEqual(
    [
      "WordPress goes from 4.9.8",
      "themes/orphan was copied, but is not in mayfly.yaml",
      "counter writes beside its code (in counter.php)",
      "lost is in use, but is not in",
      "keeps backups itself: updraftplus (backup), wp-super-cache (cache).",
      "Nothing seems to load mu-plugins/dormant",
      "keep their media, was NOT moved",
      "The drop-in object-cache.php was left behind",
      "PHP goes from 7.2 to 8.4",
    ].map((text) => expect.stringContaining(text)),
  );
});

test.each([
  ["debian:12", []],
  ["debian:bookworm", []],
  ["debian:13", ["PHP goes from 8.2 to 8.4"]],
  ["wordpress:7.1-php8.3-apache", ["PHP goes from 8.2 to 8.3"]],
])("the old PHP is held against that of the base %s", (base, expected) => {
  expect(phpUpgradeWarning("8.2.7", base)?.split(". ", 1) ?? []).toEqual(expected);
});

test.each(["Require ip 192.0.2.1", "<RequireAny>\nRequire ip 192.0.2.1\n</RequireAny>"])(
  "a site that %j closed is said to be open now",
  async (rules) => {
    using site = oldSite({ ".htaccess": rules });
    expect((await site.carry()).warnings).toContainEqual(expect.stringContaining("The new site is open to all"));
  },
);

test("a site on a newer WordPress than the tested one keeps its version", async () => {
  using site = oldSite({ "wp-includes/version.php": "<?php\n$wp_version = '12.0.1';" });
  await site.carry();
  expect(site.settings().wordpress).toBe("12.0.1");
});
