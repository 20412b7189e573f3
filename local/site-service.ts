import { chmod, readdir, readFile } from "node:fs/promises";
import { statSync } from "node:fs";
import path from "node:path";
import { writeWhole } from "../host/files.ts";
import { packagePath } from "../host/package.ts";
import type { Site } from "../site/config.ts";
import { codeMounts, type Mount } from "./mounts.ts";
import { containerSettings, type Pulled } from "./settings.ts";
import type { Stack } from "./stack.ts";
import { statePath } from "./state.ts";

/** Where the container has the files of local/mounted. */
export const mountedFolder = "/opt/mayfly-dev";

/** What is added to compose.yml's `site` service: its settings, its mounts, and the user who can read those. */
export async function siteService(stack: Stack, site: Site, pulled: Pulled | undefined): Promise<object> {
  const { state, engine, report } = stack;
  const code = codeMounts(site);
  const user = await userOf(stack);
  for (const { source } of user.user ? [] : code.filter(isClosedToOthers)) {
    report.warn(`The container may be unable to read ${source}. If so: chmod -R a+rX it.`);
  }

  const host = engine.name === "podman" ? "host.containers.internal" : "host.docker.internal";
  const own = await writeOwnFiles(state.dir, host);
  const mounts = [
    ...code,
    { source: own, target: mountedFolder },
    { source: path.join(own, "mail.php"), target: "/srv/site/wp-content/mu-plugins/0-mayfly-dev.php" },
    ...(state.xdebug ? [{ source: path.join(own, "xdebug.ini"), target: "/opt/mayfly/php/xdebug.ini" }] : []),
  ];
  return {
    environment: containerSettings(state, pulled),
    // Read-only, so that the container leaves no file of another owner in the repository.
    volumes: mounts.map((mount) => ({ type: "bind", ...mount, read_only: true })),
    ...user,
    // Podman always has a name for the host.
    ...(state.xdebug && engine.name === "docker" && { extra_hosts: [`${host}:host-gateway`] }),
  };
}

/** On Linux a mount keeps its owner and modes, so the site runs as the person who owns the code, unless that is root. */
async function userOf({ engine }: Stack): Promise<{ user?: string; userns_mode?: string }> {
  const [uid, gid] = [process.getuid?.(), process.getgid?.()];
  if (process.platform !== "linux" || !uid) return {};
  const question = engine.name === "podman" ? "{{.Host.Security.Rootless}}" : "{{.SecurityOptions}}";
  const rootless = /true|rootless/.test((await engine.run(["info", "--format", question])).stdout);
  if (!rootless) return { user: `${uid}:${gid}` };
  // Rootless Docker has no keep-id: there the person is root inside the container.
  return engine.name === "podman" ? { user: `${uid}:${gid}`, userns_mode: "keep-id" } : {};
}

function isClosedToOthers({ source }: Mount): boolean {
  return process.platform === "linux" && (statSync(source).mode & 0o004) === 0;
}

/** Copies, since the engine's virtual machine, if it has one, may see only the user's own folders. */
async function writeOwnFiles(dir: string, debuggerHost: string): Promise<string> {
  const [from, to] = [packagePath("local/mounted"), statePath(dir, "dev", "mounted")];
  async function write(name: string, contents: string | Buffer): Promise<void> {
    await writeWhole(path.join(to, name), contents);
    await chmod(path.join(to, name), 0o644);
  }
  for (const name of await readdir(from)) await write(name, await readFile(path.join(from, name)));
  await write(
    "xdebug.ini",
    `xdebug.mode=debug\nxdebug.start_with_request=trigger\nxdebug.client_host=${debuggerHost}\n`,
  );
  await chmod(to, 0o755);
  return to;
}
