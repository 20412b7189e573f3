import { openDatabase, quoted } from "../../host/sqlite.ts";
import { urlParts } from "../../site/database/address/urls.ts";
import type { CodeTask } from "../source.ts";
import type { CarryContext } from "./carry.ts";

/** A site at example.org/blog moves to its host's root. These directives lead `/blog/…` there, for links and bookmarks. */
export function subfolderRedirects({ site, task, repository }: CarryContext): string[] {
  const folder = urlParts(site.layout.url)?.path ?? "";
  if (!/^(\/[\w.~-]+)+$/.test(folder)) return [];
  const pattern = folder.replaceAll(".", "\\.");
  if (!hasPagesUnder(task, folder.split("/")[1] ?? "")) return [`RedirectMatch 301 ^${pattern}(?:/(.*))?$ /$1`];
  repository.warnings.push(
    `The site moves from ${folder}/ to the root, and has pages of its own by that name. So only its files are redirected ` +
      "from their old paths: add redirects for its pages to apache.conf.",
  );
  return [`RedirectMatch 301 ^${pattern}/(wp-content/.+)$ /$1`];
}

/** By a page's or post's slug, or by a rewrite rule, as for an archive or a permalink that starts so. */
function hasPagesUnder({ database, tablePrefix }: CodeTask, name: string): boolean {
  using db = openDatabase(database, { readonly: true });
  const sql = `
    SELECT 1 FROM ${quoted(`${tablePrefix}posts`)}
      WHERE post_name = :name AND post_type IN ('page', 'post') AND post_status = 'publish' AND post_parent = 0
    UNION ALL SELECT 1 FROM ${quoted(`${tablePrefix}options`)}
      WHERE option_name = 'permalink_structure' AND instr(option_value, '/' || :name || '/') = 1
        OR option_name = 'rewrite_rules' AND instr(replace(option_value, '"^', '"'), '"' || :name || '/')`;
  return db.prepare(sql).get({ name }) !== undefined;
}
