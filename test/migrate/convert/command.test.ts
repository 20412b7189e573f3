import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { execa } from "execa";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { silentReport } from "../../../host/report.ts";
import { SeveralDatabases } from "../../../migrate/convert.ts";
import { openDump } from "../../../migrate/dump/open.ts";
import { mayfly } from "../../support/cli.ts";
import { waitFor } from "../../support/wait.ts";
import { convert, folder, newPath, query } from "./support.ts";

const dump = "CREATE TABLE t (v text);\nINSERT INTO t VALUES ('café 🙂');\n";

function saved(contents: string | Buffer): string {
  const file = newPath(".dump");
  writeFileSync(file, contents);
  return file;
}

/** PHP's own tar-and-zip class writes it. */
async function zip(files: Record<string, string | Buffer>): Promise<Buffer> {
  const file = newPath(".zip");
  const code =
    "$z = new PharData($argv[1]); foreach (json_decode($argv[2]) as $n => $c) $z[$n] = hex2bin($c); $z->compressFiles(Phar::GZ);";
  const inHex = Object.entries(files).map(([name, contents]) => [name, Buffer.from(contents).toString("hex")]);
  await execa("php", ["-r", code, file, JSON.stringify(Object.fromEntries(inHex))]);
  return readFileSync(file);
}

function wpress(files: [name: string, folder: string, contents: string][]): Buffer {
  const field = (text: string | number, length: number) => String(text).padEnd(length, "\0");
  const entries = files.map(
    ([name, dir, contents]) =>
      field(name, 255) + field(Buffer.byteLength(contents), 14) + field(1, 12) + field(dir, 4096) + contents,
  );
  return Buffer.from(entries.join("") + field("", 4377));
}

async function unpacked(input: string | Readable): Promise<string> {
  using opened = await openDump(input, folder, silentReport);
  return Buffer.concat(await Readable.from(opened.sql).toArray()).toString();
}

const long = dump.repeat(200);

test.each<[string, () => Buffer | Promise<Buffer>]>([
  ["gzip in several members", () => Buffer.concat([gzipSync(long.slice(0, 9)), gzipSync(long.slice(9))])],
  ["gzip twice over", () => gzipSync(gzipSync(long))],
  ["a zip from a Mac", () => zip({ "site/Backup.SQL": long, "__MACOSX/site/._Backup.SQL": "x", "readme.txt": "x" })],
  ["gzip in a zip", () => zip({ "backup.sql.gz": gzipSync(long), "wp-content/plugins/a/install.sql": "x" })],
  ["UTF-16 from PowerShell", () => iconv.encode(long, "utf16le", { addBOM: true })],
  ["big-endian UTF-16 with no mark, in gzip", () => gzipSync(iconv.encode(long, "utf16be"))],
  [
    "a .wpress archive",
    () =>
      wpress([
        ["package.json", ".", "{}"],
        ["empty", ".", ""],
        ["database.sql", "plugins/a", "x"],
        ["database.sql", ".", long],
      ]),
  ],
])("%s needs no flag, as a file or as a stream in small pieces", async (_, pack) => {
  const packed = await pack();
  const pieces = Array.from({ length: Math.ceil(packed.length / 7) }, (_, n) => packed.subarray(n * 7, n * 7 + 7));
  expect(await unpacked(saved(packed))).toBe(long);
  expect(await unpacked(Readable.from(pieces))).toBe(long);
});

test("archives that hold two dumps, or none, or only a part of one, are refused", async () => {
  await expect(unpacked(saved(await zip({ "a.sql": dump, "b.sql": dump })))).rejects.toThrow("2 dumps (a.sql, b.sql)");
  await expect(unpacked(saved(wpress([["package.json", ".", "{}"]])))).rejects.toThrow("holds no database.sql");
  await expect(unpacked(saved(wpress([["database.sql", ".", long]]).subarray(0, 9000)))).rejects.toThrow("cut off");
});

const site = (prefix: string, ...more: string[]) =>
  ["options", "posts", ...more]
    .map((name) => `CREATE TABLE ${prefix}${name} (v int); INSERT INTO ${prefix}${name} VALUES (1);\n`)
    .join("");

test("several sites are all kept and named, unless one is chosen", async () => {
  const several = `USE a; ${site("wp_", "users", "blogs", "sitemeta")}${site("wp_2_")}${site("wp_old_", "users")}
    CREATE TABLE orders (v int); USE b; ${site("blog_", "users")} USE mysql; CREATE TABLE user (odd unknown_type);`;
  const all = await convert(several);
  expect(all.sites).toEqual([
    { prefix: "wp_", database: "a", multisite: true },
    { prefix: "wp_old_", database: "a", multisite: false },
    { prefix: "blog_", database: "b", multisite: false },
  ]);
  expect(all.tables).toHaveLength(14);
  expect(all.warnings).toEqual(["Left out: the database mysql."]);
  const one = await convert(several, { prefix: "wp_" });
  expect(one.skipped).toEqual([
    "wp_old_options",
    "wp_old_posts",
    "wp_old_users",
    "blog_options",
    "blog_posts",
    "blog_users",
  ]);
  expect(one.rows("SELECT name FROM sqlite_schema WHERE name NOT GLOB '*sqlite*'").flat().sort()).toEqual(
    one.tables.map(({ name }) => name).sort(),
  );
  await expect(convert(several, { prefix: "x_" })).rejects.toMatchObject({
    advice: "choose from wp_, wp_old_, blog_.",
  });
});

test("of two databases with the same tables, one has to be chosen", async () => {
  const twice = `USE live; ${site("wp_")} USE staging; ${site("wp_").replaceAll("(1)", "(2)")}`;
  const error = await convert(twice).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SeveralDatabases);
  expect(error.databases).toEqual(["live", "staging"]);
  expect((await convert(twice, { database: "staging" })).rows("SELECT v FROM wp_posts")).toEqual([[2]]);
  await expect(convert(twice, { database: "test" })).rejects.toMatchObject({ advice: "choose from live, staging." });
});

test("the command reads standard input, and replaces a file only with --force", async () => {
  const output = saved("precious");
  const input = gzipSync(iconv.encode(`SET NAMES latin1;${dump}`, "utf16le", { addBOM: true }));
  expect(await mayfly(["convert", "-", output], { input })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect((await mayfly(["convert", "-", output, "--dry-run"], { input })).stdout).toContain("Would replace");
  expect((await mayfly(["convert", output, output, "--force"])).stderr).toContain("is the file that is to be read");
  expect(readFileSync(output, "utf8")).toBe("precious");

  writeFileSync(`${output}-wal`, "of the old database");
  const { stdout } = await mayfly(["convert", "-", output, "--force", "--json"], { input });
  expect(JSON.parse(stdout as string)).toMatchObject({ output, tables: [{ name: "t", rows: 1 }], warnings: [] });
  expect(existsSync(`${output}-wal`)).toBe(false);
  expect(query(output, "SELECT v FROM t")).toEqual([["café 🙂"]]);
});

test("an interrupted conversion leaves nothing behind", async () => {
  const parent = newPath("");
  const running = mayfly(["convert", "-", `${parent}/site.sqlite`]);
  running.stdin!.write(dump);
  await waitFor("the draft", () =>
    readdirSync(parent, { recursive: true }).some((name) => name.includes("site.sqlite")),
  );
  running.kill("SIGINT");
  expect((await running).exitCode).toBe(130);
  expect(readdirSync(parent)).toEqual([]);
});
