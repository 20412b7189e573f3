import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { get } from "node:http";
import path from "node:path";
import { temporaryFolder } from "../../host/cleanup.ts";
import { type Engine, findEngine } from "../../host/engine.ts";
import { terminalReport } from "../../host/report.ts";
import { afterExit, startDaemon } from "./daemon.ts";

let engine: Promise<Engine> | undefined;
let service: Promise<void> | undefined;

/** Containers with this label are removed when this process ends, however it ends. */
export const ownLabel = { name: "mayfly.test", value: randomUUID() };

/** The machine's engine. */
export function testEngine(): Promise<Engine> {
  return (engine ??= findEngine(undefined, terminalReport()).then((found) => {
    const removeOwn = 'for id in $("$1" ps -aq --filter "label=$2"); do "$1" kill "$id"; "$1" rm -fv "$id"; done';
    afterExit(removeOwn, [found.name, `${ownLabel.name}=${ownLabel.value}`], found.env);
    return found;
  }));
}

/** Leads testcontainers to the machine's engine. Podman gets a service on a private socket, for this process alone. */
export function connectTestcontainers(): Promise<void> {
  return (service ??= testEngine().then(async ({ name, env }) => {
    // Its own reaper is an image from a registry.
    process.env.TESTCONTAINERS_RYUK_DISABLED = "true";
    process.env.TESTCONTAINERS_HOST_OVERRIDE = "127.0.0.1";
    if (name !== "podman") return;
    const folder = temporaryFolder().path;
    afterExit('rm -rf "$1"', [folder]);
    const socket = path.join(folder, "podman.sock");
    await startDaemon(["podman", "system", "service", "--time=0", `unix://${socket}`], {
      env,
      ready: () => answersPing(socket),
    });
    process.env.DOCKER_HOST = `unix://${socket}`;
  }));
}

export async function answersPing(socketPath: string): Promise<boolean> {
  const [response] = await once(get({ socketPath, path: "/_ping", agent: false }), "response");
  return response.resume().statusCode === 200;
}
