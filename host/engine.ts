import { execa, type Options, type ResultPromise } from "execa";
import { UserError } from "./errors.ts";
import { podmanEnv } from "./podman.ts";
import { lastLines, onPath } from "./programs.ts";
import type { Report } from "./report.ts";

export type EngineName = "podman" | "docker";

export interface Engine {
  name: EngineName;
  /** What the engine's processes need on top of this process's environment. */
  env: Record<string, string>;
  run<const O extends Options = Record<never, never>>(args: readonly string[], options?: O): ResultPromise<O>;
}

/** The engine asked for, here or by `MAYFLY_ENGINE`, else the first that answers. Having the client is not enough. */
export async function findEngine(option: EngineName | undefined, report: Report): Promise<Engine> {
  const chosen = option ?? engineFromEnv();
  const problems: string[] = [];
  for (const name of chosen ? [chosen] : (["podman", "docker"] as const)) {
    if (!onPath(name)) {
      problems.push(`${name} is not installed`);
      continue;
    }
    const engine = engineNamed(name, name === "podman" ? await podmanEnv() : {});
    // Both clients ask their server, if they have one, for its version. `info` takes longer.
    const answer = await engine.run(["version"], { reject: false, timeout: 60_000, stdin: "ignore" });
    if (!answer.failed) {
      if (name === "docker" && !chosen && onPath("podman")) report.note(`Using docker, since ${problems.join("")}`);
      return engine;
    }
    problems.push(`${name} does not respond (${lastLines(answer.stderr, 1) || "it gave no reason"})`);
  }
  throw new UserError(
    `There is no container engine to use: ${problems.join(", and ")}.`,
    chosen
      ? `install or start ${chosen}, or leave out --engine and MAYFLY_ENGINE.`
      : "start the one that you have, or install podman (on Debian and Ubuntu: apt install podman).",
  );
}

export function engineNamed(name: EngineName, env: Record<string, string>): Engine {
  const run = (args: readonly string[], options?: Options): ResultPromise =>
    execa(name, args, { ...options, env: { ...env, ...options?.env } });
  return { name, env, run: run as unknown as Engine["run"] };
}

function engineFromEnv(): EngineName | undefined {
  const name = process.env.MAYFLY_ENGINE || undefined;
  if (name === undefined || name === "podman" || name === "docker") return name;
  throw new UserError(`MAYFLY_ENGINE is "${name}".`, "set it to podman or docker.");
}
