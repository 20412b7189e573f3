// What a rehearsal says of an update. Nobody is watching, so it is stricter than a deploy's.
import { firstFew } from "../../host/words.ts";
import { describeCulprit, type Finding } from "../../rehearsal/finding.ts";
import type { Rehearsal } from "../../rehearsal/rehearse.ts";
import { show } from "../../rehearsal/show.ts";
import { newFaults } from "../live/rehearsal.ts";
import type { Update } from "./choose.ts";
import type { Failure } from "./search.ts";

/** `paths` are the pages that loaded, and `differences` how any differ from the live image's. */
export async function rehearseAgainst(rehearsal: Rehearsal, liveImage: string) {
  const { result, faults } = await newFaults(rehearsal, () => Promise.resolve(liveImage), stopsUpdate);
  if (faults.length > 0) return { faults, paths: [], differences: [] };
  const { findings, comparison } = await show(rehearsal, result, {
    against: { name: "the live image", id: liveImage },
  });
  const lost = findings
    .filter(({ kind }) => kind === "difference")
    .map((each) => ({
      ...each,
      problem: "URLs that the live image serves would be lost.",
      where: each.where.filter(isContent),
    }))
    .filter(({ where }) => where.length > 0);
  const differences = comparison?.differences.filter(({ path }) => isContent(path)) ?? [];
  return { faults: lost, paths: result.paths, differences };
}

/** WordPress turns a plugin off, with no error, if a release renames its main file. */
function stopsUpdate({ severity, kind }: Finding): boolean {
  return severity === "fault" || kind === "missing-code" || kind === "shortcode";
}

/** A release may drop or rename its own pictures and fonts. */
function isContent(path: string): boolean {
  return !/\/(wp-includes|wp-content\/(plugins|mu-plugins|themes))\//.test(path);
}

export function failureOf(faults: readonly Finding[], updates: readonly Update[]): Failure {
  const isBlamed = ({ kind, name }: Update): boolean =>
    faults.some(({ culprit }) => (kind === "core" ? culprit.kind === "wordpress" : culprit.name === name));
  const said = faults.map(({ culprit, problem, where }) => {
    const seen = where.length > 0 ? `, at ${firstFew(where)}` : "";
    return `In ${describeCulprit(culprit)}${seen}: ${problem.replace(/\s*\n\s*/g, " ")}`;
  });
  return { reason: said.slice(0, 3).join("\n"), suspects: updates.filter(isBlamed), wasLive: false };
}
