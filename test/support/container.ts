import { GenericContainer, getContainerRuntimeClient, type WaitStrategy } from "testcontainers";
import { connectTestcontainers, ownLabel, testEngine } from "./engine.ts";
import { waitFor } from "./wait.ts";

export interface ContainerOptions {
  image: string;
  env?: Record<string, string>;
  command?: string[];
  /** Read-only unless `mode` is "rw". */
  mounts?: { source: string; target: string; mode?: "ro" | "rw" }[];
  user?: string;
  /** More of the Docker API's HostConfig, such as `{ ReadonlyRootfs: true, CapDrop: ["ALL"] }` or `{ Memory }`. */
  hostConfig?: Record<string, unknown>;
}

/** Starts a container on the host's network, where it reaches the test's servers at 127.0.0.1. It waits for nothing. */
export async function startContainer(options: ContainerOptions) {
  await connectTestcontainers();
  const engine = await testEngine();
  const id = (await new HostContainer(options).start()).getId();
  const api = (await getContainerRuntimeClient()).container.getById(id);
  const state = async () => (await api.inspect()).State;
  const logs = async () => joinFrames(await api.logs({ stdout: true, stderr: true, follow: false }));
  const isRunning = async () => ["running", "paused"].includes((await state()).Status);

  /** Waits for it to end, and gives its exit code. */
  async function exited(seconds = 60): Promise<number> {
    await waitFor("the container to exit", async () => /exited|stopped/.test((await state()).Status), seconds);
    return (await state()).ExitCode;
  }

  /** Sends the image's stop signal, kills it after `seconds` as Docker does, and gives its exit code. */
  async function stop(seconds = 10): Promise<number> {
    if (await isRunning()) await api.stop({ t: seconds });
    return exited();
  }

  async function kill(): Promise<void> {
    if (await isRunning()) await api.kill({ signal: "KILL" });
    await exited();
  }

  let removal: Promise<void> | undefined;
  const remove = () =>
    (removal ??= kill().then(async () => {
      await api.remove({ force: true, v: true });
    }));

  return {
    ...{ id, logs, isRunning, exited, stop, kill, remove },
    signal: async (signal: string) => void (await api.kill({ signal })),
    pause: async () => void (await api.pause()),
    unpause: async () => void (await api.unpause()),
    waitForLog: (pattern: RegExp, seconds?: number) =>
      waitFor(`${pattern} in the container's log`, async () => pattern.exec(await logs()), seconds),
    /** A failure is a result to look at (`exitCode`, `stdout`, `stderr`), not an exception. */
    exec: (command: string[], { input, user, env = {} }: ExecOptions = {}) =>
      engine.run(
        [
          "exec",
          ...(input === undefined ? [] : ["--interactive"]),
          ...(user ? ["--user", user] : []),
          ...Object.entries(env).flatMap(([name, value]) => ["--env", `${name}=${value}`]),
          id,
          ...command,
        ],
        { reject: false, input },
      ),
    [Symbol.asyncDispose]: remove,
  };
}

interface ExecOptions {
  input?: string;
  user?: string;
  env?: Record<string, string>;
}

/** testcontainers removes a container whose wait fails, log and all, so waiting is left to the caller. */
const noWait: WaitStrategy = {
  waitUntilReady: async () => {},
  withStartupTimeout: () => noWait,
  isStartupTimeoutSet: () => true,
  getStartupTimeout: () => 0,
};

class HostContainer extends GenericContainer {
  constructor({ image, env = {}, command, mounts = [], user, hostConfig }: ContainerOptions) {
    super(image);
    this.withNetworkMode("host").withWaitStrategy(noWait).withEnvironment(env);
    this.withLabels({ [ownLabel.name]: ownLabel.value });
    this.withBindMounts(mounts.map((mount) => ({ mode: "ro", ...mount })));
    if (command) this.withCommand(command);
    if (user) this.withUser(user);
    Object.assign(this.hostConfig, hostConfig);
  }
}

/** The API sends a log as frames, each with its length in the second half of an 8-byte header. */
function joinFrames(stream: Buffer): string {
  const frames: Buffer[] = [];
  for (let at = 0; at + 8 <= stream.length;) {
    const end = at + 8 + stream.readUInt32BE(at + 4);
    frames.push(stream.subarray(at + 8, end));
    at = end;
  }
  return Buffer.concat(frames).toString();
}
