import {
  cpSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { loadSite } from "../../site/config.ts";
import { initSite } from "../../site/init.ts";
import { clientFor, upgradeMayfly } from "../../site/package-file.ts";
import { mayfly } from "../support/cli.ts";
import { filesInTarball, filesToShip } from "../support/shipped.ts";

const read = (...parts: string[]) => readFileSync(path.join(...parts), "utf8");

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

test("a second init changes nothing, and has nothing to warn of", async () => {
  using folder = temporaryFolder();
  const first = await initSite(folder.path);
  expect(first).toMatchObject({ kept: [], warnings: [] });
  expect(await initSite(folder.path)).toMatchObject({ created: [], warnings: [] });
  for (const file of first.created.filter((name) => name !== ".git")) {
    expect(read(folder.path, file), file).not.toContain("__NAME__");
  }
});

test("a link that leads nowhere is kept, and mayfly.yml gets no mayfly.yaml beside it", async () => {
  using folder = temporaryFolder();
  symlinkSync("../elsewhere", `${folder.path}/README.md`);
  writeFileSync(`${folder.path}/mayfly.yml`, "name: mine\n");
  expect((await initSite(folder.path)).kept).toEqual(["mayfly.yml", "README.md"]);
  expect(readlinkSync(`${folder.path}/README.md`)).toBe("../elsewhere");
});

test("init says what a kept .gitignore and package.json lack", async () => {
  using folder = temporaryFolder();
  writeFileSync(`${folder.path}/.gitignore`, "/secrets/\n");
  writeFileSync(`${folder.path}/package.json`, '{"dependencies": {"wp-mayfly": "file:../wp-mayfly-0.1.0.tgz"}}');
  expect((await initSite(folder.path)).warnings).toEqual([
    expect.stringContaining(".gitignore does not list .env"),
    expect.stringContaining("--upgrade"),
  ]);
  writeFileSync(`${folder.path}/.gitignore`, "\uFEFF.env*\r\nnode_modules\r\n");
  await upgradeMayfly(folder.path);
  expect((await initSite(folder.path)).warnings).toEqual([]);
});

test("Git takes the site's copy of Mayfly and none of its keys or dumps, whatever the user's own ignore file says", async () => {
  using folder = temporaryFolder();
  const dir = `${folder.path}/site`;
  const { created } = await initSite(dir);
  const secrets = [".env", ".env.production", "prod.env", "backup.sql", "site.sql.gz", "before.sqlite"];
  for (const file of secrets) writeFileSync(`${dir}/${file}`, "secret");
  writeFileSync(`${folder.path}/ignore`, "vendor/\n*.tgz\n");
  const list = ["-c", `core.excludesFile=${folder.path}/ignore`, "ls-files", "--others", "--exclude-standard"];
  const { stdout } = await execa("git", list, { cwd: dir, lines: true });
  expect([...stdout, ".git"].sort()).toEqual(created.sort());
  expect((await initSite(`${dir}/within`)).created).not.toContain(".git");
});

test("init refuses a file, and Mayfly's own folder", async () => {
  await expect(initSite(packagePath("LICENSE"))).rejects.toThrow("is a file, not a folder");
  await expect(initSite(packagePath())).rejects.toThrow("Mayfly's own folder");
});

test("a site's copy of Mayfly has the whole product, even from an install whose files are hard links", async () => {
  using folder = temporaryFolder();
  const installed = `${folder.path}/installed`;
  const shipped = await filesToShip();
  for (const file of shipped) cpSync(packagePath(file), path.join(installed, file));
  symlinkSync(packagePath("node_modules"), `${installed}/node_modules`);
  const copyFrom = async (root: string, site: string) => {
    await execa(process.execPath, [`${root}/dist/scripts/cli.js`, "init", site], { cwd: folder.path });
    return readdirSync(`${folder.path}/${site}/vendor`)[0];
  };
  const original = await copyFrom(packagePath(), "first");
  expect(await copyFrom(installed, "same")).toBe(original);

  rmSync(`${installed}/README.md`);
  linkSync(`${installed}/LICENSE`, `${installed}/README.md`);
  const changed = await copyFrom(installed, "linked");
  expect(changed).not.toBe(original);
  expect(await filesInTarball(`${folder.path}/linked/vendor/${changed}`)).toEqual(shipped);
});

test("--upgrade replaces the site's copy of Mayfly, and keeps the rest of package.json", async () => {
  using folder = temporaryFolder();
  const old = "vendor/wp-mayfly-0.0.1-0123abcd.tgz";
  mkdirSync(`${folder.path}/vendor`);
  for (const file of [old, "vendor/other.tgz"]) writeFileSync(`${folder.path}/${file}`, "");
  const fields = { name: "mine", scripts: { dev: "vite" }, devDependencies: { vite: "8", "wp-mayfly": `file:${old}` } };
  writeFileSync(`${folder.path}/package.json`, `\uFEFF${JSON.stringify(fields, null, "\t").replaceAll("\n", "\r\n")}`);

  const { from, to } = JSON.parse(String((await mayfly(["init", folder.path, "--upgrade", "--json"])).stdout));
  expect(from).toBe(`file:${old}`);
  const text = read(folder.path, "package.json");
  expect(text).toMatch(/^\{\n\t"name": "mine",/);
  expect(JSON.parse(text)).toMatchObject({
    scripts: { dev: "vite", migrate: expect.stringContaining("cli.js migrate") },
    devDependencies: { vite: "8", "wp-mayfly": to },
  });
  expect(await upgradeMayfly(folder.path)).toEqual({ from: to, to });
  expect(readdirSync(`${folder.path}/vendor`)).toEqual(["other.tgz", path.basename(to)]);
});

test("--upgrade tells pnpm of a new install script, and keeps what else the site has told it", async () => {
  using folder = temporaryFolder();
  const [workspace, before] = [`${folder.path}/pnpm-workspace.yaml`, "# Mine\nallowBuilds:\n  esbuild: true\n"];
  writeFileSync(`${folder.path}/package.json`, "{}");
  for (const broken of ["allowBuilds: [", "allowBuilds: yes"]) {
    writeFileSync(workspace, broken);
    await expect(upgradeMayfly(folder.path)).rejects.toThrow(/pnpm-workspace\.yaml cannot be read/);
    expect(readdirSync(folder.path)).toEqual(["package.json", "pnpm-workspace.yaml"]);
  }
  writeFileSync(workspace, before);
  await upgradeMayfly(folder.path);
  expect(readFileSync(workspace, "utf8")).toBe(`${before}  "@photostructure/sqlite": false\n`);
});

test("--upgrade adds the workflow for updates beside a site's others, and overwrites none", async () => {
  using folder = temporaryFolder();
  const upgrade = async () => JSON.parse(String((await mayfly(["init", folder.path, "--upgrade", "--json"])).stdout));
  const file = ".github/workflows/update.yml";
  writeFileSync(`${folder.path}/package.json`, "{}");
  expect(await upgrade()).toMatchObject({ created: [] });
  mkdirSync(`${folder.path}/.github/workflows`, { recursive: true });
  expect(await upgrade()).toMatchObject({ created: [file] });
  writeFileSync(`${folder.path}/${file}`, "mine");
  expect(await upgrade()).toMatchObject({ created: [] });
  expect(read(folder.path, file)).toBe("mine");
});

test.each([undefined, "{", "[]", '{"scripts": "dev"}'])(
  "--upgrade writes nothing where package.json is %s",
  async (text) => {
    using folder = temporaryFolder();
    if (text) writeFileSync(`${folder.path}/package.json`, text);
    await expect(upgradeMayfly(folder.path)).rejects.toThrow(/package\.json (cannot be read|does not exist)/);
    expect(readdirSync(folder.path)).toEqual(text ? ["package.json"] : []);
  },
);

test("the next steps are for the package manager that the site has used", () => {
  for (const [lock, client] of Object.entries({ "package-lock.json": "npm", "pnpm-lock.yaml": "pnpm" })) {
    using folder = temporaryFolder();
    writeFileSync(`${folder.path}/${lock}`, "");
    expect(clientFor(folder.path)).toBe(client);
  }
});

test("npm and pnpm are told the same about install scripts, in the checkout and in a site", async () => {
  using folder = temporaryFolder();
  await initSite(folder.path);
  for (const dir of [packagePath(), folder.path]) {
    const { allowScripts } = JSON.parse(read(dir, "package.json"));
    expect(allowScripts).toMatchObject({ "@photostructure/sqlite": false });
    expect(parse(read(dir, "pnpm-workspace.yaml")).allowBuilds).toEqual(allowScripts);
  }
});
