import { setTimeout as sleep } from "node:timers/promises";
import { ask, startClients } from "../../test/durability/support/clients.ts";
import { testEngine } from "../../test/support/engine.ts";
import type { Minio } from "../../test/support/minio.ts";
import { freePort } from "../../test/support/ports.ts";
import type { Site, SiteOptions } from "../../test/support/site.ts";
import { plainRecipe } from "../plain/recipe.ts";
import { median, type Row, sizes } from "./figures.ts";
import { benchWorld, browserHeaders } from "./stacks.ts";

type Start = (options: SiteOptions) => Promise<Site>;

export const roundTrip = 30;
const postsPerMegabyte = 215;

/** How a container ends before the start that is timed. */
const endings = [
  { name: "a clean stop", target: "time 1 at most", end: (site: Site) => site.stop(120) },
  { name: "a kill under load", target: "time 1.5 at most", end: killUnderLoad },
];

/** `start=MEGABYTES,…`: from the container's first instruction to the end of its first page, with a distant store. */
export async function* start(minio: Minio, argument = "10,100,1000"): AsyncIterable<Row> {
  for (const megabytes of sizes(argument)) {
    await using world = await benchWorld(minio, megabytes * postsPerMegabyte);
    const env = await world.behind(() => sleep(roundTrip));
    const starts: Start[] = [world.start, await plainRecipe(world)];
    const isSmall = megabytes <= 10;
    for (const { name, target, end } of isSmall ? endings : endings.slice(0, 1)) {
      const times: number[][] = [[], []];
      // Each start follows the ending of the one before, so the first is not counted.
      for (let round = 0; round <= (isSmall ? 5 : 1); round++) {
        for (const [index, start] of starts.entries()) {
          const { site, time } = await firstPage(start, env);
          if (round > 0) times[index]?.push(time);
          await site.ready(600);
          await end(site);
          await site.remove();
        }
      }
      const [ours = NaN, theirs = NaN] = times.map(median);
      yield {
        measure: `Start to first page after ${name}, ${megabytes} MB`,
        ours: `${(ours / 1000).toFixed(2)} s, ${Math.round(ours / megabytes)} ms a MB`,
        theirs: `plain recipe ${(theirs / 1000).toFixed(2)} s`,
        ratio: ours / theirs,
        target: isSmall ? target : "time 0.6 at most",
      };
    }
  }
}

export async function firstPage(start: Start, env: Record<string, string>) {
  const port = await freePort();
  const [site, served] = await Promise.all([start({ port, env, wait: false }), servedAt(port)]);
  const { stdout } = await (await testEngine()).run(["inspect", "--format", "{{json .State.StartedAt}}", site.id]);
  return { site, time: served - Date.parse(JSON.parse(stdout) as string) };
}

async function servedAt(port: number): Promise<number> {
  for (const deadline = Date.now() + 600_000; Date.now() < deadline; await sleep(10)) {
    const { status } = await ask({ port }, "GET", "/", browserHeaders);
    if (status === 200) return Date.now();
    if (status !== 0) throw new Error(`The first page got ${status}`);
  }
  throw new Error("No page was served in ten minutes");
}

async function killUnderLoad(site: Site): Promise<void> {
  await using clients = startClients(site);
  await clients.more(1);
  await sleep(3000);
  await site.kill();
}
