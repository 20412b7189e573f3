import pMap from "p-map";
import { counted, firstFew, shellWord } from "../../host/words.ts";
import { ownerOf } from "../culprit.ts";
import { type Culprit, theSite } from "../finding.ts";
import type { Reply } from "./browser.ts";
import { readMarkup } from "./markup.ts";
import type { Survey } from "./survey.ts";
import { placeOf, type Tour } from "./tour.ts";

const mostFiles = 500;

/** Looks for the styles, scripts and pictures of some pages, and for links to the addresses that the site once had. */
export async function checkFiles(
  tour: Tour,
  pages: readonly Reply[],
  sites: ReadonlyMap<string, Survey>,
): Promise<void> {
  const { sandbox } = tour.browser;
  const current = [...sites.keys(), sandbox.copy.media?.url ?? ""].map(bare);
  const addresses = [...sites.values()].flatMap((survey) => survey.addresses);
  const former = addresses.filter((address) => !current.includes(bare(address)));
  const pagesByFile = new Map<string, string[]>();
  for (const page of pages) {
    const { files, links } = readMarkup(page);
    for (const url of new Set([...files, ...links])) {
      const address = former.find((each) => `${bare(url)}/`.startsWith(`${bare(each)}/`));
      if (address) noteFormerAddress(tour, address, page);
      else if (files.includes(url) && sandbox.reaches(url)) {
        pagesByFile.set(url, [...(pagesByFile.get(url) ?? []), placeOf(page)]);
      }
    }
  }

  const urls = [...pagesByFile.keys()].slice(0, mostFiles);
  const missing = new Map<string, { culprit: Culprit; urls: string[] }>();
  for (const url of await findMissing(tour, urls)) {
    const culprit = ownerOf(new URL(url).pathname) ?? theSite;
    const key = `${culprit.kind} ${culprit.name}`;
    missing.set(key, { culprit, urls: [...(missing.get(key)?.urls ?? []), url] });
  }
  for (const { culprit, urls: lacked } of missing.values()) {
    const paths = [...new Set(lacked.map((url) => new URL(url).pathname))].sort();
    const sighting = {
      kind: "missing-file",
      severity: "warning",
      culprit,
      problem: `Pages ask for ${counted(paths.length, "file")} that cannot be loaded: ${firstFew(paths)}.`,
      try: "if the old site has them, migrate its uploads again, or add them to `files` in mayfly.yaml.",
    } as const;
    tour.findings.add(sighting, ...lacked.flatMap((url) => pagesByFile.get(url) ?? []));
  }
}

async function findMissing(tour: Tour, urls: readonly string[]): Promise<string[]> {
  const { sandbox } = tour.browser;
  using progress = tour.report.progress("files", urls.length);
  async function ifMissing(url: string): Promise<string[]> {
    const reply = await tour.open({ url, init: { method: "HEAD" } });
    progress.advance(1);
    // Another site's store may have it, and a rehearsal cannot look there.
    const mayFallBack = sandbox.copy.media?.hasFallback && reply.url.includes("/uploads/");
    return (reply.status >= 400 || reply.status === 0) && !mayFallBack ? [url] : [];
  }
  return (await pMap(urls, ifMissing, { concurrency: 6 })).flat();
}

function noteFormerAddress({ findings, browser }: Tour, address: string, page: Reply): void {
  const sighting = {
    kind: "former-address",
    severity: "warning",
    culprit: theSite,
    problem: `Pages still link to ${bare(address)}, an address that some of the site's posts were made under.`,
    try: `if that was this site, run in its container: wp search-replace ${shellWord(address)} ${browser.sandbox.copy.siteUrl} --skip-columns=guid`,
  } as const;
  findings.add(sighting, placeOf(page));
}

function bare(url: string): string {
  return url.replace(/^https?:\/\/|\/$/g, "");
}
