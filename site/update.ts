import { UserError } from "../host/errors.ts";
import { hostArchitecture } from "./catalog.ts";
import { draftSite, type Move } from "./draft.ts";
import { findOutdated, isBehind, type VersionStatus } from "./outdated.ts";
import { fetchParts } from "./parts.ts";
import type { FetchContext } from "./fetch-part.ts";
import { latestRelease } from "./latest-releases.ts";
import { compareVersions } from "./versions.ts";

export interface Update {
  readonly dryRun: boolean;
  readonly moved: readonly Move[];
  /** What is still insecure, closed or held. */
  readonly left: readonly VersionStatus[];
}

/** Moves the named parts, or all, to their newest releases. Nothing is written until each has been fetched and checked. */
export async function updateSite(
  fetchContext: FetchContext,
  names: readonly string[],
  dryRun: boolean,
): Promise<Update> {
  const standings = await findOutdated(fetchContext);
  const known = standings.filter(({ state }) => state !== "unchecked").map(({ name }) => name);
  requireKnown(names, known);
  // A build takes the tested runtime parts whatever the lock says, so unless mayfly.yaml pins one it moves too.
  const isPinned = (name: string): boolean => name === "sqlite-driver" && fetchContext.site[name] !== undefined;
  const isWanted = ({ kind, name }: VersionStatus): boolean =>
    names.length === 0 || names.includes(name) || (kind === "runtime" && !isPinned(name));
  const moving = standings.filter((each) => isWanted(each) && isBehind(each) && each.state !== "held");
  await requireNewerCore(fetchContext, standings, moving);

  const moved = moving.map(({ kind, name, version, newest }) => ({
    kind,
    name,
    from: version ?? "",
    to: newest ?? "",
  }));
  const draft = await draftSite(fetchContext, moved);
  if (!dryRun) {
    await fetchParts(draft, hostArchitecture());
    await draft.save();
  }
  return {
    dryRun,
    moved,
    left: standings.filter((each) => !moving.includes(each) && /^(insecure|closed|held)$/.test(each.state)),
  };
}

export function requireKnown(names: readonly string[], known: readonly string[]): void {
  const stranger = names.find((name) => !known.includes(name));
  if (stranger === undefined) return;
  throw new UserError(
    `The site has nothing named ${stranger} that Mayfly can update.`,
    `name any of ${known.join(", ")}.`,
  );
}

/** `findOutdated` counts on WordPress being updated too. */
async function requireNewerCore(
  { catalog, report }: FetchContext,
  [core]: readonly VersionStatus[],
  moving: readonly VersionStatus[],
) {
  if (!core?.version || !isBehind(core) || moving.includes(core)) return;
  for (const { kind, name } of moving) {
    const latest = kind === "plugin" || kind === "theme" ? await latestRelease(catalog, kind, name, report) : undefined;
    if (latest?.state !== "open" || !latest.requires || compareVersions(latest.requires, core.version) <= 0) continue;
    throw new UserError(
      `${name} ${latest.version} needs WordPress ${latest.requires}, and the site has ${core.version}.`,
      `mayfly update wordpress ${name}`,
    );
  }
}
