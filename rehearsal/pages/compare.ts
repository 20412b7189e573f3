import pMap from "p-map";
import type { Report } from "../../host/report.ts";
import type { Difference, PagePair } from "./difference.ts";
import { FoundPaths, sitemapLinks } from "./links.ts";
import type { Sites } from "./site.ts";
import { fileDifference, visitPage, type Visit } from "./visit.ts";

export interface PageComparison {
  /** The two sites' URLs. */
  readonly old: string;
  readonly new: string;
  readonly pages: number;
  readonly files: number;
  /** Found, but beyond the limit. */
  readonly unvisited: number;
  readonly differences: readonly Difference[];
  /** Set aside, since a visitor cannot see them: hidden text, and styles and scripts that the new pages do without. */
  readonly unseen: readonly Difference[];
  /** Pages whose text the old site itself changes from one visit to the next. Only text that they lost is reported. */
  readonly changing: readonly string[];
}

/** Gentle on a small live server. */
const concurrency = 3;

/** Visits the old site by its links and sitemaps, and asks the new one for the same paths. `pairs` is for a report. */
export async function comparePages(
  sites: Sites,
  limit: number,
  report: Report,
): Promise<{ comparison: PageComparison; pairs: PagePair[] }> {
  const [onOld, onNew] = [new FoundPaths(sites.old.url), new FoundPaths(sites.new.url)];
  using progress = report.progress("pages");
  const visit = async (path: string): Promise<Visit> => {
    const visited = await visitPage(sites, path);
    onOld.add(visited.old.links);
    onNew.add(visited.new.links);
    progress.advance(1);
    return visited;
  };

  // The home page's links come first, so that a low limit still covers the menus.
  onOld.pages.add("/");
  const visits = [await visit("/")];
  onOld.add(await sitemapLinks(sites.old));
  while (visits.length < Math.min(limit, onOld.pages.size)) {
    visits.push(...(await pMap([...onOld.pages].slice(visits.length, limit), visit, { concurrency })));
  }

  const files = [...onOld.files].slice(0, limit);
  const inFiles = (await pMap(files, (path) => fileDifference(sites, path), { concurrency })).filter((each) => !!each);
  const unused = inFiles.filter(({ path }) => /\.(css|js)$/i.test(path) && !onNew.files.has(path));
  const comparison = {
    old: sites.old.url,
    new: sites.new.url,
    pages: visits.length,
    files: files.length,
    unvisited: onOld.pages.size - visits.length + onOld.files.size - files.length,
    differences: byPath([
      ...visits.flatMap((each) => each.differences),
      ...inFiles.filter((each) => !unused.includes(each)),
    ]),
    unseen: byPath([...visits.flatMap((each) => each.unseen), ...unused]),
    changing: visits.flatMap(({ path, changing }) => (changing ? [path] : [])).sort(),
  };
  return { comparison, pairs: visits };
}

function byPath(differences: Difference[]): Difference[] {
  return differences.sort((a, b) => a.path.localeCompare(b.path));
}
