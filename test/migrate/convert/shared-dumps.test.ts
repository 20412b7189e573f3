import { existsSync, readdirSync, readFileSync } from "node:fs";
import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../../host/package.ts";
import { convert, exported, newPath, useMariadb } from "./support.ts";

const shared = packagePath("../shared");
const dumps = existsSync(`${shared}/dumps`)
  ? readdirSync(`${shared}/dumps`, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".sql"))
  : [];
const { load, server } = useMariadb();

if (dumps.length === 0) test.skip("the dumps in ../shared, which is not here", () => {});

test.each(dumps.filter((file) => file.includes("refuse-")))("%s is refused", async (file) => {
  const output = newPath(".sqlite");
  await expect(convert(readFileSync(`${shared}/dumps/${file}`), { output })).rejects.toThrow(/line \d+/);
  expect(existsSync(output)).toBe(false);
});

test.each(dumps.filter((file) => !file.includes("refuse-")))(
  "%s converts exactly, and goes back the same",
  async (file) => {
    const dump = readFileSync(`${shared}/dumps/${file}`);
    const { output } = await convert(dump);
    await execa(`${shared}/tools/dump-oracle`, ["check", `${shared}/dumps/${file.replace(/sql$/, "json")}`, output]);

    const back = await exported(output);
    const original = dump
      .toString("latin1")
      .replace(/^\xef\xbb\xbf/, "")
      .replace(/(?<=COLLATE[ =]utf8mb[34]_)(0900|uca1400)_ai_ci/g, "unicode_520_ci");
    const [before, after] = await Promise.all(
      [Buffer.from(original, "latin1"), readFileSync(back.output)].map(async (sql) => described(await load(sql))),
    );
    expect(after).toEqual(before);
    expect(back.warnings).toEqual([]);
  },
);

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
