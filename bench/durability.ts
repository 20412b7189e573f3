// pnpm bench durability [kills[=N]] [overlaps[=N]] [write[=N]] [idle[=MINUTES]]
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, UserError } from "../host/errors.ts";
import { write } from "../test/durability/support/clients.ts";
import { kills, overlaps } from "../test/durability/support/scenarios.ts";
import { siteWorld } from "../test/durability/support/world.ts";
import { type Minio, startMinio } from "../test/support/minio.ts";
import type { Site } from "../test/support/site.ts";
import { plainRecipe } from "./plain/recipe.ts";

/** Each part, with its size when none is given. */
const parts: Record<string, [number, (minio: Minio, size: number) => Promise<void>]> = {
  kills: [200, (minio, rounds) => losses(minio, kills, rounds, 10)],
  overlaps: [50, (minio, rounds) => losses(minio, overlaps, rounds, 3)],
  write: [500, writeTime],
  idle: [20, idleCost],
};

export async function run(args: string[]): Promise<void> {
  await using minio = await startMinio();
  for (const [name = "", size] of (args.length > 0 ? args : Object.keys(parts)).map((arg) => arg.split("="))) {
    const part = parts[name];
    if (!part) throw new UserError(`There is no part "${name}".`, `choose from ${Object.keys(parts).join(", ")}.`);
    await part[1](minio, Number(size ?? part[0]));
  }
}

/** The plain recipe gets fewer rounds, since it loses writes in each. */
async function losses(minio: Minio, scenario: typeof kills, rounds: number, plainRounds: number): Promise<void> {
  await using world = await siteWorld(minio);
  const plain = await plainRecipe(world);
  const describe = ({ lost, acknowledged, wrong }: Awaited<ReturnType<typeof kills>>): string =>
    `${lost.length} of ${acknowledged.length} acknowledged writes lost, ${wrong.length} wrong answers`;
  const ours = await scenario(world.start, rounds);
  console.log(`${rounds} ${scenario.name}, Mayfly: ${describe(ours)}`);
  const theirs = await scenario(plain, plainRounds).then(
    describe,
    (error) => `failed: ${messageOf(error).slice(0, 300)}`,
  );
  console.log(`${plainRounds} ${scenario.name}, plain recipe: ${theirs}`);
  if (ours.lost.length + ours.wrong.length > 0) throw new Error([...ours.lost, ...ours.wrong].slice(0, 20).join("\n"));
}

async function writeTime(minio: Minio, count: number): Promise<void> {
  await using world = await siteWorld(minio);
  const sites = [await (await plainRecipe(world))(), await world.start()];
  const timed = async (site: Site): Promise<number> => {
    const started = performance.now();
    const { status } = await write(site);
    if (status !== 200) throw new Error(`A write got ${status}`);
    return performance.now() - started;
  };
  // In turns, so that both meet the same noise. The first writes warm every worker.
  const times: number[][] = [[], []];
  for (let turn = -50; turn < count; turn++) {
    for (const [index, site] of sites.entries()) {
      const time = await timed(site);
      if (turn >= 0) times[index]?.push(time);
    }
  }
  const [plain = NaN, ours = NaN] = times.map((list) => list.sort((a, b) => a - b)[list.length >> 1]);
  const ratio = (ours / plain).toFixed(2);
  console.log(
    `A write, median of ${count}: Mayfly ${ours.toFixed(1)} ms, plain ${plain.toFixed(1)} ms, ratio ${ratio}`,
  );
}

/** With default settings and cron on. The count starts once the start's own work is over. */
async function idleCost(minio: Minio, minutes: number): Promise<void> {
  await using world = await siteWorld(minio);
  const counts = new Map<string, number>();
  const env = await world.behind(({ method, url }) => {
    const kind = url.includes("list-type") ? "LIST" : method;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
  });
  const site = await world.start({ env: { ...env, MAYFLY_CRON: "true" } });
  // Litestream lists most after several writes in a row.
  for (let count = 0; count < 5; count++) await write(site);
  await sleep(300_000);
  counts.clear();
  await sleep(minutes * 60_000);
  const perMillion = (kind: string): number => (["GET", "HEAD"].includes(kind) ? 0.4 : 5);
  const dollars = [...counts].reduce((sum, [kind, count]) => sum + (count * perMillion(kind)) / 1e6, 0);
  const counted = [...counts].map(([kind, count]) => `${count} ${kind}`).join(", ");
  console.log(`Idle for ${minutes} min: ${counted}; $${((dollars * 30 * 24 * 60) / minutes).toFixed(2)} in 30 days`);
}
