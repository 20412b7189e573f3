import { theSite } from "../finding.ts";
import type { Reply } from "./browser.ts";
import { readMarkup } from "./markup.ts";
import type { Survey } from "./survey.ts";
import { placeOf, type Tour } from "./tour.ts";

const [mostLinks, mostSitemaps] = [20, 10];

/** Visits the survey's pages, the sitemaps, and what the front page links to. Gives those that loaded. */
export async function visitPages(tour: Tour, survey: Survey): Promise<Reply[]> {
  const [home = "", ...sample] = survey.pages;
  const isOwn = (url: string): boolean => tour.browser.sandbox.reaches(url);
  const front = await tour.visit({ url: home });
  const indexes = await Promise.all(survey.sitemaps.filter(isOwn).map((url) => tour.visit({ url })));

  const sitemaps = indexes.flatMap((index) => (index ? readMarkup(index).listed : [])).filter(isSitemap);
  const links = (front ? readMarkup(front).links : []).filter((url) => isOwn(url) && isPage(url));
  const urls = new Set([
    ...sample,
    ...Object.values(survey.shortcodes),
    ...[...new Set(links)].slice(0, mostLinks),
    ...[...new Set(sitemaps)].slice(0, mostSitemaps),
    new URL("?p=999999999", home).href,
  ]);
  urls.delete(home);
  const others = [...urls].filter(isOwn);
  const replies = await tour.visitAll(others.map((url) => ({ url })));

  if (front) checkFrontPage(tour, front, home);
  const absent = sample.filter((url) => replies[others.indexOf(url)]?.status === 404);
  if (absent.length > 0) noteAbsent(tour, absent, sample.length);
  const pages = [front, ...replies].filter((reply) => reply?.status === 200) as Reply[];
  for (const page of pages) checkShortcodes(tour, page, survey);
  return pages;
}

function isSitemap(url: string): boolean {
  return /\.xml$|[?&]sitemap=/.test(url);
}

function isPage(url: string): boolean {
  return !/\/wp-(admin|content)\/|\/uploads\/|\.(?!php|html)\w{2,4}$/.test(new URL(url).pathname);
}

function checkFrontPage({ findings }: Tour, front: Reply, home: string): void {
  const elsewhere = front.location;
  if (front.status === 200 && front.body.trim() !== "") return;
  const isPrivate = front.status === 401 || front.status === 403;
  const outcome = front.status === 200 ? "is empty" : `responds with HTTP ${front.status}`;
  const sighting = {
    kind: "status",
    severity: isPrivate ? "warning" : "fault",
    culprit: theSite,
    problem: elsewhere ? `The front page leads to another site, ${elsewhere}.` : `The front page ${outcome}.`,
    try: "check SITENAME, the site's Apache directives, and any plugin that redirects or hides pages.",
  } as const;
  findings.add(sighting, placeOf({ url: home }));
}

/** Plugins hide some, such as authors' archives. If most are gone, the permalinks are broken. */
function noteAbsent({ findings }: Tour, urls: readonly string[], sampled: number): void {
  const sighting = {
    kind: "status",
    severity: urls.length > sampled / 2 ? "fault" : "warning",
    culprit: theSite,
    problem: "Some pages respond with HTTP 404 at their own permalinks.",
    try: "unless they are meant to be hidden, check the site's Apache directives, and run `wp rewrite flush`.",
  } as const;
  findings.add(sighting, ...urls.map((url) => placeOf({ url })));
}

function checkShortcodes({ findings }: Tour, page: Reply, survey: Survey): void {
  const shown = new Set([...readMarkup(page).text.matchAll(/\[([\w-]+)[ /\]]/g)].map(([, name]) => name));
  for (const name of Object.keys(survey.shortcodes).filter((each) => shown.has(each))) {
    const sighting = {
      kind: "shortcode",
      severity: "warning",
      culprit: theSite,
      problem: `Visitors see the shortcode [${name}] as text, since no code handles it.`,
      try: "add the plugin that it belongs to, or take it out of the page.",
    } as const;
    findings.add(sighting, placeOf(page));
  }
}
