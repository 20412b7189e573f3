// What there is to do. It asks wordpress.org a few questions, and needs no engine and no download.
import type { Contents } from "../../image/contents.ts";
import type { Move } from "../../site/draft.ts";
import type { FetchContext } from "../../site/fetch-part.ts";
import { compareVersions } from "../../site/versions.ts";
import { chooseUpdates, type Update } from "./choose.ts";
import { isSamePart, type LivePart, liveParts, versionAfter } from "./parts.ts";
import type { Problem } from "./problems.ts";
import { daysSince, isAbout, isDueAgain, type Rejection, type Release } from "./rejected.ts";

const mostBaseDays = 30;

export interface Plan {
  /** WordPress is first. */
  readonly parts: readonly [LivePart, ...LivePart[]];
  /** What would replace the live base. */
  readonly base: Release;
  readonly updates: readonly Update[];
  /** The live base is old, and is to be replaced even with no update. */
  readonly renewsBase: boolean;
  /** Parts whose live version the repository does not have. */
  readonly unrecorded: readonly LivePart[];
  /** What would be tried, had it not failed before. */
  readonly skipped: readonly Rejection[];
  readonly problems: readonly Problem[];
}

/** Parts that are named are tried at their newest, whatever their level and however they have failed. */
export async function planUpdate(
  context: FetchContext,
  contents: Contents,
  rejections: readonly Rejection[],
  names: readonly string[],
): Promise<Plan> {
  const { core, code } = liveParts(context, contents, names);
  const { updates, problems } = await chooseUpdates(context, core, code);
  const isBaseOld = context.site["auto-update"] !== "off" && daysSince(contents.baseMade) >= mostBaseDays;
  const base = { kind: "base", name: "base", to: `after ${contents.baseMade.slice(0, 10)}` };
  const wanted = [...updates, ...(isBaseOld ? [base] : [])];
  const waiting = names.length > 0 ? [] : rejections.filter((each) => !isDueAgain(each));
  const skipped = waiting.filter((rejection) => wanted.some((each) => isAbout(rejection, each)));
  const isSkipped = (update: Release) => skipped.some((each) => isAbout(each, update));
  const parts = [core, ...code] as const;
  return {
    parts,
    base,
    updates: updates.filter((each) => !isSkipped(each)),
    renewsBase: isBaseOld && !isSkipped(base),
    unrecorded: parts.filter(({ level, isRecorded }) => level !== "off" && !isRecorded),
    skipped,
    problems,
  };
}

/** Whether the site has yet to get what was rejected, or anything later. */
export function isPending(
  rejection: Rejection,
  { parts, base }: Plan,
  { moved, deployed }: { moved: readonly Move[]; deployed: boolean },
): boolean {
  if (isAbout(rejection, base)) return !deployed;
  const part = parts.find((each) => isSamePart(each, rejection));
  return part !== undefined && compareVersions(rejection.version, versionAfter(part, moved)) > 0;
}
