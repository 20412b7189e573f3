import { expect, test } from "vitest";
import type { Reply } from "../../rehearsal/tour/browser.ts";
import { checkCache } from "../../rehearsal/tour/cache.ts";
import { Findings } from "../../rehearsal/tour/findings.ts";
import type { Tour } from "../../rehearsal/tour/tour.ts";

/** The findings for a page that meets another request's write at its first visits, and that no plugin is to blame for. */
async function findingsAfter(disturbedVisits: number) {
  function visit(): Reply {
    const status = `Mayfly; fwd=miss${disturbedVisits-- > 0 ? "; detail=site-changed" : ""}`;
    const headers = new Headers({ "content-type": "text/html", "cache-status": status });
    return { url: "https://garden.example/", status: 200, headers } as Reply;
  }
  const findings = new Findings();
  const tour = { findings, open: async () => visit(), blame: async () => undefined };
  await checkCache(tour as unknown as Tour, [visit()]);
  return findings.all();
}

test("a page is said to be never cached only if that lasts", async () => {
  expect(await findingsAfter(2)).toEqual([]);
  expect(await findingsAfter(Infinity)).toMatchObject([{ kind: "uncached", where: ["/"] }]);
});
