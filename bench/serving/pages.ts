import { writeFileSync } from "node:fs";
import path from "node:path";
import { stored } from "../../test/image/pages/support.ts";
import type { Minio } from "../../test/support/minio.ts";
import { median, type Row } from "./figures.ts";
import { load } from "./load.ts";
import { benchWorld, browserHeaders, mariadbStack, timed } from "./stacks.ts";

const turns = 3;

/** The front page from the cache, its compressed bytes as a file, and the same page from the MariaDB stack, in turns. */
export async function* pages(minio: Minio): AsyncIterable<Row> {
  await using world = await benchWorld(minio, 100);
  const file = path.join(world.folder, "page.bin");
  writeFileSync(file, "", { mode: 0o644 });
  const mayfly = await world.start({ mounts: [{ source: file, target: "/srv/site/page.bin" }] });
  await using mariadb = await mariadbStack(mayfly);
  writeFileSync(file, (await stored(mayfly, "/", browserHeaders)).bytes);

  const contenders = [
    { site: mayfly, page: "/", rates: [] as number[] },
    { site: mayfly, page: "/page.bin", rates: [] as number[] },
    { site: mariadb, page: "/", rates: [] as number[] },
  ];
  for (let turn = 0; turn < turns; turn++) {
    for (const { site, page, rates } of contenders) {
      await timed(site, page);
      const { rate, errors } = await load(site, page, { clients: 8, seconds: 3 });
      if (errors > 0 || !(rate > 0))
        throw new Error(`${page} was served ${rate} times a second, with ${errors} errors`);
      // Requests that wrk left behind would slow the next turn.
      await timed(site, page);
      rates.push(rate);
    }
  }
  const [cached = NaN, asFile = NaN, onMariadb = NaN] = contenders.map(({ rates }) => median(rates));
  const perSecond = (rate: number) => `${Math.round(rate).toLocaleString("en")}/s`;
  const row = { measure: "Anonymous page", ours: perSecond(cached) };
  yield { ...row, theirs: `Static file ${perSecond(asFile)}`, ratio: cached / asFile, target: "0.6 at least" };
  yield { ...row, theirs: `MariaDB ${perSecond(onMariadb)}`, ratio: cached / onMariadb, target: "50 at least" };
}
