// A newcomer's first hour, outside the checkout: install the package, start a site, move a dump in, and serve it.
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import { execa } from "execa";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { terminalReport } from "../../host/report.ts";
import { checkoutFiles } from "../../scripts/tasks/checkout.ts";
import { type Toolchain, toolchains, toolsOf } from "../../scripts/tasks/toolchains.ts";
import { type Minio, startMinio } from "../support/minio.ts";
import { freePort } from "../support/ports.ts";
import { type Registry, startRegistry } from "../support/registry.ts";
import { filesInTarball, filesToShip } from "../support/shipped.ts";
import { startSite } from "../support/site.ts";

const oldSite = packagePath("examples/brochure/old-site");
const timeout = 900_000;

let minio: Minio;
let registry: Registry;
beforeAll(async () => {
  minio = await startMinio();
  registry = await startRegistry();
});
afterAll(async () => {
  registry?.stop();
  await minio?.stop();
});

test("the tarball, installed by pnpm on the oldest Node, leads from init to a served page", { timeout }, async () => {
  using home = await newcomer(toolchains.oldest);
  symlinkSync(packagePath("node_modules"), `${home.path}/mayfly/node_modules`);
  const packing = await execa("npm", ["pack", "--json", "--no-update-notifier"], { cwd: `${home.path}/mayfly` });
  const tarball = `${home.path}/mayfly/${readdirSync(`${home.path}/mayfly`).find((name) => name.endsWith(".tgz"))}`;
  expect(() => JSON.parse(packing.stdout)).not.toThrow();
  expect(await filesInTarball(tarball)).toEqual(await filesToShip());
  await home.run("tools", "pnpm", "add", tarball);

  await home.run("tools", "pnpm", "mayfly", "convert", `${oldSite}/database.sql`, "site.sqlite");

  await home.run("tools", "pnpm", "mayfly", "init", "../garden");
  await serveSite(home, "pnpm", (script, ...args) => [script, ...args]);
});

test("a Git address, installed by npm on the current Node, leads from init to a served page", { timeout }, async () => {
  using home = await newcomer(toolchains.current);
  await commitAll(home, "mayfly");
  await home.run("tools", "npm", "install", "--allow-git=root", `git+file://${home.path}/mayfly`);
  expect(filesUnder(`${home.path}/tools/node_modules/wp-mayfly`)).toEqual(await filesToShip());

  await home.run("tools", "npm", "exec", "--no", "mayfly", "init", "../garden");
  await serveSite(home, "npm", (script, ...args) => ["run", script, "--", ...args]);
});

type Home = Awaited<ReturnType<typeof newcomer>>;

/** A folder with a copy of the checkout in `mayfly`, an empty project in `tools`, and empty package caches. */
async function newcomer(toolchain: Toolchain) {
  const home = temporaryFolder();
  for (const file of await checkoutFiles()) cpSync(packagePath(file), path.join(home.path, "mayfly", file));
  mkdirSync(`${home.path}/tools`);
  writeFileSync(`${home.path}/tools/package.json`, "{}");
  const bins = await toolsOf(toolchain, terminalReport());
  const settings = {
    registry: registry.url,
    noproxy: "127.0.0.1",
    userconfig: `${home.path}/npmrc`,
    cache: `${home.path}/cache`,
    update_notifier: "false",
    audit: "false",
    ...(toolchain.client.name === "pnpm" && { store_dir: `${home.path}/store`, cache_dir: `${home.path}/cache` }),
  };
  const inherited = Object.entries(process.env).filter(([name]) => !/^(p?npm_|GIT_|NODE_PATH$|CI$)/i.test(name));
  const env = Object.fromEntries([
    ...inherited,
    ...Object.entries(settings).map(([name, value]) => [`npm_config_${name}`, value]),
    ["PATH", [...bins, process.env.PATH].join(path.delimiter)],
    // An install that tried to compile would fail.
    ["CC", "false"],
    ["CXX", "false"],
    ["GIT_CONFIG_GLOBAL", "/dev/null"],
  ]);
  const run = (folder: string, program: string, ...args: string[]) =>
    execa(program, args, { cwd: path.join(home.path, folder), env, extendEnv: false, stdin: "ignore" });
  return { ...home, run };
}

/** The new site must need nothing but its own repository: all else is deleted, and it is used through a clone. */
async function serveSite(home: Home, client: string, script: (...words: [string, ...string[]]) => string[]) {
  for (const gone of ["mayfly", "tools"]) rmSync(path.join(home.path, gone), { recursive: true });
  const [copy] = readdirSync(`${home.path}/garden/vendor`);
  expect(await filesInTarball(`${home.path}/garden/vendor/${copy}`)).toEqual(await filesToShip());
  await commitAll(home, "garden");
  await home.run(".", "git", "clone", "garden", "clone");
  rmSync(`${home.path}/garden`, { recursive: true });
  await home.run("clone", client, "install");

  const port = await freePort();
  const settings = { ...(await minio.stores()).env, SITENAME: `http://localhost:${port}` };
  const filledIn = readFileSync(`${home.path}/clone/.env.example`, "utf8").replace(/^(\w+)=.*/gm, (line, name) =>
    name in settings ? `${name}=${settings[name as keyof typeof settings]}` : line,
  );
  writeFileSync(`${home.path}/clone/.env`, filledIn);
  const id = createHash("sha256").update(packagePath()).digest("hex").slice(0, 10);
  const image = `localhost/mayfly-test:installed-${id}`;
  const source = ["--from", "dump", `${oldSite}/database.sql`, "--uploads", `${oldSite}/uploads`];
  await home.run("clone", client, ...script("build-image", "--tag", image));
  const migration = await home.run(
    "clone",
    client,
    ...script("migrate", ...source, "--no-rehearse", "--env-file", ".env"),
  );
  const [runner, ...own] = client === "npm" ? ["npx", "--no-install", "mayfly"] : ["pnpm", "mayfly"];
  const status = await home.run("clone", runner, ...own, "status", "--env-file", ".env", "--json");
  expect(JSON.parse(status.stdout).siteUrl).toBe(settings.SITENAME);
  expect(migration.stdout).toContain(`\n  ${runner} ${own.join(" ")} status --env-file .env\n`);

  await using site = await startSite({ image, port, env: parseEnv(filledIn) as Record<string, string> });
  const page = await (await site.fetch("/the-beans-are-in/")).text();
  expect(page).toContain("Six rows of broad beans");
  const [style = "no link to the starter theme's style"] = /http[^'"]*garden-child\/style\.css/.exec(page) ?? [];
  expect(await (await fetch(style)).text()).toContain("Theme Name: garden");
  const picture = await fetch(`${site.url}/wp-content/uploads/2026/04/dusk.jpg`);
  expect(Buffer.from(await picture.arrayBuffer()).equals(readFileSync(`${oldSite}/uploads/2026/04/dusk.jpg`))).toBe(
    true,
  );

  const { stdout: uncommitted } = await home.run("clone", "git", "status", "--porcelain");
  const lock = client === "npm" ? "package-lock.json" : "pnpm-lock.yaml";
  expect(uncommitted).toBe(`?? mayfly.lock\n?? ${lock}`);
}

async function commitAll(home: Home, folder: string): Promise<void> {
  const git = (...args: string[]) => home.run(folder, "git", "-c", "user.name=T", "-c", "user.email=t@test", ...args);
  await git("init");
  await git("add", "--all");
  await git("commit", "--message=All");
}

function filesUnder(folder: string): string[] {
  return (readdirSync(folder, { recursive: true }) as string[])
    .filter((file) => !file.startsWith("node_modules/") && statSync(path.join(folder, file)).isFile())
    .sort();
}
