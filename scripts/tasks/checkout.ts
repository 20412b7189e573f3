import { existsSync } from "node:fs";
import { execa } from "execa";
import { packagePath } from "../../host/package.ts";

/** The checkout's own files, committed or not. */
export async function checkoutFiles(): Promise<string[]> {
  const list = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const { stdout } = await execa("git", list, { cwd: packagePath() });
  return stdout.split("\0").filter((file) => file !== "" && existsSync(packagePath(file)));
}
