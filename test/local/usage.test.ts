import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { mayfly } from "../support/cli.ts";

test.each([
  [["stop"], /There is no dev command "stop"\. There are up, down, /],
  [["--site", ".", "down"], /"down" must come first, as in: mayfly dev down/],
  [["--port", "80"], /--port is "80"\.\nTry: give a number from 1024/],
  [["--port", "http"], /--port is "http"/],
  [["--profile", "mysql"], /redis, mariadb/],
  [["down"], /\/\.mayfly-\w+ has no mayfly\.yaml\.\nTry: run this in a site's repository/],
  [["db", "SELECT 1", "--out", "a.sqlite"], /takes no SQL/],
  [["pull", "--env-file", "gone.env"], /gone\.env does not exist/],
])("mayfly dev %j says what is wrong", async (args, expected) => {
  using empty = temporaryFolder();
  const { exitCode, stderr } = await mayfly(["dev", ...args], { cwd: empty.path });
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/^Error: .*\nTry: .*$/);
  expect(stderr).toMatch(expected);
});
