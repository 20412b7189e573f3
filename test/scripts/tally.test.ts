import { writeFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";

test("the closing line counts a file that does not load and a failed hook, as well as failed tests", async () => {
  using folder = temporaryFolder();
  const files = {
    tests: "test('a', () => {}); test('b', () => expect(1).toBe(2)); test.skip('c', () => {});",
    broken: "throw new Error('broken');",
    hook: "beforeAll(() => { throw new Error('hook'); }); test('d', () => {});",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder.path, `${name}.test.js`), text);
  const reporters = ["--reporter=default", `--reporter=${packagePath("test/support/tally.ts")}`];
  const vitest = packagePath("node_modules/.bin/vitest");
  const { stdout } = await execa(vitest, ["run", "--globals", ...reporters], { cwd: folder.path, reject: false });
  expect(stdout.split("\n").at(-1)).toBe("1 passed, 3 failed");
});
