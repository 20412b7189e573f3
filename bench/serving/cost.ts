import { write } from "../../test/durability/support/clients.ts";
import type { Minio } from "../../test/support/minio.ts";
import type { Row } from "./figures.ts";
import { benchWorld } from "./stacks.ts";

/** `cost`: the requests that each kind of event makes to the store. `pnpm bench durability idle` counts the rest. */
export async function* cost(minio: Minio): AsyncIterable<Row> {
  await using world = await benchWorld(minio, 100);
  const counts = new Map<string, number>();
  const env = await world.behind(({ method, url }) => {
    const kind = url.includes("list-type") ? "LIST" : method;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
  });
  const counted = (event: string): Row => {
    const ours = [...counts].map(([kind, count]) => `${count} ${kind}`).join(", ") || "none";
    counts.clear();
    return { measure: `Requests to the store: ${event}`, ours };
  };

  const site = await world.start({ env });
  await site.stop();
  yield counted("a start and a stop");
  const next = await world.start({ env });
  counts.clear();
  for (let count = 0; count < 20; count++) await write(next);
  yield counted("20 saves");
}
