import { counted, firstFew } from "../../host/words.ts";
import type { PageComparison } from "./compare.ts";
import { groupDifferences, type RepeatedDifference } from "./difference.ts";

const longestShown = 300;

export function comparisonLines(result: PageComparison): string[] {
  return [...groupDifferences(result.differences).flatMap(differenceLines), ...caveats(result), verdict(result)];
}

/** What the comparison left out. */
export function caveats({ unseen, changing, unvisited }: PageComparison): string[] {
  const lines: string[] = [];
  if (unseen.length > 0) {
    const count = counted(groupDifferences(unseen).length, "difference");
    lines.push(`Set aside: ${count} that a visitor cannot see. --json and --report list them.`);
  }
  if (changing.length > 0) {
    lines.push(`Checked only for lost text, since it changes with each visit: ${firstFew(changing)}.`);
  }
  if (unvisited > 0) lines.push(`${counted(unvisited, "more link")} not followed; --limit raises the number.`);
  return lines;
}

export function verdict(result: PageComparison): string {
  const compared = `${counted(result.pages, "page")} and ${counted(result.files, "file")}`;
  const count = groupDifferences(result.differences).length;
  const sites = result.old === result.new ? result.new : `${result.old} with ${result.new}`;
  return `Compared ${compared} of ${sites}: ${count > 0 ? counted(count, "difference") : "no differences"}.`;
}

/** As in `text is gone`. */
export function describeDifference({ what, old, new: now }: RepeatedDifference): string {
  if (what === "text" && now === "") return "text is gone";
  if (what === "text" && old === "") return "text is new";
  return `the ${what} differs`;
}

export function differenceLines(difference: RepeatedDifference): string[] {
  const sides = (["old", "new"] as const).filter((side) => difference[side] !== "");
  const shown = (text: string): string => (text.length > longestShown ? `${text.slice(0, longestShown)}…` : text);
  return [
    `${firstFew(difference.paths)}: ${describeDifference(difference)}`,
    ...sides.map((side) => `  ${side}: ${shown(difference[side])}`),
  ];
}
