// Queries of plugins that would take far longer than on MariaDB if SQLite read the wrong table whole.
import { expect, test } from "vitest";
import { runPhp } from "./support.ts";

const planOf = (query: string, ...setUp: string[]) => runPhp<string[]>("plans.php", { query, setUp });

test.each(["creme", "при"])("LIKE '%s…' uses the index of a column that has accents", async (start) => {
  const steps = await planOf(
    `SELECT doc FROM terms WHERE term LIKE '${start}%' OR reversed LIKE '${start}%'`,
    "CREATE TABLE terms (doc int, term varchar(50), reversed varchar(50), KEY (term), KEY (reversed))",
    "INSERT INTO terms VALUES (1, 'crème', 'emèrc'), (2, 'Привет', 'тевирП')",
  );
  expect(steps).toContainEqual(expect.stringContaining("USING INDEX"));
  expect(steps).not.toContainEqual(expect.stringMatching(/^SCAN/));
});

test.each([
  ["SELECT note FROM links LIMIT 1", /^SCAN .* USING INDEX sqlite_autoindex/],
  ["SELECT note FROM links WHERE term = 1", /^SEARCH .*\(term=\?\)/],
])("the primary key's order leaves %s on its index", async (query, step) => {
  const table = "CREATE TABLE links (post int, term int, note text, PRIMARY KEY (post, term), KEY (term))";
  expect((await planOf(query, table))[0]).toMatch(step);
});

test.each(["JOIN", "LEFT JOIN"])("a %s of texts uses the index of the one that has it", async (join) => {
  const steps = await planOf(
    `SELECT id FROM notes ${join} terms ON terms.term = notes.word`,
    "CREATE TABLE terms (id int, term varchar(50), KEY (term))",
    "CREATE TABLE notes (word text)",
  );
  expect(steps.at(-1)).toMatch(/^SEARCH .* USING INDEX .*\(term=\?\)/);
});

test.each(["JOIN", "LEFT JOIN"])(
  "a %s on a column with no index does not read its table for each row",
  async (join) => {
    const steps = await planOf(
      `SELECT text FROM notes ${join} words ON words.origin = notes.origin WHERE kind = 'page'`,
      "CREATE TABLE words (id int PRIMARY KEY, origin int, text text)",
      "CREATE TABLE notes (origin int, kind varchar(20), KEY (origin), KEY (kind))",
    );
    expect(steps.at(-1)).toMatch(/^SEARCH .*\(origin=\?\)/);
  },
);
