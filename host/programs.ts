import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";
import { execa, type Options } from "execa";
import { onInterrupt } from "./cleanup.ts";
import { UserError } from "./errors.ts";
import { withoutLogins } from "./secrets.ts";

/** Where a program is, if it is on the PATH. */
export function onPath(program: string): string | undefined {
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.resolve(folder, program))
    .find(isProgram);
}

/** Runs a program and gives its output. If it fails, the error has `failure`, its last words, and `advice`. */
export async function runOrExplain(
  [program, ...args]: readonly [string, ...string[]],
  {
    failure,
    advice,
    ...options
  }: { failure: string; advice: string } & Pick<Options, "cwd" | "env" | "detached"> & { input?: string },
): Promise<string> {
  const running = execa(program, args, { input: "", ...options, reject: false });
  // As Ctrl-C would, so that it tidies up after itself.
  const result = await stopOnInterrupt(running, () => running.kill("SIGINT"));
  if (!result.failed) return result.stdout;
  const said = lastLines(result.stderr || result.stdout || (result.shortMessage ?? ""), 6);
  throw new UserError(`${failure}:\n${withoutLogins(said)}`, advice);
}

/** Waits for a program. An interrupt calls `stop`, and waits for it too, so that it leaves nothing behind. */
export async function stopOnInterrupt<T>(running: Promise<T>, stop: () => unknown): Promise<T> {
  const withdraw = onInterrupt(async () => {
    stop();
    await running;
  });
  return running.finally(withdraw);
}

export function lastLines(text: string, count: number): string {
  return text.trim().split("\n").slice(-count).join("\n");
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
