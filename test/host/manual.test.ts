import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { installedFolder, pageMention, withManualPaths } from "../../host/manual.ts";
import { packagePath } from "../../host/package.ts";
import { mayfly } from "../support/cli.ts";
import { productFiles } from "../support/shipped.ts";

const message = "see docs/settings.md.";

test("a page is named by a path that leads to it, from a clone, from a site and from anywhere else", async () => {
  using folder = temporaryFolder();
  expect(withManualPaths(message, packagePath())).toBe(message);
  mkdirSync(`${folder.path}/docs`);
  writeFileSync(`${folder.path}/docs/settings.md`, "The site's own notes");
  expect(withManualPaths(message, folder.path)).toBe(`see ${packagePath("docs/settings.md")}.`);
  mkdirSync(`${folder.path}/node_modules`);
  symlinkSync(packagePath(), `${folder.path}/${installedFolder}`);
  expect(withManualPaths(message, folder.path)).toBe("see node_modules/wp-mayfly/docs/settings.md.");
});

test("a plugin's own docs are left alone", () => {
  const text = "it differs in docs/install.md; see docs/hooks.md, and see forms/docs/install.md";
  expect(withManualPaths(text, "/")).toBe(text);
});

test("every page that a message names exists, and is named in the form that gets a path", async () => {
  const lines = (await productFiles())
    .filter((file) => /\.(ts|php|sh)$/.test(file))
    .flatMap((file) => readFileSync(packagePath(file), "utf8").split("\n"))
    .filter((line) => /\bdocs\/[\w-]+\.md/.test(line) && !/^\s*(\/\/|\/?\*|#)/.test(line));
  expect(lines).not.toEqual([]);
  expect(lines.filter((line) => !line.match(pageMention)?.every((page) => existsSync(packagePath(page))))).toEqual([]);
});

test("an error and --help give the manual's path", async () => {
  using folder = temporaryFolder();
  writeFileSync(`${folder.path}/mayfly.yaml`, "name: a\ncolour: red\n");
  const { stderr } = await mayfly(["build-image"], { cwd: folder.path });
  expect(stderr).toContain(packagePath("docs/mayfly-yaml.md"));
  const { stdout } = await mayfly(["--help"], { cwd: folder.path });
  expect(stdout).toContain(packagePath("README.md"));
});
