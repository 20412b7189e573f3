import { randomBytes } from "node:crypto";
import type { Duplex } from "node:stream";
import { onInterrupt } from "../../host/cleanup.ts";
import type { Engine } from "../../host/engine.ts";
import { UserError } from "../../host/errors.ts";
import { lastLines, runOrExplain } from "../../host/programs.ts";
import { inspectImage } from "../../image/inspect.ts";
import { Tunnel } from "./tunnel.ts";

/** Where the files that a rehearsal brings are, in the container. */
export const broughtFolder = "/var/lib/mayfly/rehearsal";

export const ports = { site: 8080, store: 9000 };

export interface Container extends AsyncDisposable {
  tunnel: Tunnel;
  /** The end of its log. */
  log(): string;
  /** Runs a command in it, and gives the output. */
  exec(command: string[]): Promise<string>;
}

interface Options {
  engine: Engine;
  image: string;
  env: Record<string, string>;
  /** Becomes `broughtFolder`. It is copied, since an engine in a virtual machine can mount only some folders. */
  folder: string;
  onStoreConnection: (connection: Duplex) => void;
}

const asInProduction = ["--read-only", "--cap-drop=ALL", "--security-opt=no-new-privileges"];

/** Runs an image with no network. It ends with its input, so it does not outlive this process, however that ends. */
export async function startContainer({ engine, image, env, folder, onStoreConnection }: Options): Promise<Container> {
  const name = `mayfly-rehearsal-${randomBytes(6).toString("hex")}`;
  const advice = `check that ${engine.name} can run ${image} on this machine.`;
  const run = (args: string[], more = {}) =>
    runOrExplain([engine.name, ...args], {
      failure: `${engine.name} ${args[0]} failed`,
      advice,
      env: { ...engine.env, ...more },
    });
  const stopAtOnce = engine.name === "podman" ? ["--time=0"] : [];
  const withdraw = onInterrupt(remove);
  async function remove(): Promise<void> {
    await engine.run(["rm", "--force", "--volumes", ...stopAtOnce, name], { reject: false });
    withdraw();
  }

  // The values are secrets, so they pass in the engine's environment and not on its command line.
  const settings = Object.keys(env).map((variable) => `--env=${variable}`);
  // An image that was built for a server may be of another platform. Podman, if told so, would try to pull it.
  const found = engine.name === "docker" ? await inspectImage(engine, image) : undefined;
  const flags = [
    ...(found ? [`--platform=linux/${found.architecture}`] : []),
    "--rm",
    "--interactive",
    "--network=none",
    "--no-healthcheck",
    "--log-driver=none",
    "--entrypoint=php",
  ];
  const relay = [`${broughtFolder}/relay.php`, String(ports.site), String(ports.store)];
  try {
    await run(["create", `--name=${name}`, ...flags, ...asInProduction, ...settings, image, ...relay], env);
    await run(["cp", `${folder}/.`, `${name}:${broughtFolder}`]);
  } catch (error) {
    await remove();
    throw error;
  }

  const process = engine.run(["start", "--attach", "--interactive", name], { buffer: false, reject: false });
  let log = "";
  process.stderr.setEncoding("utf8").on("data", (text: string) => (log = (log + text).slice(-20_000)));
  const tunnel = new Tunnel(process, onStoreConnection);
  void process.then(() => tunnel.close(new UserError(`The container ended:\n${lastLines(log, 6)}`, advice)));

  return {
    tunnel,
    log: () => log,
    exec: (command) => run(["exec", name, ...command]),
    [Symbol.asyncDispose]: remove,
  };
}
