import { expect, test } from "vitest";
import { schemaChanges } from "../../deploy/live/schema.ts";

test("each kind of change to the schema is named", () => {
  const then = { version: "58975", tables: { wp_posts: "a", wp_forms: "b", wp_old: "c" } };
  expect(schemaChanges(then, structuredClone(then))).toEqual([]);
  expect(schemaChanges(then, { version: "60421", tables: { wp_posts: "a", wp_forms: "x", wp_new: "d" } })).toEqual([
    "WordPress's database version went from 58975 to 60421",
    "the table wp_forms has changed",
    "the table wp_new is new",
    "the table wp_old is gone",
  ]);
});
