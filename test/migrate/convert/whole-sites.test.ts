import { existsSync, readdirSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { packagePath } from "../../../host/package.ts";
import { installOldSite } from "../../support/old-site.ts";
import { convert, exported, newPath, useMariadb } from "./support.ts";

const { expectExact, load, server } = useMariadb();
beforeAll(
  async () => void (await Promise.all([installOldSite(server(), "shop"), installOldSite(server(), "network")])),
);

test.each([
  "shop",
  "network",
  "shop --compact --skip-extended-insert --complete-insert --hex-blob",
  "shop --replace --skip-quote-names --no-autocommit --skip-tz-utc",
])("mariadb-dump %s converts exactly, and goes back the same", async (line) => {
  await expectRoundTrip(await server().dump(line.split(" ").reverse()));
});

test("a site's dump that is cut off is refused", async () => {
  const dump = await server().dump(["shop"]);
  await expectRefusal(dump.subarray(0, dump.indexOf("Baked at dawn")));
});

/** More dumps, where a developer keeps some that cannot be committed. */
const beside = packagePath("../shared/dumps");
const files = existsSync(beside) ? readdirSync(beside, { recursive: true, encoding: "utf8" }) : [];

test.each(files.filter((file) => file.endsWith(".sql")))("%s", async (file) => {
  const check = file.includes("refuse-") ? expectRefusal : expectRoundTrip;
  await check(readFileSync(`${beside}/${file}`));
});

async function expectRefusal(dump: Buffer): Promise<void> {
  const output = newPath(".sqlite");
  await expect(convert(dump, { output })).rejects.toThrow(/line \d+/);
  expect(existsSync(output)).toBe(false);
}

async function expectRoundTrip(dump: Buffer): Promise<void> {
  const forMariadb = dump
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/(?<=COLLATE[ =]utf8mb[34]_)(0900|uca1400)_ai_ci/g, "unicode_520_ci");
  const { output, database } = await expectExact(dump, Buffer.from(forMariadb, "latin1"));
  const back = await exported(output);
  expect(await described(await load(readFileSync(back.output)))).toEqual(await described(database));
  expect(back.warnings).toEqual([]);
}

/** Every definition and cell, in MariaDB's words. */
async function described(database: string) {
  const ask = (fields: string, source: string, where = `table_schema = '${database}'`) =>
    `SELECT table_name, ${fields} FROM information_schema.${source} WHERE ${where};`;
  const isTable = `table_schema = '${database}' AND table_type = 'BASE TABLE'`;
  const tables = (await server().rows(ask("1", "tables", isTable))).map(([name]) => name);
  const facts = await server().sql(
    [
      ask("engine, table_collation, auto_increment, table_comment", "tables", isTable),
      ask(
        "column_name, ordinal_position, column_type, is_nullable, column_default, collation_name, extra, column_comment",
        "columns",
      ),
      ask("index_name, seq_in_index, column_name, non_unique, sub_part, collation, index_type", "statistics"),
      ask(
        "constraint_name, referenced_table_name, delete_rule = 'CASCADE', update_rule = 'CASCADE'",
        "referential_constraints",
        `constraint_schema = '${database}'`,
      ),
      ...tables.map((name) => `SELECT '${name}', t.* FROM \`${name}\` t;`),
    ].join("\n"),
    database,
  );
  return facts
    .split("\n")
    .filter((line) => tables.includes(line.split("\t", 1)[0]))
    .sort();
}
