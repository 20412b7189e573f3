import { expect, test } from "vitest";
import { asTyped } from "../../host/invocation.ts";
import { makeProgram } from "../../scripts/program.ts";
import { newPackageFile } from "../../site/package-file.ts";
import { mayfly } from "../support/cli.ts";

const byPnpm = { npm_lifecycle_event: "mayfly", npm_config_user_agent: "pnpm/10.26.0 npm/? node/v20.19.0" };

test("under each of a site's scripts, every command is named as it must be typed", async () => {
  const { scripts } = JSON.parse(newPackageFile("site", "copy.tgz"));
  for (const script of Object.keys(scripts)) {
    for (const command of (await makeProgram()).commands) {
      const typed = asTyped(`run mayfly ${command.name()}.`, { ...byPnpm, npm_lifecycle_event: script });
      expect(typed).toBe(`run pnpm mayfly ${command.name()}.`);
    }
  }
});

test("a path, a name and a command that is whole already are left alone", () => {
  const text = "scripts/mayfly dev, wp-mayfly update, pnpm mayfly status, mayfly.yaml, the bucket mayfly is empty";
  expect(asTyped(text, byPnpm)).toBe(text);
});

test.each([
  [byPnpm, "pnpm mayfly --help"],
  [{ ...byPnpm, npm_config_user_agent: "npm/12.0.0 node/v24.0.0" }, "npm run mayfly -- --help"],
  [{ ...byPnpm, npm_lifecycle_event: "test" }, "mayfly --help"],
])("with %j, the advice is %s", async (env, advice) => {
  expect((await mayfly(["frobnicate"], { env })).stderr).toContain(`\nTry: ${advice} `);
});
