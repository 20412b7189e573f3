import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { onInterrupt } from "../../host/cleanup.ts";
import type { Engine } from "../../host/engine.ts";
import type { Env } from "../../host/env.ts";
import { UserError } from "../../host/errors.ts";
import { lastLines } from "../../host/programs.ts";
import { healthCommand, stopSeconds } from "../deployment.ts";

/** Installs WordPress into the site's empty bucket, by running the image on this machine until it is ready. */
export async function installSite(engine: Engine, image: string, settings: Env): Promise<void> {
  const name = `mayfly-install-${randomBytes(6).toString("hex")}`;
  const env = { ...settings, MAYFLY_CRON: "false" };
  // The values pass in the engine's environment, and not on its command line.
  const flags = ["--rm", `--name=${name}`, "--no-healthcheck", ...Object.keys(env).map((each) => `--env=${each}`)];
  let hasEnded = false;
  const running = engine.run(["run", ...flags, image], { env, all: true, reject: false, stdin: "ignore" });
  void running.then(() => (hasEnded = true));
  const stop = async () => void (await engine.run(["stop", "-t", String(stopSeconds), name], { reject: false }));
  const withdraw = onInterrupt(stop);

  while (!hasEnded && (await engine.run(["exec", name, ...healthCommand], { reject: false })).failed) await sleep(300);
  await stop();
  withdraw();
  const { failed, all } = await running;
  if (failed) throw new UserError(`WordPress was not installed:\n${lastLines(all, 6)}`, "fix that, and deploy again.");
}
