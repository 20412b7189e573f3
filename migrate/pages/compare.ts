import pMap from "p-map";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { difference, statusOf, type Difference, type Sites } from "./difference.ts";
import { fetchFile, fetchPage } from "./page.ts";

export interface PageComparison extends Sites {
  readonly pages: number;
  readonly files: number;
  /** Found, but beyond the limit. */
  readonly unvisited: number;
  readonly differences: readonly (Difference & { path: string })[];
  /** Pages whose text the old site itself changes from one visit to the next. Their status and title are the same. */
  readonly changing: readonly string[];
}

/** Gentle on a small live server. */
const concurrency = 3;
const mostSitemaps = 20;

/** Visits the old site by its links and sitemaps, and asks the new one for the same paths. */
export async function comparePages(sites: Sites, limit: number, report: Report): Promise<PageComparison> {
  await checkHomes(sites);
  const found = { pages: new Set(["/"]), files: new Set<string>() };
  const note = (links: readonly string[]): void => {
    for (const path of links.flatMap((link) => pathOf(link, sites.old) ?? [])) {
      found[/\.(?!html?$|php$)[a-z]\w{1,4}$/i.test(path) ? "files" : "pages"].add(path);
    }
  };
  const differences: (Difference & { path: string })[] = [];
  const changing: string[] = [];
  using progress = report.progress("pages");

  const visit = async (path: string): Promise<void> => {
    const [old, now] = await Promise.all([fetchPage(sites.old + path), fetchPage(sites.new + path)]);
    note(old.links);
    const differs = difference(old, now, sites);
    const again = differs?.what === "text" ? await fetchPage(sites.old + path) : old;
    if (again.status === old.status && again.text !== old.text) changing.push(path);
    else if (differs) differences.push({ path, ...differs });
    progress.advance(1);
  };
  // The home page's links come first, so that a low limit still covers the menus.
  await visit("/");
  note(await sitemapLinks(sites.old));
  let pages = 1;
  while (pages < Math.min(limit, found.pages.size)) {
    const next = [...found.pages].slice(pages, limit);
    pages += next.length;
    await pMap(next, visit, { concurrency });
  }

  const files = [...found.files].slice(0, limit);
  const check = async (path: string): Promise<void> => {
    const differs = await fileDifference(path, sites);
    if (differs) differences.push({ path, ...differs });
  };
  await pMap(files, check, { concurrency });
  differences.sort((a, b) => a.path.localeCompare(b.path));
  const unvisited = found.pages.size - pages + found.files.size - files.length;
  return { ...sites, pages, files: files.length, unvisited, differences, changing: changing.sort() };
}

async function checkHomes(sites: Sites): Promise<void> {
  if (sites.old === sites.new) {
    throw new UserError(
      `The old and the new site are both at ${sites.old}, so it would be compared with itself.`,
      "run the new site at an address of its own first, and give that with --url.",
    );
  }
  for (const which of ["old", "new"] as const) {
    const home = await fetchPage(`${sites[which]}/`);
    const [site, option] = [`The ${which} site, ${sites[which]},`, which === "old" ? "--against" : "--url"];
    if (home.status === 0 || (which === "old" && home.status >= 400)) {
      throw new UserError(`${site} gives ${statusOf(home)}.`, `check ${option}, and that the site is up.`);
    }
    if (home.location && !home.location.startsWith(`${sites[which]}/`)) {
      throw new UserError(
        `${site} redirects to ${home.location}.`,
        `give ${option} the address at which that site serves its own pages.`,
      );
    }
  }
}

async function sitemapLinks(site: string): Promise<string[]> {
  const maps = new Set([`${site}/wp-sitemap.xml`, `${site}/sitemap.xml`]);
  const links: string[] = [];
  for (const map of maps) {
    const page = await fetchPage(map);
    for (const link of page.status < 400 ? page.links : []) {
      if (!/\.xml$|[?&]sitemap=/.test(link)) links.push(link);
      else if (link.startsWith(`${site}/`) && maps.size < mostSitemaps) maps.add(link);
    }
  }
  return links;
}

/** Undefined for another site's URL, and for one that may do something when it is fetched, as `?add-to-cart=` does. */
function pathOf(link: string, site: string): string | undefined {
  const url = link.replace(/#.*/s, "").replace(/\?ver=[^&]*$/, "");
  if (!url.startsWith(`${site}/`)) return undefined;
  const path = url.slice(site.length);
  const [pathname = "", query = ""] = path.split("?");
  const names = [...new URLSearchParams(query).keys()];
  if (names.some((name) => !/^(p|page_id|cat|tag|author|m|paged|post_type|attachment_id|lang)$/.test(name))) return;
  return /\/(wp-admin|wp-includes|wp-json|feed|wp-[\w-]+\.php|xmlrpc\.php)(\/|$)/.test(pathname) ? undefined : path;
}

/** Only uploads must have the same size, since the image may have a newer theme or plugin. */
async function fileDifference(path: string, sites: Sites): Promise<Difference | undefined> {
  const [old, now] = await Promise.all([fetchFile(sites.old + path), fetchFile(sites.new + path)]);
  if (old.status >= 400 && now.status >= 400) return undefined;
  if (old.status !== now.status) return { what: "status", old: statusOf(old), new: statusOf(now) };
  if (!path.includes("/uploads/") || !old.size || !now.size || old.size === now.size) return undefined;
  return { what: "size", old: `${old.size} bytes`, new: `${now.size} bytes` };
}
