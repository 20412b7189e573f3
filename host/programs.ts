import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";
import { execa, type Options } from "execa";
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
  }: { failure: string; advice: string } & Pick<Options, "cwd" | "env"> & { input?: string },
): Promise<string> {
  const result = await execa(program, args, { input: "", ...options, reject: false });
  if (!result.failed) return result.stdout;
  const said = lastLines(result.stderr || result.stdout || (result.shortMessage ?? ""), 6);
  throw new UserError(`${failure}:\n${withoutLogins(said)}`, advice);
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
