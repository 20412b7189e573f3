import { groupDifferences } from "../../rehearsal/pages/difference.ts";
import { differenceLines } from "../../rehearsal/pages/summary.ts";
import type { Move } from "../../site/draft.ts";
import type { LiveUpdate } from "./update-live.ts";

const mostDifferences = 10;

/** None, if nothing has happened and nothing is wrong. */
export function liveUpdateLines({ url, dryRun, deployed, moved, recorded, differences, problems }: LiveUpdate) {
  const groups = groupDifferences(differences);
  const unshown = groups.length - mostDifferences;
  const sections = [
    under(dryRun ? `This dry run changed nothing. ${url} would get:` : `${url} now has:`, [
      ...moved.map(moveLine),
      ...(deployed ? ["a fresh base"] : []),
    ]),
    under("Its pages differ from before:", [
      ...groups.slice(0, mostDifferences).flatMap(differenceLines),
      ...(unshown > 0 ? [`and ${unshown} more, which --json lists`] : []),
    ]),
    under("Changed in the repository, to what is live:", recorded.map(moveLine)),
    ...problems.map((each) => [`Problem: ${each.problem.replaceAll("\n", "\n  ")}`, `Try: ${each.try}`]),
    !dryRun && moved.length + recorded.length > 0 ? ["Commit mayfly.yaml and mayfly.lock."] : [],
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])).slice(1);
}

function under(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];
}

function moveLine({ name, from, to }: Move): string {
  return `${name} ${from} -> ${to}`;
}
