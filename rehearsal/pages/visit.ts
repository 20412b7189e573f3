import { hiddenDifferences, visibleDifferences, withNewAddress, type Difference, type PagePair } from "./difference.ts";
import { fetchFile, fetchPage, statusOf, type Page } from "./page.ts";
import type { Sites } from "./site.ts";

export interface Visit extends PagePair {
  readonly differences: readonly Difference[];
  readonly unseen: readonly Difference[];
  /** The old site itself changes its text from one visit to the next. */
  readonly changing: boolean;
}

/** A line that a page picks at random is unlikely to be there this many times running. */
const mostVisits = 7;

/** Fetches a page from both sites, and compares the two. */
export async function visitPage(sites: Sites, path: string): Promise<Visit> {
  const from = async (which: keyof Sites): Promise<Page> =>
    withNewAddress(await fetchPage(sites[which], path), { old: sites.old.url, new: sites.new.url });
  const [old, now] = await Promise.all([from("old"), from("new")]);
  const pair = { path, old, new: now };
  const differences = visibleDifferences(pair);
  const again = differences.some(({ what }) => what === "text") ? await from("old") : old;
  if (again.status !== old.status || again.lines.join("\n") === old.lines.join("\n")) {
    return { ...pair, differences, unseen: hiddenDifferences(pair), changing: false };
  }

  // Of a page that changes, only the loss of what it always has can be known.
  let lost = old.lines.filter((line) => again.lines.includes(line) && !now.lines.includes(line));
  for (let visits = 2; visits < mostVisits && lost.length > 0; visits++) {
    const { status, lines } = await from("old");
    if (status === old.status) lost = lost.filter((line) => lines.includes(line));
  }
  const steady = { path, old: { ...old, lines: lost }, new: { ...now, lines: [] } };
  return { ...pair, differences: visibleDifferences(steady), unseen: [], changing: true };
}

/** Only uploads must have the same size, since the image may have a newer theme or plugin. */
export async function fileDifference(sites: Sites, path: string): Promise<Difference | undefined> {
  const [old, now] = await Promise.all([fetchFile(sites.old, path), fetchFile(sites.new, path)]);
  if (old.status >= 400 && now.status >= 400) return undefined;
  if (old.status !== now.status) return { path, what: "status", old: statusOf(old), new: statusOf(now) };
  if (!path.includes("/uploads/") || !old.size || !now.size || old.size === now.size) return undefined;
  return { path, what: "size", old: `${old.size} bytes`, new: `${now.size} bytes` };
}
