import { statSync } from "node:fs";
import { chmod, readFile } from "node:fs/promises";
import path from "node:path";
import { writeWhole } from "../host/files.ts";
import { packagePath } from "../host/package.ts";
import { webRoot } from "../image/web-root.ts";
import type { Site } from "../site/config.ts";
import { codeMounts, type Mount } from "./mounts.ts";
import type { RunMode } from "./run-mode.ts";
import { containerSettings, type Pulled } from "./settings.ts";
import type { Stack } from "./stack.ts";
import { statePath } from "./state.ts";

/** What is added to compose.yml's `site` service: its settings, its mounts, and the user who can read those. */
export async function siteService(stack: Stack, site: Site, mode: RunMode, pulled?: Pulled): Promise<object> {
  const { state, engine, report } = stack;
  const code = codeMounts(site);
  for (const { source } of mode.identity.user ? [] : code.filter(isClosedToOthers)) {
    report.warn(`The container may be unable to read ${source}. If so: chmod -R a+rX it.`);
  }

  const plugin = await readFile(packagePath("local/plugin.php"), "utf8");
  const mounts = [...code, await ownFile(stack, `${webRoot}/wp-content/mu-plugins/0-mayfly-dev.php`, plugin)];
  const machine = mode.hostNetwork ? "127.0.0.1" : machineNames[engine.name];
  if (state.xdebug) {
    const ini = `${xdebugSettings.join("\n")}\nxdebug.client_host=${machine}\n`;
    mounts.push(await ownFile(stack, "/opt/mayfly/php/xdebug.ini", ini));
  }
  return {
    environment: containerSettings(state, mode.hostNetwork, pulled),
    // Read-only, so that the container leaves no file of another owner in the repository.
    volumes: mounts.map((mount) => ({ type: "bind", ...mount, read_only: true })),
    ...mode.identity,
    // Podman always has a name for the machine.
    ...(state.xdebug && engine.name === "docker" && { extra_hosts: [`${machine}:host-gateway`] }),
  };
}

// Debian has the JIT merely off, and PHP would warn at each start that Xdebug rules it out.
const xdebugSettings = ["xdebug.mode=debug", "xdebug.start_with_request=trigger", "opcache.jit=disable"];

const machineNames = { podman: "host.containers.internal", docker: "host.docker.internal" };

function isClosedToOthers({ source }: Mount): boolean {
  return process.platform === "linux" && (statSync(source).mode & 0o004) === 0;
}

/** Kept in the repository, since the engine's virtual machine, if it has one, may see only the user's own folders. */
async function ownFile({ state }: Stack, target: string, contents: string): Promise<Mount> {
  const source = statePath(state.dir, "dev", path.posix.basename(target));
  await writeWhole(source, contents);
  // Whatever the umask.
  await chmod(source, 0o644);
  return { source, target };
}
