import { hasTable, quoted, type Db } from "../../host/sqlite.ts";
import { testedVersions } from "../../site/catalog.ts";
import { hasSite } from "../../site/config.ts";
import type { WordPressSite } from "../../site/database/wordpress-site.ts";
import { packagesCatalog } from "../../site/from-packages.ts";
import { nameFor } from "../../site/name.ts";
import { localePattern } from "../../site/reference.ts";
import type { Sources } from "../../site/sources.ts";
import type { CodeTask } from "../source.ts";
import type { CarryContext } from "./carry.ts";
import { textOf } from "./config.ts";
import { folderContents } from "./contents.ts";
import { Repository } from "./repository.ts";

/** The languages that the site, or each site of a network, and its users have chosen. */
export function localesOf(db: Db, site: WordPressSite): string[] {
  const table = `${site.tablePrefix}usermeta`;
  const sql = `SELECT DISTINCT CAST(meta_value AS TEXT) FROM ${quoted(table)} WHERE meta_key = 'locale'`;
  const ofUsers = hasTable(db, table) ? (db.prepare(sql).pluck().all() as (string | null)[]) : [];
  return tidy([...site.blogs.map((blog) => blog.option("WPLANG")), site.network?.option("WPLANG"), ...ofUsers]);
}

/** The folder is copied, since it may hold the user's own translations. A locale brings those of a newer WordPress. */
export async function carryLanguages({ site, task, sources, repository }: CarryContext): Promise<void> {
  const contents = await folderContents(site.disk.tree(site.layout.languages));
  const installed = [...contents.sums.keys()].flatMap((name) => /^admin-(\w+)\.mo$/.exec(name)?.[1] ?? []);
  for (const locale of tidy([...task.locales, textOf(site.constants, "WPLANG"), ...installed])) {
    if (await isOffered(locale, sources, task)) repository.list("languages", locale);
    else if (!contents.sums.has(`${locale}.mo`)) repository.warnings.push(notOffered(locale));
  }
  if (contents.sums.size > 0 && repository.list("languages", "./languages")) {
    await repository.copy("languages", contents);
  }
}

/** For a source with no files. Gives warnings. */
export async function listLanguages(task: CodeTask, sources: Sources): Promise<string[]> {
  const { siteDir, locales, dryRun } = task;
  if (locales.length === 0) return [];
  if (!hasSite(siteDir)) {
    return [`The database uses languages that you must list in mayfly.yaml: ${locales.join(", ")}.`];
  }
  const repository = await Repository.open(siteDir, nameFor(siteDir), dryRun);
  for (const locale of locales.filter((each) => !repository.settings.languages.includes(each))) {
    if (!(await isOffered(locale, sources, task))) repository.warnings.push(notOffered(locale));
    else if (repository.list("languages", locale)) task.report.note(`Add the language ${locale} to mayfly.yaml`);
  }
  await repository.save();
  return repository.warnings;
}

/** A locale that the source lacks would stop the build. wordpress.org has all that wp-admin offers. */
async function isOffered(locale: string, sources: Sources, { report }: CodeTask): Promise<boolean> {
  if (sources === "upstream") return true;
  return (
    (await packagesCatalog(report).translation("core", "wordpress", testedVersions.wordpress, locale).pin()) !== null
  );
}

function notOffered(locale: string): string {
  return (
    `The site uses the language ${locale}, which the packages source lacks, so WordPress's own words will be English. ` +
    "List it under languages in mayfly.yaml, and build with --sources upstream."
  );
}

function tidy(locales: (string | null | undefined)[]): string[] {
  const wanted = locales
    .map((locale) => locale ?? "")
    .filter((locale) => localePattern.test(locale) && locale !== "en_US");
  return [...new Set(wanted)].sort();
}
