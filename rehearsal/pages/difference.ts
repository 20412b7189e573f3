import { byteString, urlRewriter } from "../../site/database/address/urls.ts";
import { statusOf, type Page } from "./page.ts";
import { changedWords, excerpts, passages } from "./passages.ts";

/** What the two sites gave at one path. */
export interface PagePair {
  readonly path: string;
  readonly old: Page;
  readonly new: Page;
}

export interface Difference {
  readonly path: string;
  readonly what: "status" | "redirect" | "title" | "text" | "size";
  /** Empty for text that only the other page has. */
  readonly old: string;
  readonly new: string;
}

/** One difference, as the first of the paths has it. */
export interface RepeatedDifference extends Omit<Difference, "path"> {
  readonly paths: readonly string[];
}

/** Every way in which two pages differ for a visitor. */
export function visibleDifferences({ path, old, new: now }: PagePair): Difference[] {
  if (old.status !== now.status || old.status === 0) {
    return [{ path, what: "status", old: statusOf(old), new: statusOf(now) }];
  }
  // Each server has error pages of its own.
  if (old.status >= 400) return [];
  const differences: Difference[] = [];
  if (old.location !== now.location) differences.push({ path, what: "redirect", old: old.location, new: now.location });
  if (old.title !== now.title) differences.push({ path, what: "title", old: old.title, new: now.title });
  return [...differences, ...textDifferences(path, old.lines, now.lines)];
}

export function hiddenDifferences({ path, old, new: now }: PagePair): Difference[] {
  return old.status === now.status && old.status < 400 ? textDifferences(path, old.hiddenLines, now.hiddenLines) : [];
}

function textDifferences(path: string, old: readonly string[], now: readonly string[]): Difference[] {
  return passages(old, now)
    .map((passage) => [passage.old.join(" "), passage.new.join(" ")] as const)
    .filter(([before, after]) => before !== after)
    .map(([before, after]) => ({ path, what: "text", ...excerpts(before, after) }));
}

/** Groups those in which the same words changed. The rarest come first: they are the likeliest to be a page's own loss. */
export function groupDifferences(differences: readonly Difference[]): RepeatedDifference[] {
  const groups = new Map<string, Omit<Difference, "path"> & { paths: string[] }>();
  for (const { path, ...difference } of differences) {
    const words = changedWords(difference.old, difference.new);
    const key = JSON.stringify([difference.what, words.old, words.new]);
    const group = groups.get(key) ?? { ...difference, paths: [] };
    if (group.paths.at(-1) !== path) group.paths.push(path);
    groups.set(key, group);
  }
  return [...groups.values()].sort((a, b) => a.paths.length - b.paths.length);
}

/** A page that names either site's address by the new one's, so that the move itself is no difference. */
export function withNewAddress(page: Page, urls: { old: string; new: string }): Page {
  const rewriter = urlRewriter([urls.old, urls.new].map((from) => ({ from, to: urls.new })));
  const moved = (text: string): string => Buffer.from(rewriter.rewrite(byteString(text)), "latin1").toString();
  return {
    ...page,
    location: moved(page.location),
    title: moved(page.title),
    lines: page.lines.map(moved),
    hiddenLines: page.hiddenLines.map(moved),
  };
}
