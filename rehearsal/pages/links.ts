import { fetchPage } from "./page.ts";
import type { Site } from "./site.ts";

const mostSitemaps = 20;

/** The paths of a site that links have led to, in the order in which they were found. */
export class FoundPaths {
  readonly pages = new Set<string>();
  readonly files = new Set<string>();

  constructor(private readonly siteUrl: string) {}

  add(links: readonly string[]): void {
    for (const path of links.flatMap((link) => pathOf(link, this.siteUrl) ?? [])) {
      this[/\.(?!html?$|php$)[a-z]\w{1,4}$/i.test(path) ? "files" : "pages"].add(path);
    }
  }
}

export async function sitemapLinks(site: Site): Promise<string[]> {
  const maps = new Set(["/wp-sitemap.xml", "/sitemap.xml"]);
  const links: string[] = [];
  for (const map of maps) {
    const page = await fetchPage(site, map);
    for (const link of page.status < 400 ? page.links : []) {
      if (!/\.xml$|[?&]sitemap=/.test(link)) links.push(link);
      else if (link.startsWith(`${site.url}/`) && maps.size < mostSitemaps) maps.add(link.slice(site.url.length));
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
