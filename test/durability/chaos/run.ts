// The chaos run, which a test makes short and `pnpm bench chaos` long. A seed fixes each site's faults and their
// lengths, but not the moments at which they meet the writes.
import { messageOf } from "../../../host/errors.ts";
import { silentReport } from "../../../host/report.ts";
import { hostLitestream } from "../../../site/components.ts";
import type { Minio } from "../../support/minio.ts";
import type { SiteOptions } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { ask } from "../support/clients.ts";
import { checkPrivacy, checkRestorePoints, checkWrites } from "./checks.ts";
import { Outcome } from "./counts.ts";
import { type FaultName, faults } from "./faults.ts";
import { seededRandom } from "./random.ts";
import { type ChaosSite, chaosSite } from "./site.ts";
import { startWriters } from "./writers.ts";

export interface Chaos {
  minio: Minio;
  seed: string;
  /** They are dealt out to the sites in turn. */
  plan: readonly FaultName[];
  /** How many run side by side, since one spends most of its time waiting. */
  sites: number;
  mounts?: SiteOptions["mounts"];
  afterFault?: (outcome: Outcome) => void;
}

/** The share of faults that follow the one before at once, with no wait for the site to recover. */
const overlapShare = 0.4;

/** One site's database is large enough for its starts to take the path of Litestream\FirstSnapshot. */
const largeSite = 1;
const ballastBytes = 4_500_000;

/** Each kind once, and then by their shares. */
export function planFaults(seed: string, count: number): FaultName[] {
  const random = seededRandom(`${seed}/plan`);
  const names = Object.keys(faults) as FaultName[];
  const deck = names.flatMap((name) => Array<FaultName>(faults[name].share).fill(name));
  const plan = random.shuffle(names);
  while (plan.length < count) plan.push(...random.shuffle(deck));
  return plan.slice(0, count);
}

export async function runChaos(chaos: Chaos): Promise<Outcome> {
  const outcome = new Outcome();
  const litestream = await hostLitestream("packages", silentReport);
  const runs = Array.from({ length: chaos.sites }, (_, index) =>
    runSite(chaos, index, litestream, outcome).catch((error: unknown) => {
      outcome.violations.push(`site ${index + 1}: could not be checked: ${messageOf(error)}`);
    }),
  );
  await Promise.all(runs);
  return outcome;
}

async function addBallast(site: ChaosSite): Promise<void> {
  const path = `/?chaos=row:ballast&value=x&size=${ballastBytes}`;
  await waitFor("the ballast", async () => (await ask(site.only(), "POST", path)).status === 200);
}

async function runSite(chaos: Chaos, index: number, litestream: string, outcome: Outcome): Promise<void> {
  const name = `site ${index + 1}`;
  const hasKeptFolders = index % 2 === 0;
  await using site = await chaosSite(name, chaos.minio, outcome, { hasKeptFolders, mounts: chaos.mounts });
  await site.start();
  if (index === largeSite) await addBallast(site);
  await using writers = startWriters(site, `${chaos.seed}/${name}`, outcome);
  await writers.more(5);

  const done: FaultName[] = [];
  try {
    for (const fault of chaos.plan.filter((_, place) => place % chaos.sites === index)) {
      const random = seededRandom(`${chaos.seed}/${name}/${done.push(fault)}`);
      const isOverlapped = random.chance(overlapShare);
      await faults[fault].inject({ site, writers, random, outcome, litestream });
      outcome.faults.add(fault);
      chaos.afterFault?.(outcome);
      if (!isOverlapped) await writers.more(2);
    }
    await waitFor("the store's faults to end", () => site.storeFaults.size === 0);
    await writers.more(10);
    await writers.lastingRow();
  } catch (error) {
    const log = (await site.containers.at(-1)?.logs())?.slice(-3000);
    outcome.violations.push(`${name}: stopped after ${done.slice(-4).join(", ")}: ${messageOf(error)}\n${log}`);
  }

  // The last kill comes amid writes too.
  for (const container of [...site.containers]) await site.remove(container);
  await writers.stop();
  await site.start();
  await checkWrites(site, writers, outcome);
  await checkPrivacy(site, outcome);
  await site.only().stop();
  await checkRestorePoints(name, site.world, litestream, outcome);
}
