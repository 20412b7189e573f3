import { quoted, type Db } from "../../../host/sqlite.ts";
import { counted, firstFew } from "../../../host/words.ts";
import type { WordPressSite } from "../wordpress-site.ts";
import { rewriteTable, type RewrittenTable } from "./cells.ts";
import { moveMultisite } from "./multisite.ts";
import { urlParts, urlRewriter, type Move } from "./urls.ts";

export interface AddressChange {
  readonly from: string | null;
  readonly to: string | null;
  readonly urls: number;
  /** Only those with something to rewrite. */
  readonly tables: readonly RewrittenTable[];
}

interface Task {
  site: WordPressSite;
  /** Where the site and its uploads were served, if its database does not tell. */
  source: { readonly url?: string; readonly uploadsUrl?: string };
  /** `SITENAME`. Without it, the site keeps its address. */
  siteUrl: string | undefined;
  /** Other addresses that change with it. */
  otherMoves?: readonly Move[];
  warn: (message: string) => void;
}

/** Gives the site its new address, and the image's layout: WordPress at that address, uploads in their usual place. */
export function changeAddress(db: Db, { site, source, siteUrl, otherMoves = [], warn }: Task): AddressChange {
  const [main] = site.blogs;
  const from = tidy(source.url) ?? tidy(main.option("home")) ?? tidy(main.option("siteurl"));
  const to = siteUrl ?? from;
  if (to === undefined) return { from: null, to: null, urls: 0, tables: [] };

  const tables = withoutTriggers(db, () => {
    const moves = [...siteMoves(site, source, { from, to }), ...otherMoves];
    if (site.network && (to !== from || site.network.domain !== urlParts(to)?.host)) {
      const network = moveMultisite(db, site, site.network, to);
      moves.push(...network.moves);
      if (network.stayed.length > 0) warn(`These sites keep a domain of their own: ${firstFew(network.stayed)}.`);
    }
    const rewriter = urlRewriter(moves);
    const rewritten = moves.length > 0 ? site.tables.map((table) => rewriteTable(db, table, rewriter)) : [];
    const set = db.prepare(`UPDATE ${quoted(`${main.prefix}options`)} SET option_value = ? WHERE option_name = ?`);
    for (const name of ["home", "siteurl"]) set.run(to, name);
    for (const name of ["upload_path", "upload_url_path"]) set.run("", name);
    return rewritten.filter(({ cells, skipped }) => cells + skipped > 0);
  });

  for (const { table, skipped } of tables.filter((each) => each.skipped > 0)) {
    warn(
      `The old address stays in ${counted(skipped, "cell")} of ${table}: binary data, or a duplicate in a unique key.`,
    );
  }
  return { from: from ?? null, to, urls: tables.reduce((sum, { urls }) => sum + urls, 0), tables };
}

function siteMoves(site: WordPressSite, source: Task["source"], { from, to }: { from?: string; to: string }): Move[] {
  const { option } = site.blogs[0];
  const homes = [from, tidy(option("home"))];
  const core = tidy(option("siteurl")) ?? from;
  const moves = homes.map((home) => ({ from: home, to }));
  // WordPress may have lived in a folder of its own, or above the site.
  if (!homes.includes(core)) {
    for (const part of ["wp-content", "wp-includes", "wp-admin", "wp-login.php"]) {
      moves.push({ from: `${core}/${part}`, to: `${to}/${part}` });
    }
  }
  const folder = option("upload_path");
  const uploads = source.uploadsUrl ?? option("upload_url_path") ?? (/^[\w-][\w./-]*$/.test(folder ?? "") && folder);
  for (const base of new Set([core, from])) {
    const url = uploads && base && (tidy(uploads) ?? tidy(URL.parse(uploads, `${base}/`)?.href));
    if (url && url !== `${base}/wp-content/uploads`) moves.push({ from: url, to: `${to}/wp-content/uploads` });
  }
  return moves.filter((move): move is Move => move.from !== undefined && move.from !== move.to);
}

function tidy(url: string | undefined): string | undefined {
  const parts = urlParts(url ?? "");
  return parts && `${parts.scheme}://${parts.host}${parts.path}`;
}

/** The driver's triggers stand in for ON UPDATE CURRENT_TIMESTAMP, and a new address is no edit. */
function withoutTriggers<T>(db: Db, work: () => T): T {
  return db.transaction(() => {
    const sql = "SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'";
    const triggers = db.prepare(sql).all() as { name: string; sql: string }[];
    for (const { name } of triggers) db.exec(`DROP TRIGGER ${quoted(name)}`);
    const result = work();
    for (const trigger of triggers) db.exec(trigger.sql);
    return result;
  });
}
