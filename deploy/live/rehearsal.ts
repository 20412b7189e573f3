import type { Finding } from "../../rehearsal/finding.ts";
import { rehearse, type Rehearsal, type RehearsalResult } from "../../rehearsal/rehearse.ts";
import type { SiteCopy } from "../../rehearsal/site-copy.ts";

const liveFindings = new WeakMap<SiteCopy, readonly Finding[]>();

/**
 * Rehearses an image, and gives the faults that it would bring to the site. Those that the live image has too must not
 * hold back a deploy, which may be a security release. The live one is rehearsed only if need be, and once for a copy.
 */
export async function newFaults(
  rehearsal: Rehearsal,
  liveImage: (() => Promise<string>) | undefined,
  isFault = ({ severity }: Finding): boolean => severity === "fault",
): Promise<{ result: RehearsalResult; faults: Finding[] }> {
  const { copy, report } = rehearsal;
  const result = await rehearse(rehearsal);
  const faults = result.findings.filter(isFault);
  if (faults.length === 0 || liveImage === undefined) return { result, faults };
  if (!liveFindings.has(copy)) {
    report.note("The new image has faults, so the live image is rehearsed too, to see which of them are new.");
    liveFindings.set(copy, (await rehearse({ ...rehearsal, image: await liveImage() })).findings);
  }
  const known = liveFindings.get(copy)?.filter(isFault) ?? [];
  return { result, faults: faults.filter((fault) => !known.some((each) => covers(each, fault))) };
}

/** An update moves line numbers. A fault that has spread to other pages is a new one. */
function covers(known: Finding, fault: Finding): boolean {
  const essence = ({ kind, culprit, problem }: Finding): string =>
    JSON.stringify([kind, culprit, problem.replace(/\d+/g, "0")]);
  return essence(known) === essence(fault) && fault.where.every((place) => known.where.includes(place));
}
