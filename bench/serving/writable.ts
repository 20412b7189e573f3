import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import pMap from "p-map";
import { siteWorld } from "../../test/durability/support/world.ts";
import { writingSiteDir } from "../../test/image/writable/support.ts";
import type { Minio } from "../../test/support/minio.ts";
import { testImage } from "../../test/support/site.ts";
import { median, type Row, sizes } from "./figures.ts";
import { browserHeaders, pastTheCache } from "./stacks.ts";
import { firstPage, roundTrip } from "./start.ts";
import { inTurns } from "./turns.ts";

const fileBytes = 100_000;
const filesInFolder = 50;
const starts = 3;
const own = { SITENAME: `http://${browserHeaders.host}` };

/** `writable=FILES,…`: what writable folders cost a request that touches none, and what kept files cost a start. */
export async function* writable(minio: Minio, argument = "300,3000"): AsyncIterable<Row> {
  const image = await testImage(writingSiteDir);
  await using world = await siteWorld(minio);
  {
    await using plainWorld = await siteWorld(minio);
    await using withFolders = await world.start({ image, env: own });
    await using without = await plainWorld.start({ env: own });
    const requests = [withFolders, without].map((site) => ({ site, path: "/", headers: pastTheCache }));
    yield {
      measure: "Uncached page, with writable folders",
      ...(await inTurns(requests, /plain-theme/g, 1000, "Without")),
      target: "rate 1",
    };
    await withFolders.stop();
  }

  const env = { ...own, ...(await world.behind(() => sleep(roundTrip))) };
  async function startTime(): Promise<number> {
    const times = [];
    for (let round = 0; round < starts; round++) {
      const { site, time } = await firstPage((options) => world.start({ ...options, image }), env);
      times.push(time);
      await site.ready(600);
      await site.stop(120);
      await site.remove();
    }
    return median(times) / 1000;
  }
  const empty = await startTime();
  let stored = 0;
  for (const count of sizes(argument)) {
    const key = (at: number) => `files/.writable/wp-content/gallery/${Math.floor(at / filesInFolder)}/${at}.jpg`;
    const keys = Array.from({ length: count - stored }, (_, at) => key(stored + at));
    await pMap(keys, (name) => world.put(name, randomBytes(fileBytes)), { concurrency: 8 });
    stored = count;
    const time = await startTime();
    yield {
      measure: `Start with ${count.toLocaleString("en")} kept files, ${(count * fileBytes) / 1e6} MB`,
      ours: `${time.toFixed(2)} s`,
      theirs: `None ${empty.toFixed(2)} s`,
      ratio: time / empty,
    };
  }
}
