// What the tests do for a few rounds, and the benchmark for many.
import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Site } from "../../support/site.ts";
import { missingFrom, startClients } from "./clients.ts";

type Start = () => Promise<Site>;

/** Kills the container at a random moment under load, and starts another. */
export async function kills(start: Start, rounds: number) {
  let site = await start();
  await using clients = startClients(site);
  for (let round = 0; round < rounds; round++) {
    await clients.more(3);
    await sleep(randomInt(700));
    await site.remove();
    clients.targets[0] = site = await start();
  }
  await clients.stop();
  const lost = await missingFrom(site, clients.acknowledged);
  await site.remove();
  return { ...clients, lost };
}

/** Starts a second container, sends requests to both, then stops the first, as a rolling deploy does. */
export async function overlaps(start: Start, rounds: number) {
  let site = await start();
  await using clients = startClients(site);
  for (let round = 0; round < rounds; round++) {
    await clients.more(3);
    const next = await start();
    clients.targets.push(next);
    await clients.more(20);
    clients.targets.shift();
    await site.stop();
    await site.remove();
    site = next;
  }
  await clients.stop();
  await site.stop();
  await site.remove();
  await using last = await start();
  return { ...clients, lost: await missingFrom(last, clients.acknowledged) };
}
