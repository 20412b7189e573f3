// Servers for `mayfly deploy`: containers with systemd and sshd, on a network whose only other member is this machine.
import { randomBytes, randomInt } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { request, type RequestOptions } from "node:https";
import path from "node:path";
import { text } from "node:stream/consumers";
import { execa, type Options } from "execa";
import { temporaryFolder } from "../../host/cleanup.ts";
import { silentReport } from "../../host/report.ts";
import { mayfly } from "./cli.ts";
import { afterExit } from "./daemon.ts";
import { startDockerHub } from "./docker-hub.ts";
import { ownLabel, testEngine } from "./engine.ts";
import { startMinio } from "./minio.ts";
import { oncePerRun } from "./once.ts";
import { serverImage } from "./server-image.ts";
import { waitFor } from "./wait.ts";

/** A server is a privileged container, reached at its own address. */
export const canStartServers = process.platform === "linux" && process.getuid?.() === 0;

export type Servers = Awaited<ReturnType<typeof startServers>>;
export type TestServer = Awaited<ReturnType<Servers["start"]>>;

/** The network, with a MinIO and a stand-in for Docker Hub that every server reaches. */
export async function startServers() {
  const engine = await testEngine();
  const image = await oncePerRun("server-image", () => serverImage(engine, silentReport));
  const network = `mayfly-test-${randomBytes(4).toString("hex")}`;
  const subnet = `10.${randomInt(160, 250)}.${randomInt(256)}`;
  const noDns = engine.name === "podman" ? ["--disable-dns"] : [];
  await engine.run(["network", "create", ...noDns, `--subnet=${subnet}.0/24`, network]);
  afterExit('sleep 20; "$1" network rm "$2"', [engine.name, network], engine.env);
  const containers: string[] = [];
  async function run(...args: string[]): Promise<string> {
    const label = `--label=${ownLabel.name}=${ownLabel.value}`;
    const { stdout: id } = await engine.run(["run", "--detach", label, `--network=${network}`, ...args]);
    containers.push(id);
    return id;
  }
  // This machine has its address on the network only while a container is on it, and a server's reboot must not end that.
  await run(`--ip=${subnet}.2`, image, "sleep", "infinity");
  const [minio, hub] = [await startMinio(`${subnet}.1`), await startDockerHub(`${subnet}.1`)];

  const home = temporaryFolder();
  const key = path.join(home.path, "key");
  await execa("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", key]);
  const settings = [`IdentityFile ${key}`, "StrictHostKeyChecking accept-new", `UserKnownHostsFile ${home.path}/known`];
  writeFileSync(path.join(home.path, "config"), [...settings, "BatchMode yes", "ConnectTimeout 5\n"].join("\n"));
  const ssh = `ssh -F ${home.path}/config`;
  const dns: Record<string, string> = {};

  /** Starts a server. It has no engine, unless podman is asked for. */
  async function start({ podman = false } = {}) {
    const address = `${subnet}.${containers.length + 2}`;
    const volumes = ["docker", "containerd", "containers"].map((name) => `--volume=/var/lib/${name}`);
    const flags = ["--privileged", "--cgroupns=private", "--tmpfs=/run:exec", "--stop-signal=SIGRTMIN+3", ...volumes];
    // Podman's own way would give every server this machine's cgroups, from which each would remove the others'.
    if (engine.name === "podman") flags.push("--systemd=false");
    const id = await run(`--ip=${address}`, ...flags, image, "/sbin/init");
    /** Runs a script as root, and gives its output. */
    const sh = async (script: string) => (await engine.run(["exec", id, "bash", "-ec", script])).stdout;
    const write = (file: string, input: string) =>
      engine.run(["exec", "--interactive", id, "install", "-D", "--mode=644", "/dev/stdin", file], { input });
    const booted = () => waitFor("the server to boot", () => sh("systemctl is-active ssh multi-user.target"), 120);

    for (const user of ["/root", "/home/keeper"])
      await write(`${user}/.ssh/authorized_keys`, readFileSync(`${key}.pub`, "utf8"));
    const mirror = { "registry-mirrors": [`http://${hub.address}`], "insecure-registries": [hub.address] };
    await write("/etc/docker/daemon.json", JSON.stringify(mirror));
    await booted();
    if (podman) {
      await sh("apt-get update && apt-get install --yes podman runc netavark iptables");
      const registry = `[[registry]]\nprefix = "docker.io"\nlocation = "${hub.address}"\ninsecure = true\n`;
      await write("/etc/containers/registries.conf.d/hub.conf", registry);
      // What this machine's own podman needs, to start a container at all.
      if (engine.env.CONTAINERS_CONF)
        await write("/etc/containers/containers.conf", readFileSync(engine.env.CONTAINERS_CONF, "utf8"));
    }

    let ca: string | undefined;
    /** An HTTPS request to Caddy, whose certificate must be from its own authority. */
    async function ask(url: string, { body, ...options }: RequestOptions & { body?: string | Buffer } = {}) {
      const { host, pathname, search } = new URL(url);
      ca ??= await sh("cat /var/lib/mayfly-server/proxy/data/caddy/pki/authorities/local/root.crt");
      const headers = { host, ...options.headers };
      const asking = request({
        ...options,
        host: address,
        path: pathname + search,
        headers,
        ca,
        agent: options.agent ?? false,
      });
      const [response] = (await once(asking.end(body), "response")) as [IncomingMessage];
      return { status: response.statusCode, headers: response.headers, body: await text(response) };
    }

    return {
      ...{ address, sh, write, ask },
      /** The options of a first deploy. The user is not root, and has sudo. */
      options: ["--host", `keeper@${address}`, "--ssh", ssh, "--internal-ca"],
      /** Stops it as `poweroff` does, or with `cut`, as a power cut does. */
      stop: async ({ cut = false } = {}) =>
        void (await engine.run(cut ? ["kill", "--signal=KILL", id] : ["stop", "-t", "90", id])),
      async boot() {
        await engine.run(["wait", id]);
        await engine.run(["start", id]);
        await booted();
      },
    };
  }

  return {
    ...{ minio, hub, ssh, start },
    /** It has the ssh key, in `key`, and the host keys that have been met, in `known`. */
    sshFolder: home.path,
    /** What the CLI finds in DNS: an address for each name under .test. */
    dns,
    /** Runs the CLI with that DNS. */
    mayfly(args: string[], options: Options = {}) {
      const preload = `--import=${new URL("stand-in-dns.js", import.meta.url).href}`;
      return mayfly(args, {
        all: true,
        ...options,
        env: { NODE_OPTIONS: preload, TEST_DNS: JSON.stringify(dns), ...options.env },
      });
    },
    async [Symbol.asyncDispose]() {
      for (const id of containers) {
        await engine.run(["kill", "--signal=KILL", id], { reject: false });
        await engine.run(["rm", "--force", "--volumes", id], { reject: false });
      }
      hub.stop();
      await minio.stop();
      await engine.run(["network", "rm", network], { reject: false });
      home[Symbol.dispose]();
    },
  };
}
