import { expect, test } from "vitest";
import { parse } from "yaml";
import { packagePath } from "../../host/package.ts";
import { makeProgram } from "../../scripts/program.ts";
import { siteSchema } from "../../site/schema.ts";
import { readPage } from "./pages.ts";
import { commandsPage } from "./reference/commands.ts";
import { keys, mayflyYamlPage } from "./reference/mayfly-yaml.ts";

const example = readPage("test/docs/reference/example.yaml");

test("docs/commands.md is in step with the commands; --update rewrites it", async () => {
  await expect(await commandsPage(await makeProgram())).toMatchFileSnapshot(packagePath("docs/commands.md"));
});

test("docs/mayfly-yaml.md is in step with the schema; --update rewrites it", async () => {
  await expect(await mayflyYamlPage(example)).toMatchFileSnapshot(packagePath("docs/mayfly-yaml.md"));
});

test("the example of mayfly.yaml is valid, and has every key", () => {
  const settings: unknown = parse(example);
  expect(siteSchema.safeParse(settings).error).toBeUndefined();
  for (const [name] of keys) expect(settings).toHaveProperty(name);
});
