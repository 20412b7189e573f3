import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { type FetchContext, fetchReference } from "../../site/fetch-part.ts";
import { headerField } from "../../site/headers.ts";
import { latestRelease } from "../../site/latest-releases.ts";
import { unmetNeeds } from "../../site/outdated.ts";
import { parseReference } from "../../site/reference.ts";
import { compareVersions } from "../../site/versions.ts";
import { type Entry, headerFileOf } from "./entry.ts";

interface Release {
  slug: string;
  version: string;
  /** The version that the site has. */
  replaces: string;
}

/** A newer release on wordpress.org that this site can run, fetched to see that it can be. */
export async function currentRelease(context: FetchContext, entry: Entry, wordpress: string) {
  const kind = entry.culprit.kind === "theme" ? "theme" : "plugin";
  const file = headerFileOf(entry);
  const slug = entry.part.release?.slug ?? (file && isCopyOfRelease(entry, file) ? entry.part.name : undefined);
  const replaces = entry.part.release?.version ?? (file && headerField(file, "Version"));
  if (!file || !slug || !replaces) return undefined;

  const latest = await latestRelease(context.catalog, kind, slug, context.report);
  if (latest.state !== "open" || compareVersions(latest.version, replaces) <= 0) return undefined;
  const needs = unmetNeeds(latest, context.site, wordpress);
  if (needs.length > 0) {
    context.report.warn(`${slug} ${latest.version} needs ${needs.join(" and ")}.`);
    return undefined;
  }
  const { version } = latest;
  const fetched = await fetchReference(context, kind, { kind: "wordpress.org", slug, version });
  // The database knows a plugin by its main file, and would not activate one with another.
  const isSuccessor = existsSync(path.join(fetched.path, path.basename(file)));
  return isSuccessor ? ({ slug, version, replaces } satisfies Release) : undefined;
}

/** The site's own plugin may share its name with a stranger's. wordpress.org requires a readme.txt of those it lists. */
function isCopyOfRelease({ part }: Entry, headerFile: string): boolean {
  if (parseReference(part.name)?.kind !== "wordpress.org" || !statSync(part.path).isDirectory()) return false;
  const hasReadme = readdirSync(part.path).some((name) => name.toLowerCase() === "readme.txt");
  const updatesFrom = headerField(headerFile, "Update URI");
  return hasReadme && (updatesFrom === undefined || /\b(w|wordpress)\.org\//.test(updatesFrom));
}
