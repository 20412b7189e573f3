import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import { waitFor } from "./wait.ts";

export interface Daemon extends AsyncDisposable {
  pid: number;
  output(): string;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

interface Options {
  env?: Record<string, string>;
  ready: () => unknown;
  /** What ends it if this process goes first. */
  orphanSignal?: "TERM" | "KILL";
}

/** The pipe on standard input closes however this process ends, and the watcher then ends the server. */
const tether = 'exec 3<&0; (read -r _ <&3; kill -CONT $$; kill -s "$0" $$) >/dev/null 2>&1 & exec "$@" </dev/null 3<&-';

/** Starts a server that cannot outlive this process, and waits until `ready` gives something truthy. */
export async function startDaemon(command: string[], { env, ready, orphanSignal = "TERM" }: Options): Promise<Daemon> {
  const child = spawn("sh", ["-c", tether, orphanSignal, ...command], { env: { ...process.env, ...env } });
  const exited = once(child, "exit");
  const hasExited = () => child.exitCode !== null || child.signalCode !== null;
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  for (const handle of [child, ...(child.stdio.slice(0, 3) as Socket[])]) handle.unref();

  async function stop(signal: NodeJS.Signals = "SIGKILL") {
    child.ref();
    child.kill(signal);
    await exited;
  }

  try {
    await waitFor(`${command[0]} to start`, async () => hasExited() || (await ready()));
    if (hasExited()) throw new Error(`${command[0]} exited`);
  } catch (cause) {
    await stop();
    throw new Error(`${command.join(" ")} did not start:\n${output}`, { cause });
  }
  return { pid: child.pid as number, output: () => output, stop, [Symbol.asyncDispose]: () => stop() };
}

/** Runs a shell script once this process has ended, even by a kill or Ctrl-C. */
export function afterExit(script: string, args: string[], env: Record<string, string> = {}): void {
  const child = spawn("sh", ["-c", `read -r _; ${script}`, "sh", ...args], {
    env: { ...process.env, ...env },
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  child.unref();
  (child.stdin as Socket).unref();
}
