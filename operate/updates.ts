import type { Report } from "../host/report.ts";
import { counted } from "../host/words.ts";
import { catalogOf } from "../site/components.ts";
import { loadSite } from "../site/config.ts";
import { Lock } from "../site/lock.ts";
import { isBehind, type VersionStatus } from "../site/outdated.ts";
import { chooseSources, type Sources } from "../site/sources.ts";
import type { FetchContext } from "../site/fetch-part.ts";
import type { Update } from "../site/update.ts";
import { table } from "./table.ts";

export async function openFetchContext(
  options: { site: string; sources?: Sources },
  report: Report,
): Promise<FetchContext> {
  const [site, lock] = [await loadSite(options.site), await Lock.load(options.site)];
  const catalog = await catalogOf(await chooseSources(options.sources, report), report);
  if (catalog.sources === "packages") {
    report.warn("The packages source has one fixed version of each part, and cannot tell what is insecure or closed.");
  }
  return { site, lock, catalog, report };
}

export function isUrgent({ state }: VersionStatus): boolean {
  return state === "insecure" || state === "closed";
}

export function outdatedLines(parts: readonly VersionStatus[]): string[] {
  const movable = parts.filter((part) => isBehind(part) && part.state !== "held").length;
  const closed = parts.filter(({ state }) => state === "closed").map(({ name }) => name);
  const rows = parts.map((part) => [
    ...[part.kind, part.name, part.version ?? "-", part.newest ?? "-"],
    ...[isUrgent(part) ? part.state.toUpperCase() : part.state, part.note ?? ""],
  ]);
  return [
    ...table([["Kind", "Name", "Version", "Newest", "State"], ...rows]),
    "",
    movable > 0
      ? `mayfly update moves ${counted(movable, "part")} to the newest.`
      : "There is nothing for mayfly update to move.",
    ...(closed.length > 0
      ? [`A plugin or theme that wordpress.org has closed gets no more fixes: replace ${closed.join(", ")}.`]
      : []),
  ];
}

export function updateLines({ dryRun, moved, left }: Update): string[] {
  const next = dryRun
    ? "This was a dry run: nothing was changed."
    : "Next: try it with mayfly dev, commit mayfly.yaml and mayfly.lock, then build and deploy.";
  return [
    ...table([
      ...moved.map(({ kind, name, from, to }) => [kind, name, `${from} -> ${to}`]),
      ...left.map(({ kind, name, version, note }) => [kind, name, `stays at ${version ?? "-"} (${note})`]),
    ]),
    moved.length > 0 ? next : "There is nothing to move.",
  ];
}
