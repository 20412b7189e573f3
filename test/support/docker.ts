import { mkdir, readdir, readFile, symlink, writeFile } from "node:fs/promises";
import path from "node:path";
import { execa } from "execa";
import { cached, nameAfter } from "../../host/cache.ts";
import { temporaryFolder } from "../../host/cleanup.ts";
import { engineNamed } from "../../host/engine.ts";
import { onPath } from "../../host/programs.ts";
import { terminalReport } from "../../host/report.ts";
import { hostApt, sourcesList } from "../../image/apt-mirror.ts";
import { afterExit, startDaemon } from "./daemon.ts";
import { answersPing } from "./engine.ts";

/** A dockerd of the tests' own takes root, and Debian's packages. */
export const canStartDocker = process.getuid?.() === 0 && onPath("apt-get") !== undefined;

/** The namespaces keep its firewall rules, mounts and processes from the machine, and end them all with it. */
const namespaces = ["unshare", "--net", "--mount", "--pid", "--fork", "--mount-proc", "--kill-child"];
const start = `
  ip link set lo up
  mount -t tmpfs tmpfs /run
  containerd --config "$1/containerd.toml" &
  until [ -S /run/containerd/containerd.sock ]; do sleep 0.1; done
  dockerd --config-file "$1/daemon.json" & wait`;

/**
 * A real Docker with Compose, with no images and no network but its own. `engine`, and `env` for the CLI, work from
 * anywhere. Its published ports are on its own loopback, which a command reaches with `inside` before it.
 * With `containerdStore` it is Debian 13's, with BuildKit, and keeps images as a new installation of Docker does.
 */
export async function startDocker({ containerdStore = false } = {}) {
  const [files, compose] = [await dockerFiles(), await dockerCompose()];
  const home = temporaryFolder();
  afterExit('sleep 1; rm -rf "$1"', [home.path]);
  const socket = path.join(home.path, "docker.sock");
  await configure(home.path, { files, compose, socket }, containerdStore);
  if (containerdStore) await linkNewerDocker(home.path);
  const env = {
    PATH: [home.path, `${files}/usr/bin`, `${files}/usr/sbin`, process.env.PATH].join(path.delimiter),
    DOCKER_HOST: `unix://${socket}`,
    DOCKER_CONFIG: home.path,
  };
  const daemon = await startDaemon([...namespaces, "sh", "-ec", start, "sh", home.path], {
    env,
    orphanSignal: "KILL",
    ready: () => answersPing(socket),
  });
  return {
    engine: engineNamed("docker", env),
    env: { ...env, MAYFLY_ENGINE: "docker" },
    inside: ["nsenter", `--net=/proc/${daemon.pid}/ns/net`] as const,
    async [Symbol.asyncDispose]() {
      await daemon.stop();
      home[Symbol.dispose]();
    },
  };
}

/** Docker Compose 2, which Debian has only from trixie on. It drives either engine. */
export async function dockerCompose(): Promise<string> {
  return path.join(await trixieFiles("docker-compose"), "usr/libexec/docker/cli-plugins/docker-compose");
}

/** Packages of Debian trixie, with commas between them, and all that they need, unpacked. */
export function trixieFiles(name: string): Promise<string> {
  const recipe = ["--variant=extract", `--include=${name}`];
  return cached(`debian/${nameAfter(`${name}-trixie-${process.arch}`, recipe)}`, async (draft) => {
    terminalReport().note(`Download ${name} from Debian`);
    const { mirror, settings } = await hostApt();
    const options = [...recipe, ...settings.map((line) => `--aptopt=${line}`)];
    await execa("mmdebstrap", ["--quiet", ...options, "trixie", draft, ...sourcesList("trixie", mirror)]);
  });
}

/** Unpacked rather than installed, which would start a daemon for the whole machine. */
async function dockerFiles(): Promise<string> {
  const packages = ["docker.io", "containerd", "runc", "tini"];
  const system = await readFile("/etc/os-release", "utf8");
  return cached(`debian/${nameAfter(`docker-${process.arch}`, packages, system)}`, async (draft) => {
    terminalReport().note("Download Docker from Debian");
    using downloads = temporaryFolder();
    await execa("apt-get", ["update"], { reject: false });
    await execa("apt-get", ["download", ...packages], { cwd: downloads.path });
    for (const file of await readdir(downloads.path))
      await execa("dpkg", ["-x", path.join(downloads.path, file), draft]);
  });
}

/** Its runc needs a newer C library than this machine may have, so the older one stays. */
async function linkNewerDocker(home: string): Promise<void> {
  const files = await trixieFiles("docker.io,docker-cli,docker-buildx");
  const programs = ["sbin/dockerd", "sbin/docker-proxy", "bin/docker", "bin/containerd", "bin/containerd-shim-runc-v2"];
  for (const program of programs) await symlink(`${files}/usr/${program}`, path.join(home, path.basename(program)));
  await symlink(`${files}/usr/libexec/docker/cli-plugins/docker-buildx`, path.join(home, "cli-plugins/docker-buildx"));
}

async function configure(
  home: string,
  { files, compose, socket }: Record<"files" | "compose" | "socket", string>,
  containerdStore: boolean,
) {
  const daemon = {
    hosts: [`unix://${socket}`],
    containerd: "/run/containerd/containerd.sock",
    "data-root": path.join(home, "data"),
    // The older Docker would otherwise write its key to /etc/docker.
    ...(containerdStore
      ? { features: { "containerd-snapshotter": true } }
      : { "deprecated-key-path": path.join(home, "key.json") }),
  };
  const unused = ["io.containerd.grpc.v1.cri", "io.containerd.internal.v1.opt"];
  const containerd = `version = 2\nroot = ${JSON.stringify(`${home}/containerd-data`)}\ndisabled_plugins = ${JSON.stringify(unused)}\n`;
  await writeFile(path.join(home, "daemon.json"), JSON.stringify(daemon));
  await writeFile(path.join(home, "containerd.toml"), containerd);
  await mkdir(path.join(home, "cli-plugins"));
  await symlink(compose, path.join(home, "cli-plugins/docker-compose"));
  await symlink(`${files}/usr/bin/tini-static`, path.join(home, "docker-init"));
}
