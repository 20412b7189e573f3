import type { Database } from "../../host/database.ts";
import { choose } from "../../host/prompt.ts";
import type { Report } from "../../host/report.ts";
import { counted } from "../../host/words.ts";
import { findColumn } from "../schema/table.ts";
import { findSites, type Site } from "./choose-tables.ts";
import type { Stage } from "./stage.ts";
import type { StagedTable } from "./staged-table.ts";

/** Where the dump has several sites that `prefix` does not tell apart, the user's choice on the terminal. */
export async function askForSite(stage: Stage, prefix: string | undefined, report: Report): Promise<Site | undefined> {
  const staged = [...stage.tables.values()];
  const sites = findSites(staged.map(({ table }) => table)).filter((site) => site.prefix === (prefix ?? site.prefix));
  if (sites.length < 2) return undefined;
  return await choose("The dump holds several sites. Which one?", sites, report, (site) => {
    const tableOf = (name: string): StagedTable | undefined =>
      staged.find(({ table }) => table.database === site.database && table.name === site.prefix + name);
    const facts = [
      homeIn(stage.db, tableOf("options")),
      site.database && `database ${site.database}`,
      `prefix ${site.prefix}`,
      `${counted(tableOf("posts")?.given ?? 0, "row")} of posts`,
    ];
    return facts.filter(Boolean).join(", ");
  });
}

function homeIn(db: Database, options: StagedTable | undefined): string | undefined {
  if (!options || !["option_name", "option_value"].every((name) => findColumn(options.table, name))) return undefined;
  const sql = `SELECT CAST(option_value AS TEXT) FROM ${options.sqlName} WHERE option_name = 'home'`;
  return db.prepare(sql).pluck().get() as string | undefined;
}
