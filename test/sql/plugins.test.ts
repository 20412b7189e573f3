// Whole jobs of the kind that plugins do, run on MariaDB and on Mayfly. plugins.txt has their statements.
import { existsSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { readCases, scriptOf } from "./cases.ts";
import { runScripts, startOracle } from "./support.ts";

interface Script {
  title: string;
  statements: string[];
  /** Words that a plugin looks for in an error's text. */
  error?: string;
}

const own = readCases(packagePath("test/sql/plugins.txt")).map((each) => ({ ...each, statements: scriptOf(each) }));
const scripts: Script[] = [...own, ...scriptsBesideCheckout()];

/** More cases, where a developer keeps some that cannot be committed. */
function scriptsBesideCheckout(): Script[] {
  const file = packagePath("../shared/sql/cases.json");
  const cases: { name: string; setup: string[]; sql: string; then?: string; expected: { error?: string } }[] =
    existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : [];
  return cases.map(({ name, setup, sql, then, expected }) => ({
    title: name,
    statements: [...setup, sql, ...(then ? [then] : [])],
    error: expected.error,
  }));
}

let expected: Awaited<ReturnType<typeof runScripts>>;
let found: typeof expected;
beforeAll(async () => {
  await using oracle = await startOracle();
  const all = scripts.map(({ statements }) => statements);
  [expected, found] = await Promise.all([runScripts(all, oracle), runScripts(all)]);
});

/** $wpdb gives the columns' names only as the keys of each row. */
function asPluginSees(json: string): unknown {
  const outcome = JSON.parse(json);
  return outcome.rows?.length === 0 ? { rows: [] } : outcome;
}

test.each(scripts.map((script, at) => [script.title, script, at] as const))("%s", (_, { statements, error }, at) => {
  const outcomes = (all: typeof expected) => statements.map((sql, step) => [sql, asPluginSees(all[at][step].json)]);
  expect(outcomes(found)).toEqual(outcomes(expected));
  if (error) expect(found[at].map(({ message }) => message.toLowerCase()).join()).toContain(error.toLowerCase());
});

test("only the two statements that are meant to fail do, in words that plugins look for", () => {
  const messages = found.slice(0, own.length).flatMap((steps) => steps.flatMap(({ message }) => message || []));
  expect(messages).toEqual([expect.stringContaining("Unknown column"), expect.stringContaining("Duplicate entry")]);
});
