import { execa, type Options } from "execa";
import { packagePath } from "../../host/package.ts";
import { shellWord } from "../../host/words.ts";

/** Runs the compiled CLI. A failure is a result to look at, not an exception. */
export function mayfly(args: string[], options: Options = {}) {
  return execa(process.execPath, ["--", packagePath("dist/scripts/cli.js"), ...args], { reject: false, ...options });
}

/** Runs the CLI on a pseudo-terminal, whose keyboard is the result's standard input. */
export function onTerminal(args: string[], env: Record<string, string> = {}) {
  const command = [process.execPath, "--", packagePath("dist/scripts/cli.js"), ...args].map(shellWord).join(" ");
  const running = execa("script", ["--quiet", "--return", "--command", `exec ${command}`, "/dev/null"], {
    env: { SHELL: "/bin/sh", TERM: "xterm", NO_COLOR: "", ...env },
    reject: false,
  });
  let shown = "";
  running.stdout.on("data", (chunk) => (shown += chunk));
  return { running, shown: () => shown };
}
