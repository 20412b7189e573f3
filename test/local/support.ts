import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { hasFreePorts } from "../../local/ports.ts";
import type { Running } from "../../local/up.ts";
import { afterExit } from "../support/daemon.ts";
import { freePort } from "../support/ports.ts";
import { noCallingOut } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";

export type Repository = Awaited<ReturnType<typeof repository>>;

interface Options {
  from?: string;
  env?: Record<string, string>;
  /** The command that runs Mayfly. */
  cli?: readonly string[];
}

export const ownCli = [process.execPath, "--", packagePath("dist/scripts/cli.js")];

/** A copy of a site's repository, at an awkward path, with free ports for its stack. Disposing of it resets that. */
export async function repository({ from = "test/fixtures/site", env = {}, cli = ownCli }: Options = {}) {
  const parent = temporaryFolder();
  const dir = path.join(parent.path, "my $ite's répo");
  cpSync(packagePath(from), dir, { recursive: true, filter: (file) => path.basename(file) !== ".mayfly" });
  afterExit('cd "$1" && shift && "$@" dev reset --force', [dir, ...cli], env);

  const port = await waitFor("free ports in a row", async () => {
    const first = await freePort();
    return (await hasFreePorts(first)) && first;
  });

  function write(file: string, contents: string | Buffer): void {
    mkdirSync(path.dirname(path.join(dir, file)), { recursive: true });
    writeFileSync(path.join(dir, file), contents);
  }

  /** Writes compose.dev.yml, with more for the site's service. It always keeps WordPress from calling out. */
  function override(site: object = {}): void {
    const environment = { WORDPRESS_CONFIG_EXTRA: noCallingOut };
    write("compose.dev.yml", JSON.stringify({ services: { site: { environment, ...site } } }));
  }
  override();

  const mayfly = (args: string[], input = "") =>
    execa(cli[0] as string, [...cli.slice(1), ...args], { cwd: dir, env, input, reject: false });

  /** Runs `mayfly dev …`, which must succeed, and gives its output. */
  async function dev(...args: string[]): Promise<string> {
    const { failed, stdout, stderr } = await mayfly(["dev", ...args]);
    if (failed) throw new Error(`mayfly dev ${args.join(" ")} failed:\n${stdout}\n${stderr}`);
    return stdout;
  }

  return {
    ...{ dir, port, write, override, mayfly, dev },
    url: `http://localhost:${port}`,
    up: async (...args: string[]) => JSON.parse(await dev("up", "--port", String(port), "--json", ...args)) as Running,
    async [Symbol.asyncDispose]() {
      await mayfly(["dev", "reset", "--force"]);
      parent[Symbol.dispose]();
    },
  };
}

export async function text(url: string): Promise<string> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answers ${response.status}`);
  return response.text();
}
