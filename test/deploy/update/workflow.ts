// Runs the shell steps of the starter's update.yml as GitHub would, in a checkout of a repository on this machine.
import { readFileSync, writeFileSync } from "node:fs";
import { execa } from "execa";
import { parse } from "yaml";
import { packagePath } from "../../../host/package.ts";
import { shellWord } from "../../../host/words.ts";
import { folderOf } from "../../site/support.ts";

interface Step {
  name?: string;
  run?: string;
  env?: Record<string, string>;
}

export async function git(cwd: string, ...args: string[]): Promise<string> {
  const identity = ["-c", "user.name=Keeper", "-c", "user.email=keeper@example.org"];
  return (await execa("git", [...identity, ...args], { cwd })).stdout;
}

/** Commits a folder, and gives the bare repository that it has been pushed to. */
export async function publish(dir: string): Promise<string> {
  const origin = folderOf();
  await git(origin, "init", "--bare", "--initial-branch=main");
  await git(dir, "init", "--initial-branch=main");
  await git(dir, "add", "--all");
  await git(dir, "commit", "--message=Start");
  await git(dir, "remote", "add", "origin", origin);
  await git(dir, "push", "--set-upstream", "origin", "main");
  return origin;
}

export async function startJob(origin: string, secrets: Record<string, string> = {}) {
  const [cwd, temp] = [folderOf(), folderOf()];
  await git(cwd, "clone", "--depth=1", `file://${origin}`, ".");
  const cli = [process.execPath, "--", packagePath("dist/scripts/cli.js")].map(shellWord).join(" ");
  writeFileSync(`${temp}/mayfly`, `#!/bin/sh\nexec ${cli} "$@"\n`, { mode: 0o755 });
  const { steps } = parse(readFileSync(packagePath("site/starter/update.yml"), "utf8")).jobs.update as {
    steps: Step[];
  };

  function run(name: string, more: Record<string, string> = {}) {
    const step = steps.find((each) => each.name === name)!;
    const filled = (value: string) => value.replace(/\$\{\{ secrets\.(\w+) \}\}/, (_, key) => secrets[key] ?? "");
    const own = Object.fromEntries(Object.entries(step.env ?? {}).map(([key, value]) => [key, filled(value)]));
    const env = { ...own, ...more, RUNNER_TEMP: temp, PATH: `${temp}:${process.env.PATH}` };
    return execa("bash", ["-e", "-c", step.run!], { cwd, env, reject: false, all: true });
  }
  return { dir: cwd, run };
}
