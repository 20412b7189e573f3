import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { mayfly } from "../support/cli.ts";

test.each([
  [["dwon"], /"dwon" is out of place\. First comes one of up, down, /],
  [["--port", "80"], /--port is "80"\.\nTry: give a number from 1024/],
  [["--port", "http"], /--port is "http"/],
  [["--profile", "mysql"], /redis, mariadb/],
  [["down"], /\. has no mayfly\.yaml\.\nTry: run this in a site's repository/],
  [["db", "SELECT 1", "--out", "a.sqlite"], /takes no SQL/],
  [["pull", "--env-file", "gone.env"], /gone\.env does not exist/],
])("mayfly dev %j says what is wrong", async (args, expected) => {
  using empty = temporaryFolder();
  const { exitCode, stderr } = await mayfly(["dev", ...args], { cwd: empty.path });
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/^Error: .*\nTry: .*$/);
  expect(stderr).toMatch(expected);
});
