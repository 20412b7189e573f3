import { quoted, type Db } from "../../../host/sqlite.ts";
import type { WordPressSite } from "../wordpress-site.ts";
import { urlParts } from "./urls.ts";

const ownMachine = /^(localhost|127(\.\d+){3}|.+\.(localhost|local|test))(:\d+)?$/;

/**
 * Addresses on a developer's machine that the site once had, by its posts' GUIDs. No visitor can follow a link to one.
 * A former public address may be another site by now, so it is not among them.
 */
export function formerLocalAddresses(db: Db, site: WordPressSite): string[] {
  if (site.network) return [];
  const sql = `SELECT CAST(guid AS TEXT) FROM ${quoted(`${site.tablePrefix}posts`)} WHERE guid IS NOT NULL`;
  const addresses = new Set<string>();
  for (const guid of db.prepare(sql).pluck().iterate() as Iterable<string>) {
    const address = /^(https?:\/\/[^?]+?)\/(\?(p|page_id|post_type)=|wp-content\/uploads\/)/.exec(guid)?.[1] ?? "";
    if (ownMachine.test(urlParts(address)?.host ?? "")) addresses.add(address);
  }
  return [...addresses];
}
