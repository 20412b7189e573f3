// A live site meets good and bad releases on the stand-in for wordpress.org. One story, since its steps are costly.
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { keyPolicies } from "../../../operate/policies.ts";
import { broughtFolder } from "../../../rehearsal/sandbox/container.ts";
import { storesFromEnv } from "../../../replica/stores.ts";
import { security } from "../../../site/known-holes.ts";
import { Lock } from "../../../site/lock.ts";
import { derivedBase, publishRealParts } from "../../image/support.ts";
import { nameFor } from "../../rehearsal/support.ts";
import { folderOf, pluginHeader, themeHeader } from "../../site/support.ts";
import { writeFiles } from "../../support/archives.ts";
import { testEngine } from "../../support/engine.ts";
import { keyUnder } from "../../support/minio-keys.ts";
import { canStartServers, startServers } from "../../support/server.ts";
import { installEnv } from "../../support/site.ts";
import { git, publish, startJob } from "./workflow.ts";

const url = "https://club.test";
const envText = (env: object) => Object.entries(env).reduce((text, pair) => `${text}${pair.join("=")}\n`, "");
/** Two releases of WordPress that Mayfly's own table has nothing against. Both are the tested one, renumbered. */
const oldCore = security.fixedIn.at(-1)!;
const newCore = oldCore.replace(/\d+$/, (patch) => String(+patch + 1));

test.skipIf(!canStartServers)(
  "of good and bad updates, only the good ones go live",
  async () => {
    await using servers = await startServers();
    const server = await servers.start();
    servers.dns["club.test"] = server.address;
    const base = await derivedBase("localhost/mayfly-test/base:update", "ENV BASE=update");
    const web = await publishRealParts();
    function releaseCore(version: string, statuses: object): void {
      const file = "wp-includes/version.php";
      web.wordpress(version, { ...web.core, [file]: `${web.core[file]}\n$wp_version = '${version}';` });
      web.routes.set("/api.wordpress.org/core/stable-check/1.0/", JSON.stringify(statuses));
    }
    function release(slug: string, version: string, more = ""): void {
      const code = `${pluginHeader(version)} add_action('wp_footer', fn () => print '<p>${slug} ${version}</p>'); ${more}`;
      web.release("plugin", slug, version, { files: { "load.php": code } });
    }
    releaseCore(oldCore, { [oldCore]: "latest" });
    release("good", "1.0");
    release("bad", "1.0");

    const { env } = await servers.minio.stores();
    const yaml = `name: ${nameFor("update")}\nbase: ${base}\nthemes: [./theme]\nplugins: [good@1.0, bad@1.0, ./own.php]\n`;
    const dir = folderOf({
      "mayfly.yaml": yaml,
      "theme/style.css": themeHeader(),
      "theme/index.php": `<html><body><p>WordPress <?php bloginfo('version'); ?></p><?php wp_footer();`,
      // A fault that the live image has too.
      "own.php": `${pluginHeader()} add_action('load-tools.php', fn () => always_broken());`,
      ".gitignore": ".env\n.mayfly\n",
      ".env": envText({ ...env, ...installEnv, SITENAME: url }),
    });
    const upstream = { MAYFLY_SOURCES: "upstream" };
    const run = (...args: string[]) => servers.mayfly(args, { cwd: dir, env: upstream });
    const update = () => run("update", "--deploy", "--env-file", ".env");
    const shown = async () => [...(await server.ask(url)).body.matchAll(/<p>(.*?)<\/p>/g)].map(([, text]) => text);
    const files = () => ["mayfly.yaml", "mayfly.lock"].map((name) => readFileSync(path.join(dir, name), "utf8"));

    const first = await run("deploy", "--env-file", ".env", "--skip-rehearsal", ...server.options);
    expect(first.exitCode, first.all as string).toBe(0);
    expect(await run("wp", "plugin", "activate", "--all")).toMatchObject({ exitCode: 0 });
    expect(await update()).toMatchObject({ exitCode: 0, all: "" });

    // The night's workflow, with keys that can only read.
    releaseCore(newCore, { [oldCore]: "insecure", [newCore]: "outdated", "99.0": "latest" });
    release("good", "1.1");
    release("bad", "1.1", "add_action('load-edit.php', fn () => no_such_function());");
    const { readOnly } = keyPolicies(storesFromEnv(env));
    const keys = await Promise.all(
      (["LITESTREAM", "UPLOADS"] as const).map((each) => keyUnder(servers.minio, each, readOnly)),
    );
    const job = await startJob(await publish(dir), {
      MAYFLY_ENV: envText({ ...env, ...keys[0], ...keys[1], SITENAME: url }),
      MAYFLY_SSH_KEY: readFileSync(`${servers.sshFolder}/key`, "utf8").trim(),
      MAYFLY_KNOWN_HOSTS: readFileSync(`${servers.sshFolder}/known`, "utf8"),
    });
    expect((await job.run("Update", { ...upstream, MAYFLY_KNOWN_HOSTS: "#" })).all).toContain(
      "Host key verification failed",
    );
    const night = await job.run("Update", upstream);
    expect(night.exitCode, night.all).toBe(2);
    expect(night.stdout).toMatch(
      /good 1\.0 -> 1\.1\n[^]*pages differ[^]*Problem: bad 1\.1 is not live[^]*no_such_function/,
    );
    expect(night.stdout).not.toContain("always_broken");
    expect(await shown()).toEqual([`WordPress ${newCore}`, "bad 1.0", "good 1.1"]);
    expect(await run("wp", "option", "update", "blogname", "Still writes")).toMatchObject({ exitCode: 0 });
    expect(await job.run("Commit what is live")).toMatchObject({ exitCode: 0 });
    const stale = files();
    await git(dir, "pull");
    const recorded = files();
    expect(recorded[0]).toBe(yaml.replace("good@1.0", "good@1.1"));
    const lock = await Lock.load(dir);
    expect(["wordpress", "plugin/good", "plugin/bad"].map((name) => lock.versionOf(name))).toEqual([
      newCore,
      "1.1",
      "1.0",
    ]);

    // The bad one stays reported, at no cost.
    expect(await update()).toMatchObject({
      exitCode: 2,
      stderr: "",
      stdout: expect.stringMatching(/^Problem: bad 1\.1 /),
    });

    // Files that an interruption left behind the live site catch up, with no deploy.
    writeFiles(dir, { "mayfly.yaml": stale[0]!, "mayfly.lock": stale[1]! });
    expect((await update()).stdout).toMatch(/^Changed in the repository[^]*good 1\.0 -> 1\.1/);
    expect(files()).toEqual(recorded);

    // Work in progress does not go out with an update.
    const isRehearsal = `is_file('${broughtFolder}/probe.php')`;
    release("bad", "1.2", `if ($_SERVER['REQUEST_URI'] === '/hello-world/' && !${isRehearsal}) only_live();`);
    writeFiles(dir, { "theme/draft.php": "<?php" });
    expect(await update()).toMatchObject({
      exitCode: 2,
      stdout: expect.stringMatching(/paused.* differ in \.\/theme\./),
    });
    await git(dir, "clean", "--force");

    // One that fails only on the server is rolled back.
    const rolledBack = await update();
    expect(rolledBack.exitCode, rolledBack.all as string).toBe(2);
    expect(rolledBack.stdout).toMatch(
      /bad 1\.2 is not live\. It failed on the server[^]*rolled back.*\/hello-world\/ \(500\)/,
    );
    expect(await shown()).toContain("bad 1.0");
    expect(files()).toEqual(recorded);

    // The keeper's own rollback is not undone.
    release("good", "1.2");
    expect(await run("rollback")).toMatchObject({ exitCode: 0 });
    expect(await update()).toMatchObject({ exitCode: 2, stdout: expect.stringContaining("rolled back by hand") });
    expect(files()).toEqual(recorded);
    expect((await (await testEngine()).run(["images"])).stdout).not.toMatch(
      new RegExp(`${nameFor("update")} +update `),
    );
  },
  1_800_000,
);
