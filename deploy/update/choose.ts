// Which releases `auto-update` allows a live site to move to.
import pMap from "p-map";
import { UserError } from "../../host/errors.ts";
import type { PackageKind } from "../../site/catalog.ts";
import type { Move } from "../../site/draft.ts";
import type { FetchContext } from "../../site/fetch-part.ts";
import { latestRelease, secureReleases } from "../../site/latest-releases.ts";
import { unmetNeeds } from "../../site/outdated.ts";
import { compareVersions } from "../../site/versions.ts";
import type { LivePart } from "./parts.ts";
import type { Problem } from "./problems.ts";

export interface Update extends Move {
  readonly kind: LivePart["kind"];
  /** The WordPress that it needs. */
  readonly requires?: string;
}

export interface Choice {
  /** WordPress's come first. A part may have several, the lowest first, so that one can go out if a higher one fails. */
  updates: Update[];
  problems: Problem[];
}

export async function chooseUpdates(context: FetchContext, core: LivePart, code: readonly LivePart[]): Promise<Choice> {
  const ofCore = updatesTo(core, await coreReleases(context, core));
  const wordpress = ofCore.at(-1)?.to ?? core.live;
  const ofCode = await pMap(code, (part) => chooseForCode(context, part, wordpress), { concurrency: 4 });
  return {
    updates: [...ofCore, ...ofCode.flatMap(({ updates }) => updates)],
    problems: ofCode.flatMap(({ problems }) => problems),
  };
}

/** As an ordinary WordPress does, it follows its own branch. It leaves one that gets no more fixes for the next that does. */
async function coreReleases({ catalog, report }: FetchContext, { live, level }: LivePart) {
  if (level === "off") return [];
  const secure = await secureReleases(catalog, report);
  const nearest = secure.find((version) => compareVersions(version, live) >= 0);
  const onBranch = nearest && secure.findLast((version) => startOf(version, 2) === startOf(nearest, 2));
  return [onBranch, level === "all" && secure.at(-1)].flatMap((version) => (version ? [{ version }] : []));
}

async function chooseForCode(context: FetchContext, part: LivePart, wordpress: string): Promise<Choice> {
  const { kind, name, level } = part;
  const listedOnly = { updates: updatesTo(part, []), problems: [] };
  if (level === "off") return listedOnly;
  let latest;
  try {
    latest = await latestRelease(context.catalog, kind as PackageKind, name, context.report);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { ...listedOnly, problems: [{ problem: `${name} was not checked: ${error.message}`, try: error.advice }] };
  }
  if (latest.state === "closed") {
    const advice = `replace it. To keep it and hear no more, list it as { from: ${name}, auto-update: off }.`;
    return { ...listedOnly, problems: [{ problem: `${name} gets no more fixes: ${latest.why}.`, try: advice }] };
  }
  if (latest.state !== "open" || unmetNeeds(latest, context.site, wordpress).length > 0) return listedOnly;
  const isMinor = [part.live, part.listed].some((version) => startOf(version, 1) === startOf(latest.version, 1));
  const isAllowed = level === "all" || (level === "minor" && isMinor);
  return isAllowed ? { updates: updatesTo(part, [latest]), problems: [] } : listedOnly;
}

/** A version that the repository has already was asked for by the keeper, so only `off` keeps it back. */
function updatesTo(part: LivePart, releases: readonly { version: string; requires?: string }[]): Update[] {
  const { kind, name, level, live, listed } = part;
  if (level === "off") return [];
  return [...releases, { version: listed, requires: undefined }]
    .filter(({ version }, index, all) => all.findIndex((each) => each.version === version) === index)
    .filter(({ version }) => compareVersions(version, live) > 0)
    .sort((a, b) => compareVersions(a.version, b.version))
    .map(({ version, requires }) => ({ kind, name, from: live, to: version, requires }));
}

function startOf(version: string, numbers: number): string | undefined {
  return version.match(/\d+/g)?.slice(0, numbers).join(".");
}
