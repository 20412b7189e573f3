import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { unpackArchive } from "../../host/archive.ts";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { loadSite } from "../../site/config.ts";
import { mayfly } from "../support/cli.ts";

test.each([
  ["Café de Flore!", "cafe-de-flore"],
  ["2026", "2026"],
  ["日本", "site"],
])("a repository started in %s is a site named %s", async (folderName, name) => {
  using folder = temporaryFolder();
  const dir = path.join(folder.path, folderName);
  expect(await mayfly(["init", dir])).toMatchObject({ exitCode: 0 });
  expect(await loadSite(dir)).toMatchObject({ name });
  expect(readFileSync(`${dir}/themes/${name}-child/style.css`, "utf8")).toContain(`Theme Name: ${name}\n`);
});

test("init overwrites nothing, and adds no theme to a site that has its own list", async () => {
  using folder = temporaryFolder();
  writeFileSync(`${folder.path}/mayfly.yaml`, "name: mine\n");
  writeFileSync(`${folder.path}/README.md`, "mine");
  const { stdout } = await mayfly(["init", "--json"], { cwd: folder.path });
  expect(JSON.parse(String(stdout)).kept).toEqual(["mayfly.yaml", "README.md"]);
  expect(readFileSync(`${folder.path}/README.md`, "utf8")).toBe("mine");
  expect(readdirSync(folder.path)).not.toContain("themes");
});

test("the Mayfly that a site keeps runs outside the checkout", async () => {
  using folder = temporaryFolder();
  await mayfly(["init"], { cwd: folder.path });
  const [tarball] = readdirSync(`${folder.path}/vendor`);
  await unpackArchive(`${folder.path}/vendor/${tarball}`, `${folder.path}/unpacked`);
  mkdirSync(`${folder.path}/node_modules`);
  symlinkSync(`${folder.path}/unpacked/package`, `${folder.path}/node_modules/wp-mayfly`);
  symlinkSync(packagePath("node_modules"), `${folder.path}/unpacked/package/node_modules`);
  await execa("npm", ["run", "--no-update-notifier", "mayfly", "--", "init", "second"], { cwd: folder.path });
  expect(await loadSite(`${folder.path}/second`)).toMatchObject({ name: "second" });
});
