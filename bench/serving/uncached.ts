import { ask } from "../../test/durability/support/clients.ts";
import type { Minio } from "../../test/support/minio.ts";
import { admin, type Site } from "../../test/support/site.ts";
import { median, type Row, sizes } from "./figures.ts";
import { benchWorld, browserHeaders, mariadbStack, pastTheCache, timed } from "./stacks.ts";

const [warmUps, turns] = [20, 150];

/** Each with what it shows once for every post that it lists. */
const pages = [
  { name: "Uncached page", path: "/", item: /<li class="wp-block-post /g },
  { name: "wp-admin's post list", path: "/wp-admin/edit.php", item: /<tr id="post-\d+"/g },
  { name: "REST list", path: "/wp-json/wp/v2/posts", item: /"type":"post"/g },
];

/** `uncached=POSTS,…`: requests that run WordPress, one at a time and in turns, so that noise meets both stacks. */
export async function* uncached(minio: Minio, argument = "100,10000"): AsyncIterable<Row> {
  for (const posts of sizes(argument)) {
    await using world = await benchWorld(minio, posts);
    const mayfly = await world.start();
    await using mariadb = await mariadbStack(mayfly);
    for (const { name, path, item } of pages) {
      const stacks = [];
      for (const site of [mayfly, mariadb]) {
        const headers = path.startsWith("/wp-admin/") ? await logIn(site) : pastTheCache;
        const { body } = await ask(site, "GET", path, { host: browserHeaders.host, ...headers });
        stacks.push({ site, headers, items: body.match(item)?.length ?? 0, times: [] as number[] });
      }
      const counts = stacks.map(({ items }) => items);
      if (!counts[0] || counts[0] !== counts[1]) throw new Error(`${path} lists ${counts.join(" and ")} posts`);
      for (let turn = 0; turn < warmUps + turns; turn++) {
        for (const { site, headers, times } of stacks) times.push(await timed(site, path, headers));
      }
      const [ours = [], theirs = []] = stacks.map(({ times }) => times.slice(warmUps));
      yield {
        measure: `${name}, ${posts.toLocaleString("en")} posts`,
        ours: `${median(ours).toFixed(1)} ms`,
        theirs: `MariaDB ${median(theirs).toFixed(1)} ms`,
        // A machine's speed drifts by more than the stacks differ, so each request is held against its own turn's.
        ratio: median(ours.map((time, turn) => (theirs[turn] ?? NaN) / time)),
        target: "rate 1 at least",
      };
    }
  }
}

async function logIn(site: Site): Promise<{ cookie: string }> {
  const body = new URLSearchParams({ log: admin.user, pwd: admin.password });
  const { headers } = await fetch(`http://127.0.0.1:${site.port}/wp-login.php`, {
    method: "POST",
    redirect: "manual",
    body,
  });
  const cookies = headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
  return { cookie: cookies.join("; ") };
}
