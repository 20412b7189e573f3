import { lookup } from "node:dns/promises";
import { existsSync } from "node:fs";
import { cachePath } from "../host/cache.ts";
import { UserError } from "../host/errors.ts";
import { writeWhole } from "../host/files.ts";
import type { Report } from "../host/report.ts";

/** `upstream` takes each part from its publisher; `packages` takes them through npm, pip, go and apt alone. */
export type Sources = "upstream" | "packages";

const publisher = "downloads.wordpress.org";

/** The source asked for, here or by `MAYFLY_SOURCES`. Otherwise a name look-up decides, and the choice is printed. */
export async function chooseSources(
  option: Sources | undefined,
  report: Report,
  resolve: (host: string) => Promise<unknown> = lookup,
): Promise<Sources> {
  const chosen = option ?? (process.env.MAYFLY_SOURCES || undefined);
  if (chosen === "upstream" || chosen === "packages") return chosen;
  if (chosen !== undefined) throw new UserError(`MAYFLY_SOURCES is "${chosen}".`, "set it to upstream or packages.");

  const decide = (sources: Sources, reason: string): Sources => {
    report.note(`Sources: ${sources}, since ${reason} (--sources or MAYFLY_SOURCES chooses)`);
    return sources;
  };
  // A laptop that has gone offline must go on using what it has cached, not turn to the other source.
  const seen = cachePath("upstream-resolved");
  try {
    await resolve(publisher);
  } catch {
    if (existsSync(seen)) return decide("upstream", `${publisher} has resolved here before, though not now`);
    return decide("packages", `${publisher} does not resolve`);
  }
  await writeWhole(seen, "");
  return decide("upstream", `${publisher} resolves`);
}
