import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { knownHoles, releaseThatFixes, security } from "../../site/known-holes.ts";
import { compareVersions } from "../../site/versions.ts";
import { mayfly } from "../support/cli.ts";
import { startPublishers } from "./publishers.ts";
import { fetchSite, folderOf } from "./support.ts";

test("the CLI and the container read the table alike", async () => {
  const fixes = {
    "7.1.1": "7.1.5",
    "7.1": "7.1.5",
    "7.1-RC2": "7.1.5",
    "7.1.5": null,
    "7.1.10": null,
    "7.10": null,
    "6.9.9": "6.9.12",
    "6.9.12": null,
    "4.6.30": "4.7.40",
  };
  const versions = Object.keys(fixes);
  expect(versions.map((version) => releaseThatFixes(version) ?? null)).toEqual(Object.values(fixes));
  const code = String.raw`require $argv[1];
    echo json_encode(array_map(Mayfly\WordPress\Unpatched::releaseThatFixes(...), array_slice($argv, 2)));`;
  const { stdout } = await execa("php", ["-n", "-r", code, packagePath("runtime/autoload.php"), ...versions]);
  expect(JSON.parse(stdout)).toEqual(Object.values(fixes));
  expect(security.fixedIn.toSorted(compareVersions)).toEqual(security.fixedIn);
});

test("wordpress.org is asked of what the table passes, and is done without if it does not answer", async () => {
  const web = await startPublishers();
  const route = "/api.wordpress.org/core/stable-check/1.0/";
  web.routes.set(route, JSON.stringify({ "99.1": "insecure", "99.1.1": "outdated" }));
  expect(await knownHoles("7.1.1", "upstream")).toContain("It needs 7.1.5 or later");
  expect(await knownHoles("99.1", "packages")).toBeUndefined();
  expect(web.requests).toEqual([]);
  expect(await knownHoles("99.1", "upstream")).toContain("says wordpress.org");
  expect(await knownHoles("99.1.1", "upstream")).toBeUndefined();
  for (const reply of ["<html>", () => {}]) {
    web.routes.set(route, reply);
    expect(await knownHoles("99.1", "upstream")).toBeUndefined();
  }
});

test("outdated does not call the WordPress of the packages source current", async () => {
  const cwd = folderOf({ "mayfly.yaml": "name: a" });
  await fetchSite(cwd, "packages");
  const { exitCode, stdout } = await mayfly(["outdated"], { cwd });
  expect([exitCode, stdout]).toEqual([2, expect.stringMatching(/wordpress +7\.1\.1 .*INSECURE/)]);
});
