// `pnpm bench convert [part]...`. A part is a size in megabytes, `wp-sqlite` or `shapes`; the default is all of them.
import { createWriteStream, rmSync, statSync } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { execa } from "execa";
import { temporaryFolder } from "../host/cleanup.ts";
import { UserError } from "../host/errors.ts";
import { packagePath } from "../host/package.ts";
import { silentReport } from "../host/report.ts";
import { driverFolder } from "../site/components.ts";
import { hostWordpress } from "../test/support/host-wordpress.ts";
import { startMariadb } from "../test/support/mariadb.ts";
import { blogDump } from "./convert/blog-dump.ts";

export async function run(args: string[]): Promise<void> {
  const parts = args.length > 0 ? args : ["100", "wp-sqlite", "1000", "shapes"];
  const unknown = parts.find((part) => !/^(\d+|wp-sqlite|shapes)$/.test(part));
  if (unknown)
    throw new UserError(`The convert benchmark has no part ${unknown}.`, "give megabytes, wp-sqlite or shapes.");
  await driverFolder("packages", silentReport);
  console.log("| Dump | Size | Tool | Time | Notes |\n|---|---|---|---|---|");
  for (const part of parts) {
    using folder = temporaryFolder();
    const dump = path.join(folder.path, "dump.sql");
    if (part === "shapes") await shapes(dump);
    else await beside(part, dump);
  }
}

async function beside(part: string, dump: string): Promise<void> {
  const megabytes = part === "wp-sqlite" ? "100" : part;
  const title = "A blog";
  await pipeline(blogDump(Number(megabytes)), createWriteStream(dump));
  const ours = await convert(title, dump);
  const [tool, theirs] =
    part === "wp-sqlite" ? ["wp sqlite import", await wpSqlite(dump)] : ["MariaDB", await mariadb(dump)];
  print(title, dump, tool, theirs, `${(theirs / ours).toFixed(1)} times as long`);
}

/** Two sizes of each, to show that time grows in proportion. */
async function shapes(dump: string): Promise<void> {
  const table = "CREATE TABLE t (id bigint unsigned NOT NULL AUTO_INCREMENT, v longtext, PRIMARY KEY (id));\n";
  for (const megabytes of [25, 100]) {
    const megabyte = "it\\'s a café, \\n...".padEnd(99, "x").repeat(10_000);
    await pipeline(
      [table, "INSERT INTO t VALUES (1,'", ...Array<string>(megabytes).fill(megabyte), "');\n"],
      createWriteStream(dump),
    );
    await convert("One value", dump);
  }
  for (const count of [250_000, 1_000_000]) {
    const thousand = (k: number): string =>
      Array.from({ length: 1000 }, (_, n) => `INSERT INTO \`t\` VALUES("${k * 1000 + n + 1}", "value ${n}");\n`).join(
        "",
      );
    await pipeline([table, ...Array.from({ length: count / 1000 }, (_, k) => thousand(k))], createWriteStream(dump));
    await convert(`${count.toLocaleString("en")} one-row INSERTs`, dump);
  }
}

/** The whole command, from its start to a database that is on the disk. */
async function convert(title: string, dump: string): Promise<number> {
  const hook =
    "data:text/javascript,process.on('exit', () => console.error('\\n' + JSON.stringify(process.resourceUsage())))";
  const output = `${dump}.sqlite`;
  const command = ["--import", hook, packagePath("dist/scripts/cli.js"), "convert", dump, output];
  await execa("sync");
  const { durationMs, stderr } = await execa(process.execPath, command);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.split("\n").at(-1)!) as NodeJS.ResourceUsage;
  const notes = `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s of CPU, ${Math.round(maxRSS * 0.001024)} MB at most`;
  print(title, dump, "mayfly convert", durationMs, notes);
  rmSync(output);
  return durationMs;
}

async function mariadb(dump: string): Promise<number> {
  await using server = await startMariadb();
  await server.sql("CREATE DATABASE site");
  return (await execa("mariadb", [...server.clientArgs, "site"], { stdin: { file: dump } })).durationMs;
}

async function wpSqlite(dump: string): Promise<number> {
  const wp = await hostWordpress(path.join(path.dirname(dump), "wordpress"));
  const started = performance.now();
  await wp({ sqlite: `${dump}.peer.sqlite` }, "sqlite", "import", dump, "--enable-ast-driver");
  return performance.now() - started;
}

function print(title: string, dump: string, tool: string, milliseconds: number, notes: string): void {
  console.log(
    `| ${title} | ${Math.round(statSync(dump).size / 1e6)} MB | ${tool} | ${(milliseconds / 1000).toFixed(1)} s | ${notes} |`,
  );
}
