import { theSite } from "../finding.ts";
import type { Reply } from "./browser.ts";
import { placeOf, type Tour } from "./tour.ts";

/** The `detail`s of Cache-Status that are some code's doing. docs/page-cache.md has them all. */
const reasons: Readonly<Record<string, string>> = {
  cookie: "a cookie is set",
  "no-cache": "a header forbids it",
  "short-lived": "a header allows less than an hour",
  DONOTCACHEPAGE: "DONOTCACHEPAGE is defined",
  vary: "they differ by cookie or by the visitor's address",
  nonce: "they have a nonce that soon expires",
  error: "there is an error in rendering them",
  unfinished: "they have no </html>",
  encoded: "they are compressed by PHP",
  "odd-header": "they have a header that cannot be stored",
  "site-changed": "each visit changes what they show",
};

/** Says why pages that any visitor could share are not cached, and whose doing that is. */
export async function checkCache(tour: Tour, pages: readonly Reply[]): Promise<void> {
  for (const page of pages) {
    const { url } = page;
    // A first visit may set things up, and others were under way beside it.
    const reason = reasonOf(page) && reasonOf(await tour.open({ url }));
    if (reason === undefined) continue;
    const isCured = (reply: Reply): boolean => reply.status === 200 && reasonOf(reply) !== reason;
    const culprit = await tour.blame(`uncached: ${reason}`, { url }, isCured);
    // It may have passed by itself, since the container's own requests and its start also write to the site.
    if (culprit === undefined && isCured(await tour.open({ url }))) continue;
    const sighting = {
      kind: "uncached",
      severity: "warning",
      culprit: culprit ?? theSite,
      problem: `Some pages are never cached, and so are slower: ${reason}.`,
      try: "nothing, for a cart or an account. For other pages, look for a setting that turns that off.",
    } as const;
    tour.findings.add(sighting, placeOf({ url }));
  }
}

function reasonOf({ headers }: Reply): string | undefined {
  if (!headers.get("content-type")?.includes("html")) return undefined;
  const detail = /Mayfly; fwd=miss; detail=([\w-]+)/.exec(headers.get("cache-status") ?? "")?.[1];
  return detail && reasons[detail];
}
