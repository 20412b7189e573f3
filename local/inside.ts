// Commands that hand the terminal to the stack's containers. Each gives the exit code to end with.
import { UserError } from "../host/errors.ts";
import { mountedFolder } from "./site-service.ts";
import { containersOf, runningContainer, type Stack } from "./stack.ts";

export async function wp(stack: Stack, args: string[]): Promise<number> {
  const terminal = process.stdin.isTTY && process.stdout.isTTY ? ["--tty"] : [];
  return handOver(stack, ["exec", "--interactive", ...terminal, await runningContainer(stack, "site"), "wp", ...args]);
}

/** Runs `sql`, or what comes on standard input, through WordPress's own connection. */
export function sqlShell(stack: Stack, sql: string | undefined): Promise<number> {
  // WP-CLI would take a leading SQL comment for an option.
  const given = sql === undefined ? [] : [` ${sql}`];
  return wp(stack, [
    "eval-file",
    `${mountedFolder}/sql.php`,
    ...given,
    "--use-include",
    "--skip-plugins",
    "--skip-themes",
  ]);
}

export async function logs(stack: Stack, service: string, follow: boolean): Promise<number> {
  const containers = await containersOf(stack);
  if (containers.length === 0) throw new UserError("The local stack is not running.", "start it with: mayfly dev");
  const container = containers.find((found) => found.service === service);
  if (!container) {
    const services = containers.map((found) => found.service).sort();
    throw new UserError(`The local stack has no container for "${service}".`, `one of ${services.join(", ")}.`);
  }
  return handOver(stack, ["logs", ...(follow ? ["--follow"] : []), container.id]);
}

async function handOver({ engine }: Stack, args: string[]): Promise<number> {
  return (await engine.run(args, { stdio: "inherit", reject: false })).exitCode ?? 1;
}
