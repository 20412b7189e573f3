import { $, type ProcessPromise } from "zx/core";
import { stopOnInterrupt } from "../host/programs.ts";
import { withoutLogins } from "../host/secrets.ts";

/** zx, for the build's long commands. Their output is shown only under MAYFLY_DEBUG, and a failure is a result. */
export function shell(env: Record<string, string> = {}) {
  return $({
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    verbose: Boolean(process.env.MAYFLY_DEBUG),
    quiet: !process.env.MAYFLY_DEBUG,
    nothrow: true,
  });
}

/** Waits for a command, and gives its output if it failed. An interrupt stops it, and waits while it tidies up. */
export async function failureOf(command: ProcessPromise): Promise<string | undefined> {
  const { ok, stdall } = await stopOnInterrupt(command, () => command.child?.kill("SIGTERM"));
  return ok ? undefined : withoutLogins(stdall);
}
