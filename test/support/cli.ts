import { execa, type Options } from "execa";
import { packagePath } from "../../host/package.ts";

/** Runs the compiled CLI. A failure is a result to look at, not an exception. */
export function mayfly(args: string[], options: Options = {}) {
  return execa(process.execPath, ["--", packagePath("dist/scripts/cli.js"), ...args], { reject: false, ...options });
}
