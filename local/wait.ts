import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "../host/errors.ts";
import { containersOf, type Stack } from "./stack.ts";

const patienceSeconds = 180;

/** Waits until `isReady`. If the service exits first, or takes too long, the error has the end of its log. */
export async function waitForService(stack: Stack, service: string, isReady: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + patienceSeconds * 1000;
  for (let look = 1; !(await isReady()); look++) {
    await sleep(100);
    // Asking the engine costs far more than a probe does.
    if (look % 20 !== 0) continue;
    const container = (await containersOf(stack)).find((found) => found.service === service);
    if (container?.running && Date.now() < deadline) continue;
    const log = container && (await stack.engine.run(["logs", "--tail", "15", container.id], { all: true })).all;
    const what = container?.running ? `was not ready after ${patienceSeconds} s` : "stopped as it started";
    throw new UserError(
      `The ${service} container ${what}. Its log ends:\n${(log || "(nothing)").replace(/^/gm, "  ")}`,
      `fix what the log reports, and run mayfly dev again. All of the log is in: mayfly dev logs ${service}`,
    );
  }
}

/** Not by `fetch`, which in Node 20 may never settle when Docker's proxy accepts a connection and closes it at once. */
export function respondsToHttp(port: number, path: string): Promise<boolean> {
  return new Promise((resolve) => {
    get({ host: "127.0.0.1", port, path, agent: false, signal: AbortSignal.timeout(2000) }, (response) =>
      resolve(response.resume().statusCode === 200),
    ).on("error", () => resolve(false));
  });
}
