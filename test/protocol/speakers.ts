import { execaSync } from "execa";
import { packagePath } from "../../host/package.ts";
import * as transitions from "../../replica/record.ts";

/** Runs calls, each a function of runtime.php and its arguments, in the container's PHP. */
export function inPhp<T>(calls: unknown[][]): T[] {
  const input = JSON.stringify(calls);
  return JSON.parse(execaSync("php", [packagePath("test/protocol/runtime.php")], { input }).stdout) as T[];
}

/** The CLI's answer to a transition, given as its name and arguments; null if it is refused. */
export function inTypeScript(record: unknown, [name, ...rest]: unknown[]): transitions.SiteRecord | null {
  const transition = transitions[name as "claim"] as (...args: unknown[]) => transitions.SiteRecord | undefined;
  return transition(record ?? undefined, ...rest) ?? null;
}
