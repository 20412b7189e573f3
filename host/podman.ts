import { existsSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import path from "node:path";
import { cached, nameAfter } from "./cache.ts";
import { onPath } from "./programs.ts";

/** What podman asks for by default as root, and cannot have inside a sandbox that allows less. */
const defaultOpenFiles = 1_048_576;

/**
 * Points podman at settings of our own, where it has none from its user and its defaults cannot start a container.
 * No configuration outside Mayfly's cache is changed.
 */
export async function podmanEnv(): Promise<Record<string, string>> {
  if (process.env.CONTAINERS_CONF) return { CONTAINERS_CONF: process.env.CONTAINERS_CONF };
  if (process.platform !== "linux" || isConfigured()) return {};
  const settings = [...limitSettings(), ...runtimeSettings()].join("\n");
  if (!settings) return {};
  const name = `podman/${nameAfter("containers", settings)}.conf`;
  return { CONTAINERS_CONF: await cached(name, (draft) => writeFile(draft, `${settings}\n`)) };
}

function isConfigured(): boolean {
  return ["/etc", process.env.XDG_CONFIG_HOME || path.join(homedir(), ".config")]
    .map((folder) => path.join(folder, "containers/containers.conf"))
    .some((file) => existsSync(file) || existsSync(`${file}.d`));
}

function limitSettings(): string[] {
  const limits = readFileSync("/proc/self/limits", "utf8");
  const hardLimit = (name: string): number => Number(new RegExp(`^Max ${name} +\\S+ +(\\d+)`, "m").exec(limits)?.[1]);
  const [files, processes] = [hardLimit("open files"), Math.min(hardLimit("processes") || Infinity, 4096)];
  if (process.getuid?.() !== 0 || mayRaiseLimits() || !(files <= defaultOpenFiles)) return [];
  return ["[containers]", `default_ulimits = ["nofile=${files}:${files}", "nproc=${processes}:${processes}"]`];
}

function mayRaiseLimits(): boolean {
  const capabilities = /^CapEff:\s+(\w+)/m.exec(readFileSync("/proc/self/status", "utf8"))?.[1] ?? "0";
  const sysResource = 1n << 24n;
  const inUserNamespace = !readFileSync("/proc/self/uid_map", "utf8").includes("4294967295");
  return (BigInt(`0x${capabilities}`) & sysResource) !== 0n && !inUserNamespace;
}

/** crun, the default, refuses a machine that has both versions of cgroups. */
function runtimeSettings(): string[] {
  return existsSync("/sys/fs/cgroup/unified") && onPath("runc") ? ["[engine]", 'runtime = "runc"'] : [];
}
