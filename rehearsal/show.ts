import { counted } from "../host/words.ts";
import { type Finding, theSite } from "./finding.ts";
import { comparePages, type PageComparison } from "./pages/compare.ts";
import type { Site } from "./pages/site.ts";
import { type Rehearsal, type RehearsalResult, withFindings } from "./rehearse.ts";
import { writeReport } from "./report/write.ts";
import { Sandbox } from "./sandbox/sandbox.ts";

const mostCompared = 100;

/**
 * Compares a rehearsed image's pages with another's, writes a report, or both. Each image gets a new sandbox, since the
 * rehearsal has written in its own, and has left broken code out.
 */
export async function show(
  { engine, image, copy, report }: Rehearsal,
  rehearsed: RehearsalResult,
  { against, reportDir }: { against?: { name: string; id: string }; reportDir?: string },
): Promise<RehearsalResult> {
  if (against === undefined && reportDir === undefined) return rehearsed;
  await using now = await Sandbox.start(engine, image, copy);
  await using old = against === undefined ? undefined : await Sandbox.start(engine, against.id, copy);
  if (old && !(await old.isServing())) report.warn(`${against?.name} does not start on this site's data.`);
  await now.isServing();

  const sites = old && { old: siteIn(old), new: siteIn(now) };
  const compared = sites && {
    site: sites.old,
    ...(await report.step(`Compare the pages with those of ${against?.name}`, () =>
      comparePages(sites, mostCompared, report),
    )),
  };
  for (const sandbox of [old, now]) sandbox?.expectStoresWereRead();
  let result = rehearsed;
  if (compared) result = { ...withFindings(result, lostPages(compared.comparison)), comparison: compared.comparison };
  if (reportDir === undefined) return result;

  const title = `${image}${against ? ` against ${against.name}` : ""}, on a copy of ${copy.siteUrl}`;
  const contents = { title, findings: result.findings, site: siteIn(now), paths: result.paths, against: compared };
  return { ...result, report: await report.step("Write the report", () => writeReport(reportDir, contents, report)) };
}

function siteIn(sandbox: Sandbox): Site {
  return { url: sandbox.copy.siteUrl, request: (url, init) => sandbox.fetch(url, init) };
}

/** Text may be meant to change. A page or an upload that no longer loads is a fault. */
function lostPages({ differences }: PageComparison): Finding[] {
  const loads = (status: string): boolean => /^[23]/.test(status);
  const lost = differences.filter(({ what, old, new: now }) => what === "status" && loads(old) && !loads(now));
  if (lost.length === 0) return [];
  return [
    {
      kind: "difference",
      severity: "fault",
      culprit: theSite,
      problem: `${counted(lost.length, "URL")} that the other image serves would be lost.`,
      try: "look for a plugin or theme that this image lacks, or has in another version.",
      where: lost.map(({ path }) => path),
    },
  ];
}
