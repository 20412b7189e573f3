import { afterAll, beforeAll, expect, test } from "vitest";
import { silentReport } from "../../host/report.ts";
import { hostLitestream } from "../../site/components.ts";
import { type Minio, startMinio } from "../support/minio.ts";
import { checkRestorePoints } from "./chaos/checks.ts";
import { Outcome } from "./chaos/counts.ts";
import { faults } from "./chaos/faults.ts";
import { planFaults, runChaos } from "./chaos/run.ts";
import { noBackgroundSync, siteWorld } from "./support/world.ts";

let minio: Minio;
beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio.stop());

const seed = process.env.MAYFLY_TEST_SEED ?? "1";

test.concurrent("one fault of each kind loses, exposes and damages nothing", { timeout: 600_000 }, async () => {
  const kinds = Object.keys(faults).length;
  const outcome = await runChaos({ minio, seed, plan: planFaults(seed, kinds), sites: 2 });
  expect(outcome.violations).toEqual([]);
  expect(outcome.faults.size).toBe(kinds);
  expect(outcome.writes.total).toBeGreaterThanOrEqual(30);
});

test.concurrent("the run reports a container that does not sync, keep its files or keep them private", async () => {
  await using world = await siteWorld(minio);
  const mounts = [
    world.sabotage("Durability/Acknowledger.php", "ControlSocket::sync($copy, $state->epoch, $deadline);", ""),
    world.sabotage(...noBackgroundSync),
    world.sabotage("Supervisor/Ownership.php", "if ($this->heartbeat->passed()) {", "if (false) {"),
    world.sabotage("Writable/Saver.php", "Key::isKept($path) && ProcessContext::isKept()", "false"),
    world.sabotage("../private-uploads.json", "(log|", "("),
  ];
  const { violations } = await runChaos({ minio, seed: "1", plan: ["kill"], sites: 1, mounts });
  expect(violations).toContainEqual(expect.stringMatching(/lost: row:/));
  expect(violations).toContainEqual(expect.stringMatching(/lost: kept:/));
  expect(violations).toContainEqual(expect.stringMatching(/exposed: .*secret/));
});

test.concurrent("the run reports a restore point that is damaged", async () => {
  await using world = await siteWorld(minio);
  for (const key of await world.keys("epochs/")) await world.put(key, (await world.get(key)).fill(0x55, 150, 200));
  const outcome = new Outcome();
  await checkRestorePoints("site", world, await hostLitestream("packages", silentReport), outcome);
  expect(outcome.violations).toContainEqual(expect.stringMatching(/damaged: epoch 1 at/));
});
