// How a repository stands against the image that is live.
import { type Contents, ownDigests } from "../../image/contents.ts";
import type { PackageKind } from "../../site/catalog.ts";
import type { Move } from "../../site/draft.ts";
import type { FetchContext } from "../../site/fetch-part.ts";
import { codeKeys, kindOf, sourceOf } from "../../site/outdated.ts";
import { parseReference } from "../../site/reference.ts";
import type { AutoUpdate } from "../../site/schema.ts";
import { requireKnown } from "../../site/update.ts";
import { releaseName } from "../../site/versions.ts";

/** WordPress, or a plugin or theme from wordpress.org, that both have. */
export interface LivePart {
  readonly kind: "core" | PackageKind;
  readonly name: string;
  readonly level: AutoUpdate;
  readonly live: string;
  /** The version that a build of the repository would have. */
  readonly listed: string;
  /** Whether mayfly.yaml and mayfly.lock both say what is live. */
  readonly isRecorded: boolean;
}

/** With `names`, those parts may take any release, and the others none. */
export function liveParts({ site, lock }: FetchContext, { versions }: Contents, names: readonly string[]) {
  function part(kind: LivePart["kind"], name: string, pinned?: string, level = site["auto-update"]): LivePart[] {
    const key = kind === "core" ? name : `${kind}/${name}`;
    const [live, locked] = [versions[key], lock.versionOf(key)];
    if (live === undefined) return [];
    const listed = pinned ?? locked ?? live;
    if (names.length > 0) level = names.includes(name) ? "all" : "off";
    return [{ kind, name, level, live, listed, isRecorded: listed === live && locked === live }];
  }

  const [core] = part("core", "wordpress", site.wordpress && releaseName(site.wordpress));
  if (core === undefined) throw new Error("The live image's label has no version of WordPress");
  const code = codeKeys.flatMap((key) =>
    site[key].flatMap((item) => {
      const reference = parseReference(sourceOf(item));
      const level = typeof item === "string" ? undefined : item["auto-update"];
      return reference?.kind === "wordpress.org" ? part(kindOf(key), reference.slug, reference.version, level) : [];
    }),
  );
  requireKnown(names, ["wordpress", ...code.map(({ name }) => name)]);
  return { core, code };
}

/** What a build would change that is no update: the keeper's work that is not deployed, or is deployed and not here. */
export function undeployedChanges({ site }: FetchContext, { own }: Contents, parts: readonly LivePart[]): string[] {
  return [
    ...Object.entries(ownDigests(site)).flatMap(([name, digest]) => (own[name] === digest ? [] : [name])),
    ...parts
      .filter(({ level, live, listed }) => level === "off" && live !== listed)
      .map(({ name }) => `the version of ${name}`),
  ];
}

export function isSamePart(a: { kind: string; name: string }, b: { kind: string; name: string }): boolean {
  return a.kind === b.kind && a.name === b.name;
}

/** Of each part's moves, the last. */
export function highest<M extends Move>(moves: readonly M[]): M[] {
  return moves.filter((move) => moves.findLast((each) => isSamePart(each, move)) === move);
}

export function versionAfter(part: LivePart, moves: readonly Move[]): string {
  return moves.findLast((each) => isSamePart(each, part))?.to ?? part.live;
}
