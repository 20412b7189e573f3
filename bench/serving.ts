// pnpm bench serving [part[=ARGUMENT]]...
import { UserError } from "../host/errors.ts";
import { type Minio, startMinio } from "../test/support/minio.ts";
import { cost } from "./serving/cost.ts";
import type { Row } from "./serving/figures.ts";
import { image } from "./serving/image.ts";
import { languages } from "./serving/languages.ts";
import { memory } from "./serving/memory.ts";
import { pages } from "./serving/pages.ts";
import { start } from "./serving/start.ts";
import { traffic } from "./serving/traffic.ts";
import { uncached } from "./serving/uncached.ts";
import { writable } from "./serving/writable.ts";

const parts: Record<string, (minio: Minio, argument?: string) => AsyncIterable<Row>> = {
  pages,
  traffic,
  uncached,
  languages,
  start,
  writable,
  memory,
  image,
  cost,
};

export async function run(args: string[]): Promise<void> {
  const chosen = (args.length > 0 ? args : Object.keys(parts)).map((arg) => {
    const [name = "", argument] = arg.split("=");
    const part = parts[name];
    if (!part) throw new UserError(`There is no part "${name}".`, `choose from ${Object.keys(parts).join(", ")}.`);
    return { part, argument };
  });
  await using minio = await startMinio();
  console.log("| Measure | Mayfly | Compared with | Ratio | Target |\n|---|---|---|---|---|");
  for (const { part, argument } of chosen) {
    for await (const { measure, ours, theirs, ratio, target } of part(minio, argument)) {
      console.log(`| ${[measure, ours, theirs, ratio?.toFixed(2), target].join(" | ")} |`);
    }
  }
}
