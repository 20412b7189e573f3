import { UserError } from "../../host/errors.ts";
import { exportAgain, Refusal } from "../dump/refusal.ts";
import { freeName, type Table } from "../schema/table.ts";
import type { Warn } from "./plan.ts";
import type { StagedTable } from "./staged-table.ts";

export interface Site {
  prefix: string;
  database?: string;
  multisite: boolean;
}

/** Two databases in a dump have a table of the same name, so one of them has to be chosen. */
export class AmbiguousDatabase extends UserError {
  constructor(
    dump: string,
    table: string,
    readonly databases: string[],
  ) {
    super(
      `${dump} holds several databases (${databases.join(", ")}), and more than one has a table ${table}.\nNothing was written.`,
      `choose one, as in --database ${databases[0]}.`,
    );
  }
}

interface Choice {
  /** The dump's. */
  name: string;
  database?: string;
  prefix?: string;
  /** What the user picked, which settles both. */
  site?: Site;
}

/** Drops the tables that are not wanted, and gives the rest, under names that SQLite can tell apart. */
export function chooseTables(all: StagedTable[], databases: string[], choice: Choice, warn: Warn) {
  const real = all.filter(({ table }) => table.columns.length > 0);
  if (real.length === 0) throw noTables(databases, choice);
  const sites = findSites(real.map((staged) => staged.table));
  const prefix = choice.site?.prefix ?? choice.prefix;
  const inDatabase = sites.filter(({ database }) => !choice.site || database === choice.site.database);
  const isOther = prefix === undefined ? () => false : isOfAnotherSite(inDatabase, prefix);
  const tables = real.filter(({ table }) => !isOther(table));
  for (const staged of all) if (!tables.includes(staged)) staged.drop();

  const skipped = real.filter(({ table }) => isOther(table)).map(({ table }) => table.name);
  const absent = databases.filter((name) => !all.some(({ table }) => table.database === name));
  if (absent.length > 0) warn(`Left out: the ${absent.length > 1 ? "databases" : "database"} ${absent.join(", ")}.`);
  if (skipped.length > 0) warn(`Left out, as not of the site ${prefix}: ${skipped.join(", ")}.`);
  makeNamesDistinct(tables, choice.name, warn);
  return { tables, skipped, sites };
}

function noTables(databases: string[], { database }: Choice): Refusal {
  if (database === undefined) return new Refusal("holds no tables.", exportAgain);
  const advice = databases.length > 0 ? `choose from ${databases.join(", ")}.` : "leave --database out: it names none.";
  return new Refusal(`holds no tables in a database named ${database}.`, advice);
}

/** The WordPress sites among the tables. A network counts as one. */
export function findSites(tables: Table[]): Site[] {
  const names = new Set(tables.map(({ database, name }) => `${database}\0${name}`));
  const sites = tables.flatMap(({ database, name }) => {
    const prefix = name.slice(0, -"options".length);
    const has = (table: string): boolean => names.has(`${database}\0${prefix}${table}`);
    if (!name.endsWith("options") || !has("posts")) return [];
    return [{ site: { prefix, database, multisite: has("blogs") && has("sitemeta") }, hasUsers: has("users") }];
  });
  const isMember = ({ prefix, database }: Site): boolean =>
    sites.some(
      ({ site }) =>
        site.database === database && prefix.startsWith(site.prefix) && /^\d+_$/.test(prefix.slice(site.prefix.length)),
    );
  return sites.filter(({ site, hasUsers }) => hasUsers || !isMember(site)).map(({ site }) => site);
}

/** Tells the tables that belong to another site than the one with `prefix`. Those of no site belong to none. */
function isOfAnotherSite(sites: Site[], prefix: string): (table: Table) => boolean {
  if (!sites.some((site) => site.prefix === prefix)) {
    const found = sites.map((site) => site.prefix).join(", ");
    throw new Refusal(
      `holds no WordPress site with the table prefix ${prefix}.`,
      found ? `choose from ${found}.` : "check that it is a whole site's dump.",
    );
  }
  const longestFirst = sites.toSorted((a, b) => b.prefix.length - a.prefix.length);
  return ({ name, database }) => {
    const neighbours = longestFirst.filter((site) => site.database === database);
    if (!neighbours.some((site) => site.prefix === prefix)) return true;
    return (neighbours.find((site) => name.startsWith(site.prefix))?.prefix ?? prefix) !== prefix;
  };
}

/** SQLite has one namespace, in which case makes no difference. The name in lower case is the likelier one to be in use. */
function makeNamesDistinct(tables: StagedTable[], dump: string, warn: Warn): void {
  const isLower = ({ table }: StagedTable): number => Number(table.name === table.name.toLowerCase());
  const owners = new Map<string, Table>();
  for (const { table } of tables.toSorted((a, b) => isLower(b) - isLower(a))) {
    const owner = owners.get(table.name.toLowerCase());
    if (owner && owner.database !== table.database) {
      throw new AmbiguousDatabase(dump, table.name, [
        ...new Set(tables.flatMap((staged) => staged.table.database ?? [])),
      ]);
    }
    const isReserved = /^(sqlite_|_wp_sqlite_|_litestream_|_staged_)/i.test(table.name);
    if (owner || isReserved) {
      const name = freeName(
        isReserved ? `dumped_${table.name}` : table.name,
        tables.map((staged) => staged.table.name),
      );
      warn(
        `The table ${table.name} is now ${name}, since ${owner ? `SQLite cannot tell it from ${owner.name}` : "its name is reserved"}.`,
      );
      table.dumpedName = table.name;
      table.name = name;
    }
    owners.set(table.name.toLowerCase(), table);
  }
}
