import { createHash, randomBytes } from "node:crypto";
import { readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { writeFiles } from "../../support/archives.ts";
import { type Mariadb, startMariadb } from "../../support/mariadb.ts";
import { core, readFiles, under } from "../code/files.ts";
import { collect, loadWordPress, localMachine, readUploads } from "./local-machine.ts";

let db: Mariadb;
beforeAll(async () => void (db = await startMariadb()));
afterAll(() => db[Symbol.asyncDispose]());

describe("reaching the machine", () => {
  test("a login that prints a banner, with no last newline, changes nothing", async () => {
    using machine = await localMachine(db);
    await using source = await machine.open({ ssh: machine.ssh("yes Welcome | head -c 100000; echo noise >&2") });
    expect(source).toMatchObject({ name: `me@old:${machine.root}`, tablePrefix: "wp_" });
  });

  test("a refused login is reported in ssh's own words", async () => {
    using machine = await localMachine(db);
    await expect(
      machine.open({ ssh: machine.ssh("echo 'Permission denied (publickey).' >&2; exit 255") }),
    ).rejects.toThrow("me@old could not be reached. Permission denied (publickey).");
  });

  test.each([
    [{ ssh: "no-such-ssh" }, "no-such-ssh is not installed."],
    [{ ssh: "ssh -i 'key" }, "--ssh cannot be split into words"],
    [{ host: "-v" }, '"-v" is not a host.'],
    [{ host: "me@old:2222" }, "has more than a host"],
    [{ host: undefined }, "--from vm needs to know which machine."],
  ])("%o is refused", async (options, message) => {
    using machine = await localMachine(db);
    await expect(machine.open(options)).rejects.toThrow(message);
  });

  test("a rerun with no host goes where the last run went, and a dry run leaves no such note", async () => {
    using machine = await localMachine(db);
    const bare = { host: undefined, path: undefined, ssh: undefined };
    await (await machine.open({ dryRun: true }))[Symbol.asyncDispose]();
    await expect(machine.open(bare)).rejects.toThrow("needs to know which machine");
    await (await machine.open())[Symbol.asyncDispose]();
    await using again = await machine.open(bare);
    expect(again.name).toBe(`me@old:${machine.root}`);
  });

  test("a connection that drops in the middle of a file is an error, not a short file", async () => {
    using machine = await localMachine(db);
    machine.write({ "wp-content/uploads/film.mp4": randomBytes(20e6) });
    await using source = await machine.open({ ssh: machine.ssh("echo $$ > pid") });
    const files = source.uploads!.read([Buffer.from("film.mp4")]);
    const { value } = await files[Symbol.asyncIterator]().next();
    process.kill(Number(readFileSync(`${machine.home}/pid`, "utf8")), "SIGKILL");
    await expect(collect(value.body)).rejects.toThrow("The connection to me@old was lost.");
  });
});

describe("finding the site", () => {
  test("a path with spaces, quotes and wildcards stays text", async () => {
    using machine = await localMachine(db, `it's a "site" [1] $(touch made) *`);
    await using source = await machine.open();
    expect(source.name).toBe(`me@old:${machine.root}`);
    expect(readFiles(machine.home)).not.toHaveProperty("made");
  });

  test("several sites are listed, and a staging copy inside the one named is not in the way", async () => {
    using machine = await localMachine(db, "www/a");
    const another = { ...core, "wp-config.php": machine.config() };
    writeFiles(machine.home, { ...under("www/b", another), ...under("www/a/staging", another) });
    await expect(machine.open({ path: "~/www" })).rejects.toThrow(
      `There are 2 WordPress sites:\n  ${machine.home}/www/a\n  ${machine.home}/www/b`,
    );
    await using source = await machine.open({ path: "www/a/" });
    expect(source.name).toBe(`me@old:${machine.root}`);
  });

  test("a folder with no site, and WordPress with no wp-config.php, are told apart", async () => {
    using machine = await localMachine(db);
    await expect(machine.open({ path: "elsewhere" })).rejects.toThrow("No WordPress site was found at elsewhere");
    rmSync(`${machine.root}/wp-config.php`);
    await expect(machine.open()).rejects.toThrow("holds WordPress, but no wp-config.php");
  });
});

describe("wp-config.php", () => {
  test("is read one folder up, with comments, either quote, includes, conditions and the server's variables", async () => {
    using machine = await localMachine(db);
    rmSync(`${machine.root}/wp-config.php`);
    writeFiles(machine.home, {
      "site/.htaccess": 'SetEnv SITE_PREFIX wp_\nSetEnv SITE_SALT "from the \\"server\\""\n',
      "private/db.php": `<?php ${machine.login}`,
      "wp-config.php": `\uFEFF<?php\r
        // define('AUTH_KEY', 'old');
        /* $table_prefix = 'old_'; */
        # define('DB_NAME', 'old');
        define("AUTH_KEY", "it's \\$double; // quoted");
        if (file_exists(__DIR__ . '/local.php')) { define('NONCE_KEY', 'local'); } else { define('NONCE_KEY', 'live'); }
        define('AUTH_SALT', getenv('SITE_SALT'));
        define('WP_HOME', 'https://' . $_SERVER['HTTP_HOST']);
        require dirname(__FILE__) . '/private/db.php';
        $table_prefix = $_SERVER['SITE_PREFIX'];
        if (!defined('ABSPATH')) define('ABSPATH', __DIR__ . '/');
        ${loadWordPress}`,
    });
    await using source = await machine.open();
    expect(source.url).toBeUndefined();
    expect(source.salts).toEqual({
      AUTH_KEY: "it's $double; // quoted",
      NONCE_KEY: "live",
      AUTH_SALT: 'from the "server"',
    });
  });

  test("leaves no trace when it logs, writes or deletes, and WordPress is not loaded", async () => {
    using machine = await localMachine(db);
    const writes = `ini_set('log_errors', '1'); ini_set('error_log', __DIR__ . '/errors'); trigger_error('noted');
      error_log('visit', 3, __DIR__ . '/visits'); file_put_contents(__DIR__ . '/cache', 'x'); touch(__DIR__ . '/seen');
      mkdir(__DIR__ . '/tmp'); unlink(__DIR__ . '/wp-load.php'); define('AUTH_KEY', 'reached');`;
    machine.write({ "wp-config.php": machine.config(writes) });
    const before = readFiles(machine.root);
    await using source = await machine.open();
    await machine.carry(source);
    expect(source.salts).toEqual({ AUTH_KEY: "reached" });
    expect(readFiles(machine.root)).toEqual(before);
    expect(readFiles(machine.siteDir)["mayfly.yaml"]).not.toContain("LOADED_WORDPRESS");
  });

  test.each([
    ["<?php\n\ndefine('DB_PASSWORD' 'hunter22');", /wp-config.php fails at \S+wp-config.php, line 3, when/],
    [`<?php require __DIR__ . '/gone.php'; ${loadWordPress}`, /includes \S+gone.php, which cannot be read/],
    [`<?php define('DB_NAME', getenv('NOT_SET')); ${loadWordPress}`, /does not set DB_NAME/],
    ["<?php exit('Down for maintenance');", /stops before it loads WordPress/],
  ])("that cannot be used is explained: %s", async (text, message) => {
    using machine = await localMachine(db);
    machine.write({ "wp-config.php": text });
    await expect(machine.open()).rejects.toThrow(message);
  });

  test("that names a database that is not there gets the server's answer", async () => {
    using machine = await localMachine(db);
    machine.write({ "wp-config.php": machine.config().replace(machine.database, "gone") });
    await expect(machine.open()).rejects.toThrow(/could not be dumped.*Unknown database 'gone'/s);
  });

  test.each([
    [
      "define('WP_CONTENT_DIR', __DIR__ . '/app'); define('WP_CONTENT_URL', 'https://old.example/app');",
      "",
      "app/uploads",
    ],
    ["define('UPLOADS', 'media');", "", "media"],
    ["", "files/pictures", "files/pictures"],
  ])("may move the uploads: %s %s", async (constants, option, folder) => {
    using machine = await localMachine(db);
    machine.write({ "wp-config.php": machine.config(constants), [`${folder}/a.jpg`]: "picture" });
    await machine.sql(`INSERT INTO wp_options VALUES (3, 'upload_path', '${option}')`);
    await using source = await machine.open();
    expect(source.uploadsUrl).toBe(`https://old.example/${folder}`);
    expect(await readUploads(source.uploads)).toEqual({ "a.jpg": "picture" });
  });
});

describe("uploads", () => {
  test("arrive whatever they are called, with their sizes and checksums", async () => {
    using machine = await localMachine(db);
    const names = ["caf\xc3\xa9 + 100%.jpg", "latin\xe9.jpg", "-rf", "new\nline", "back\\slash", "0"];
    const large = randomBytes(700_000).toString("hex");
    machine.write(under("wp-content/uploads", { empty: "", "2024/01/large.txt": large }));
    for (const name of names) writeFileSync(Buffer.from(`${machine.root}/wp-content/uploads/${name}`, "latin1"), name);
    await using source = await machine.open();
    const expected = {
      ...Object.fromEntries(names.map((name) => [name, name])),
      empty: "",
      "2024/01/large.txt": large,
    };
    expect(await readUploads(source.uploads)).toEqual(expected);
    for (const { path, size, md5 } of await collect(source.uploads!.list())) {
      const bytes = Buffer.from(expected[path.toString("latin1") as "empty"]);
      expect({ size, md5 }).toEqual({ size: bytes.length, md5: createHash("md5").update(bytes).digest("hex") });
    }
  });

  test("are found through links, but not round in circles, and one that has gone is skipped", async () => {
    using machine = await localMachine(db);
    const uploads = `${machine.root}/wp-content/uploads`;
    machine.write({ "wp-content/uploads/a.jpg": "a", "../disk/b.jpg": "b" });
    symlinkSync(`${machine.home}/disk`, `${uploads}/2020`);
    symlinkSync(machine.root, `${uploads}/up`);
    symlinkSync("nowhere", `${uploads}/broken`);
    await using source = await machine.open();
    expect(await readUploads(source.uploads)).toEqual({ "a.jpg": "a", "2020/b.jpg": "b" });
    renameSync(`${uploads}/a.jpg`, `${uploads}/c.jpg`);
    expect(await collect(source.uploads!.read([Buffer.from("a.jpg")]))).toEqual([]);
    expect((await machine.carry(source)).warnings.join("\n")).toMatch(/broken was left.*\n.*up was left behind/);
  });

  test("are read in more than one request when there are thousands", async () => {
    using machine = await localMachine(db);
    const files = Object.fromEntries(Array.from({ length: 2100 }, (_, index) => [`${index}.txt`, `${index}`]));
    machine.write(under("wp-content/uploads", files));
    await using source = await machine.open();
    expect(await readUploads(source.uploads)).toEqual(files);
  });
});
