import { readFileSync, renameSync, rmSync } from "node:fs";
import { crc32, gzipSync } from "node:zlib";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { silentReport } from "../../../host/report.ts";
import { openDatabase } from "../../../host/sqlite.ts";
import { openArchive } from "../../../migrate/archive/source.ts";
import { convertDump } from "../../../migrate/convert.ts";
import type { Source } from "../../../migrate/source.ts";
import { writeFiles, zipOf } from "../../support/archives.ts";
import { core, type Files, plugin, readFiles, theme, under } from "../code/files.ts";
import { loadWordPress, readUploads } from "../vm/local-machine.ts";

const dump = (prefix: string, more: Record<string, string> = {}) => {
  const options = { siteurl: "https://old.example", home: "https://old.example", ...more };
  const rows = Object.entries(options).map(
    ([name, value], index) => `INSERT INTO \`${prefix}options\` VALUES (${index + 1},'${name}','${value}','yes');\n`,
  );
  return `CREATE TABLE \`${prefix}options\` (option_id bigint unsigned NOT NULL AUTO_INCREMENT PRIMARY KEY,
    option_name varchar(191) NOT NULL, option_value longtext, autoload varchar(20), UNIQUE KEY (option_name));\n${rows.join("")}`;
};

const themes = { "themes/ours/style.css": theme("Ours") };
const plugins = { "plugins/forms/forms.php": plugin("Forms") };
const uploads = { "uploads/2024/café +.jpg": "picture" };
const pictures = { "2024/caf\xc3\xa9 +.jpg": "picture" };
const config = (more = "") => `<?php define('AUTH_KEY', 'the salt'); $table_prefix = 'my_'; ${more} ${loadWordPress}`;
const webRoot = { ...core, "wp-config.php": config(), ...under("wp-content", { ...themes, ...plugins, ...uploads }) };

function downloads(files: Files) {
  const folder = temporaryFolder();
  writeFiles(folder.path, files);
  const siteDir = `${folder.path}/site`;
  return Object.assign(folder, {
    open: (names: string[], path?: string) =>
      openArchive({
        files: names.map((name) => `${folder.path}/${name}`),
        path,
        sources: "packages",
        report: silentReport,
      }),
    async carry(source: Source) {
      const task = { siteDir, database: "", tablePrefix: "", themes: [], plugins: [], locales: [], multisite: null };
      const { warnings } = await source.carryCode!({ ...task, dryRun: false, report: silentReport });
      const repository = readFiles(siteDir);
      return { warnings: warnings.join("\n"), repository, settings: parse(repository["mayfly.yaml"]!) };
    },
  });
}

const code = { themes: ["./themes/ours"], plugins: ["./plugins/forms"] };

describe("a copy of the web root", () => {
  test.each(["zip", "tar.gz", "folder"])("as a %s, with the dump in it, gives all of the site", async (kind) => {
    const files = { ...under("public_html", webRoot), "db/site.sql": dump("my_") };
    using folder = downloads({ ...under("folder", files), zip: zipOf(files) });
    await execa({ cwd: folder.path })`tar -czf tar.gz -C folder .`;
    await using source = await folder.open([kind]);
    expect(source).toMatchObject({ tablePrefix: "my_", salts: { AUTH_KEY: "the salt" }, uploadsUrl: undefined });
    expect(readFileSync((await source.dump()) as string, "utf8")).toBe(dump("my_"));
    expect(await readUploads(source.uploads)).toEqual(pictures);
    expect((await folder.carry(source)).settings).toEqual({ name: "site", ...code });
  });

  test("has its includes and uploads found, though it names them by their paths on the old machine", async () => {
    const files = {
      ...under("www", { ...core, "wp-config.php": config("require '/home/me/private/more.php';"), "media/a.jpg": "a" }),
      "private/more.php": "<?php define('SHOP_OPEN', true);",
    };
    const sql = dump("other_", { upload_path: "wrong" }) + dump("my_", { upload_path: "/home/me/www/media" });
    using folder = downloads({ "site.zip": zipOf(files), "site.sql.gz": gzipSync(sql) });
    await using source = await folder.open(["site.sql.gz", "site.zip"]);
    expect(await readUploads(source.uploads)).toEqual({ "a.jpg": "a" });
    expect((await folder.carry(source)).settings.constants).toEqual({ SHOP_OPEN: true });
  });

  test("that is laid out as Bedrock gives its settings from .env, its code, and Composer's libraries", async () => {
    const bedrock = {
      ...under("web/wp", core),
      ...under("web/app", { ...themes, ...plugins, ...uploads, "plugins/forms/src/Field.php": "<?php class Field {}" }),
      "web/wp-config.php": `<?php require dirname(__DIR__) . '/vendor/autoload.php';
        require dirname(__DIR__) . '/config/application.php'; ${loadWordPress}`,
      ".env": "AUTH_KEY='the salt'\nWP_ENV=development\nWP_HOME=https://old.example",
      "config/application.php": `<?php $env = Dotenv::read(dirname(__DIR__) . '/.env');
        foreach ($env as $name => $value) define($name, $value);
        define('WP_SITEURL', WP_HOME . '/wp'); define('CONTENT_DIR', '/app'); $table_prefix = 'my_';
        define('WP_CONTENT_DIR', dirname(__DIR__) . '/web/app'); define('WP_CONTENT_URL', WP_HOME . '/app');`,
      "vendor/autoload.php": "<?php require __DIR__ . '/composer/autoload_real.php';",
      "vendor/composer/autoload_real.php": `<?php spl_autoload_register(function ($class) {
        foreach ([__DIR__ . '/../lib', __DIR__ . '/../..' . '/web/app/plugins/forms/src'] as $folder)
          if (file_exists("$folder/$class.php")) require "$folder/$class.php"; });`,
      "vendor/lib/Dotenv.php":
        "<?php class Dotenv { static function read($f) { return parse_ini_string(file_get_contents($f)); } }",
    };
    using folder = downloads({ "site.zip": zipOf({ ...under("current", bedrock), "site.sql": dump("my_") }) });
    await using source = await folder.open(["site.zip"], "current");
    expect(source).toMatchObject({ salts: { AUTH_KEY: "the salt" }, uploadsUrl: "https://old.example/app/uploads" });
    expect(await readUploads(source.uploads)).toEqual(pictures);
    const { settings, repository } = await folder.carry(source);
    expect(settings).toMatchObject({
      ...code,
      files: [{ from: "./composer-vendor", to: "wp-content/vendor" }],
      constants: { WP_ENV: "production", CONTENT_DIR: "/wp-content" },
    });
    expect(repository["apache.conf"]).toMatch(/301 \^\/app\/.*\n.*301 \^\/wp\/.*\n.*404 \^\/wp-content\/vendor\//);

    // With the repository as wp-content, the loader finds a library's class and a plugin's.
    const content = `${folder.path}/site`;
    renameSync(`${content}/composer-vendor`, `${content}/vendor`);
    const php = `define('WP_CONTENT_DIR', '.'); require 'mu-plugins/00-composer.php'; echo json_encode([new Dotenv, new Field]);`;
    expect((await execa({ cwd: content })`php -r ${php}`).stdout).toBe("[{},{}]");
  });

  test("cannot reach this machine's files through its wp-config.php", async () => {
    using folder = downloads({ "mine/uploads/diary.txt": "mine", "site.sql": dump("my_") });
    const mine = `${folder.path}/mine`;
    const more = `define('WP_CONTENT_DIR', '${mine}'); define('SEEN', @file_get_contents('${mine}/uploads/diary.txt'));`;
    writeFiles(folder.path, { "site.zip": zipOf({ ...core, "wp-config.php": config(more) }) });
    await using source = await folder.open(["site.zip", "site.sql"]);
    expect(await readUploads(source.uploads)).toEqual({});
    const { settings, warnings } = await folder.carry(source);
    expect(settings.constants).toEqual({ SEEN: false });
    expect(warnings).toContain("The archive has no uploads folder");
  });

  test("keeps what its wp-config.php set before failing, and says where that was", async () => {
    using folder = downloads({
      ...under("www", { ...webRoot, "wp-config.php": config("\nnope();") }),
      "a.sql": dump("my_"),
    });
    await using source = await folder.open(["www", "a.sql"]);
    expect(source.salts).toEqual({ AUTH_KEY: "the salt" });
    expect((await folder.carry(source)).warnings).toContain("wp-config.php stops at wp-config.php, line 2");
  });

  test.each([
    [webRoot, "holds no database dump"],
    [{ ...webRoot, "a.sql": "", "b.sql": "" }, "holds several dumps:\n  a.sql\n  b.sql"],
    [{ ...under("a", webRoot), ...under("b", webRoot) }, "holds several sites:\n  a\n  b"],
    [{ "a.sql": "" }, "holds no WordPress site"],
  ])("that is not one site with one dump is refused (%#)", async (files, message) => {
    using folder = downloads({ "site.zip": zipOf(files) });
    await expect(folder.open(["site.zip"])).rejects.toThrow(message);
  });

  test("with several sites gives the one that --path names", async () => {
    using folder = downloads({ ...under("www", core), ...under("www/b", webRoot), "www/a.sql": dump("my_") });
    await using source = await folder.open(["www"], "b/");
    expect(await readUploads(source.uploads)).toEqual(pictures);
  });
});

describe("an UpdraftPlus set", () => {
  const set = "backup_2024-03-01-0930_My_Site_0123456789ab";
  const header =
    "# WordPress MySQL database backup\n# WordPress Version: 6.4.1, running on PHP 7.4.33 (Apache)\n# Table prefix: my_\n";
  const parts = () => ({
    [`${set}-db.gz`]: Buffer.concat([gzipSync(header), gzipSync(dump("my_", { upload_path: "media" }))]),
    [`${set}-themes.zip`]: zipOf(themes),
    [`${set}-plugins (1).zip`]: zipOf(plugins),
    [`${set}-uploads.zip`]: zipOf(uploads),
    [`${set}-uploads2.zip`]: zipOf({ "uploads/2024/b.jpg": "b" }),
    [`${set}-others.zip`]: zipOf({ "languages/de_DE.mo": "Hallo" }),
  });

  test("is found from any one of its files, beside another set", async () => {
    using folder = downloads({ ...parts(), "backup_2023-01-01-0000_My_Site_ffffffffffff-db.gz": "" });
    await expect(folder.open(["."])).rejects.toThrow("There are 2 backups");
    await using source = await folder.open([`${set}-themes.zip`]);
    expect(source).toMatchObject({ tablePrefix: "my_", salts: undefined, uploadsUrl: "https://old.example/media" });
    expect(await readUploads(source.uploads)).toEqual({ ...pictures, "2024/b.jpg": "b" });
    const { settings, warnings } = await folder.carry(source);
    expect(settings).toEqual({ name: "site", ...code, languages: ["./languages"] });
    expect(warnings).toMatch(/new salts.*\n.*from 6.4.1.*\n.*PHP goes from 7.4/);
  });

  test.each([
    ["db.gz", `The database of ${set} is missing.`],
    ["uploads.zip", `${set}-uploads.zip is missing.`],
  ])("that lacks its %s is refused", async (part, message) => {
    using folder = downloads(parts());
    rmSync(`${folder.path}/${set}-${part}`);
    await expect(folder.open(["."])).rejects.toThrow(message);
  });
});

describe("a .wpress", () => {
  function wpress(files: Record<string, string>, hasChecksums = true): Buffer {
    const blocks = Object.entries(files).flatMap(([file, text]) => {
      const [header, slash] = [Buffer.alloc(4377), file.lastIndexOf("/")];
      header.write(file.slice(slash + 1));
      header.write(String(Buffer.byteLength(text)), 255);
      header.write("1700000000", 269);
      header.write(slash < 0 ? "." : file.slice(0, slash), 281);
      if (hasChecksums) header.write(crc32(text).toString(16).padStart(8, "0"), 4369);
      return [header, Buffer.from(text)];
    });
    return Buffer.concat([...blocks, Buffer.alloc(4377)]);
  }
  const manifest = {
    Plugins: ["forms/forms.php"],
    Template: "ours",
    Stylesheet: "ours",
    Server: { ".htaccess": btoa("Redirect /a /b") },
  };
  const files = {
    "package.json": JSON.stringify(manifest),
    ...{ ...themes, ...plugins, ...uploads },
    "database.sql": dump("SERVMASK_PREFIX_", { active_plugins: "a:0:{}", template: "", stylesheet: "" }),
  };

  test.each([true, false])("gets back its active theme and plugins (with checksums: %s)", async (hasChecksums) => {
    using folder = downloads({ "site.wpress": wpress(files, hasChecksums) });
    await using source = await folder.open(["site.wpress"]);
    const output = `${folder.path}/site.sqlite`;
    await convertDump({ input: await source.dump(), output, sources: "packages", report: silentReport });
    using db = openDatabase(output, { readonly: true });
    const options = db.prepare("SELECT option_name, option_value FROM wp_options").raw().all() as string[][];
    expect(options).toHaveLength(5);
    expect(Object.fromEntries(options)).toMatchObject({
      active_plugins: 'a:1:{i:0;s:15:"forms/forms.php";}',
      template: "ours",
      stylesheet: "ours",
    });
    expect(await readUploads(source.uploads)).toEqual(pictures);
    const { settings, repository } = await folder.carry(source);
    expect(settings).toEqual({ name: "site", ...code, apache: "./apache.conf" });
    expect(repository["apache.conf"]).toContain("Redirect /a /b");
  });

  test.each([
    ["is cut short, in database.sql", wpress(files).subarray(0, -4400)],
    ["is cut short.", wpress(files).subarray(0, -4377)],
    ["is damaged, in uploads", Buffer.from(wpress(files).toString("latin1").replace("picture", "pictura"), "latin1")],
    ["is protected by a password", wpress({ ...files, "package.json": '{"Encrypted":true}' })],
    ["holds a path that leaves its folder", wpress({ "../up.php": "" })],
    ["is not a .wpress archive", Buffer.from("<html>".repeat(1000))],
  ])("that %s is refused", async (message, bytes) => {
    using folder = downloads({ "site.wpress": bytes });
    await expect(folder.open(["site.wpress"])).rejects.toThrow(message);
  });
});
