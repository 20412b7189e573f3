import { ask } from "../../test/durability/support/clients.ts";
import { median } from "./figures.ts";
import { browserHeaders, timed } from "./stacks.ts";

const warmUps = 20;

interface PageRequest {
  site: { port: number };
  path: string;
  headers: Record<string, string>;
}

/**
 * Times a request to Mayfly and the same to another stack, in turns, and gives Mayfly's rate as a ratio.
 * Both pages must have the same matches of `item`.
 */
export async function inTurns(requests: PageRequest[], item: RegExp, turns: number, other = "MariaDB") {
  const lists = [];
  for (const { site, path, headers } of requests) {
    const { body } = await ask(site, "GET", path, { host: browserHeaders.host, ...headers });
    lists.push(body.match(item)?.join(" ") ?? "nothing");
  }
  if (lists[0] === "nothing" || lists[0] !== lists[1]) {
    throw new Error(`${requests[0]?.path} lists ${lists.join("\nand ")}`);
  }
  const times = requests.map((): number[] => []);
  for (let turn = 0; turn < warmUps + turns; turn++) {
    for (const [at, { site, path, headers }] of requests.entries()) times[at]?.push(await timed(site, path, headers));
  }
  const [ours = [], theirs = []] = times.map((own) => own.slice(warmUps));
  return {
    ours: `${median(ours).toFixed(1)} ms`,
    theirs: `${other} ${median(theirs).toFixed(1)} ms`,
    // A machine's speed drifts by more than the stacks differ, so each request is compared with its own turn's.
    ratio: median(ours.map((time, turn) => (theirs[turn] ?? NaN) / time)),
  };
}
