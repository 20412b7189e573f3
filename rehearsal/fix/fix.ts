import { hostArchitecture } from "../../site/catalog.ts";
import { catalogOf } from "../../site/components.ts";
import { loadSite } from "../../site/config.ts";
import type { FetchContext } from "../../site/fetch-part.ts";
import { Lock } from "../../site/lock.ts";
import { fetchParts } from "../../site/parts.ts";
import { localePattern } from "../../site/reference.ts";
import { SettingsFile } from "../../site/settings-file.ts";
import type { Sources } from "../../site/sources.ts";
import type { Report } from "../../host/report.ts";
import { isSame } from "../culprit.ts";
import { type Culprit, describeCulprit, type Finding, type Remedy } from "../finding.ts";
import { currentRelease } from "./current-release.ts";
import { type Entry, entryOf, whatIsLost } from "./entry.ts";

/** One change to mayfly.yaml. */
export interface Fix {
  readonly kind: "updated" | "removed" | "writable" | "language";
  /** The plugin, theme, path or locale. */
  readonly name: string;
  readonly description: string;
}

interface Editing extends FetchContext {
  file: SettingsFile;
  wordpress: string;
}

/** Edits mayfly.yaml for the findings that have a remedy, and says what it did. It deletes no file. */
export async function fixSettings(siteDir: string, findings: readonly Finding[], sources: Sources, report: Report) {
  const site = await loadSite(siteDir);
  const context = { site, catalog: await catalogOf(sources, report), lock: await Lock.load(siteDir), report };
  const parts = await fetchParts(context, hostArchitecture());
  const editing = { ...context, file: await SettingsFile.open(siteDir, site.name), wordpress: parts.wordpress.version };

  const fixes: Fix[] = [];
  const handled: Culprit[] = [];
  const removed: Entry[] = [];
  for (const { culprit, mayGo } of brokenCode(findings)) {
    const entry = entryOf(culprit, site, parts);
    const fix = entry && ((await update(editing, entry)) ?? (mayGo ? takeOut(entry) : undefined));
    if (!fix) continue;
    fixes.push(fix);
    handled.push(culprit);
    if (fix.kind === "removed") removed.push(entry);
  }
  // The last first, so that the places of the others hold.
  for (const { key, index } of removed.sort((a, b) => b.index - a.index)) editing.file.remove([key, index]);

  // What a plugin writes once it is updated, the next rehearsal shows.
  for (const { remedy, culprit } of findings.filter((each) => !handled.some((one) => isSame(one, each.culprit)))) {
    if (remedy?.kind === "writable") fixes.push(...addWritable(editing, remedy, culprit));
    if (remedy?.kind === "language") fixes.push(...(await addLanguage(editing, remedy.locale)));
  }
  await editing.file.save();
  return fixes;
}

/** Each culprit once. */
function brokenCode(findings: readonly Finding[]): { culprit: Culprit; mayGo: boolean }[] {
  const withRemedy = (kind: Remedy["kind"]) => findings.filter(({ remedy }) => remedy?.kind === kind);
  return [...withRemedy("replace"), ...withRemedy("update")]
    .filter(({ culprit }, index, all) => all.findIndex((each) => isSame(each.culprit, culprit)) === index)
    .map(({ culprit, remedy }) => ({ culprit, mayGo: remedy?.kind === "replace" }));
}

async function update(editing: Editing, entry: Entry): Promise<Fix | undefined> {
  const release = await currentRelease(editing, entry, editing.wordpress);
  if (!release) return undefined;
  const { key, index, culprit } = entry;
  const from = `${release.slug}@${release.version}`;
  editing.file.set([key, index], release.slug === culprit.name ? from : { from, slug: culprit.name });
  const copy = entry.part.release ? "" : ` Any changes made to ${entry.from} are not in that release.`;
  const description = `Moved ${describeCulprit(culprit)} from ${release.replaces} to ${release.version}.${copy}`;
  return { kind: "updated", name: culprit.name, description };
}

function takeOut(entry: Entry): Fix {
  const description =
    `Took out ${describeCulprit(entry.culprit)} (${entry.from}), which has no newer release to move to. ` +
    `The site loses ${whatIsLost(entry)} Its data stays in the database.`;
  return { kind: "removed", name: entry.culprit.name, description };
}

function addWritable({ file }: Editing, { path, keep }: Remedy & { kind: "writable" }, writer: Culprit): Fix[] {
  if (!file.add("writable", keep ? path : { path, keep })) return [];
  const fate = keep ? "It is kept in the buckets" : "What is written there goes with each container";
  return [
    { kind: "writable", name: path, description: `Made ${path} writable, for ${describeCulprit(writer)}. ${fate}.` },
  ];
}

async function addLanguage({ file, catalog, wordpress, report }: Editing, locale: string): Promise<Fix[]> {
  if (!localePattern.test(locale) || !(await catalog.translation("core", "wordpress", wordpress, locale).pin())) {
    report.warn(`The ${catalog.sources} source has no language ${locale} for WordPress ${wordpress}.`);
    return [];
  }
  const description = `Added the language ${locale}.`;
  return file.add("languages", locale) ? [{ kind: "language", name: locale, description }] : [];
}
