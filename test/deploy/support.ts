import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { temporaryFolder } from "../../host/cleanup.ts";
import { mayfly } from "../support/cli.ts";

export const keys = { access: "the-access-key", secret: "se$cret #key'\"0123" };

/** The settings of a site whose stores are at `endpoint`. */
export function settingsOf(name: string, endpoint = "http://minio:9000"): Record<string, string> {
  const store = (store: string, bucket: string) => ({
    [`${store}_BUCKET`]: `${bucket}/${name}`,
    [`${store}_ENDPOINT`]: endpoint,
    [`${store}_ACCESS_KEY_ID`]: keys.access,
    [`${store}_SECRET_ACCESS_KEY`]: keys.secret,
  });
  return { SITENAME: `https://${name}.test`, ...store("LITESTREAM", "private"), ...store("UPLOADS", "public") };
}

export const mysqlSettings = {
  WORDPRESS_DB_HOST: "mariadb",
  WORDPRESS_DB_USER: "wordpress",
  WORDPRESS_DB_PASSWORD: String.raw`it's \a $ecret "é"!`,
};

/** A folder of sites' repositories, in which `manifest` runs. */
export function workspace() {
  const folder = temporaryFolder();

  function write(file: string, contents: string | Buffer): void {
    mkdirSync(path.dirname(path.join(folder.path, file)), { recursive: true });
    writeFileSync(path.join(folder.path, file), contents);
  }

  /** Writes a site, and gives the options that name it. */
  function site(name: string, more: Record<string, string> = {}): string[] {
    const lines = Object.entries({ ...settingsOf(name), ...more }).map(([variable, value]) => `${variable}=${value}\n`);
    write(`${name}/mayfly.yaml`, `name: ${name}\n`);
    write(`${name}/.env`, lines.join(""));
    return ["--site", name, "--env-file", `${name}/.env`];
  }

  const run = (...args: string[]) => mayfly(["manifest", ...args], { cwd: folder.path });

  /** Runs a `manifest` that must succeed, and gives its output. */
  async function manifest(...args: string[]): Promise<string> {
    const { failed, stdout, stderr } = await run(...args);
    if (failed) throw new Error(`mayfly manifest failed:\n${String(stderr)}`);
    return String(stdout);
  }

  const at = (...names: string[]): string => path.join(folder.path, ...names);
  return { write, site, run, manifest, at, [Symbol.dispose]: () => folder[Symbol.dispose]() };
}
