import type { Report } from "../host/report.ts";
import { hasTable, openDatabase, type Db } from "../host/sqlite.ts";
import { firstFew } from "../host/words.ts";
import type { Sources } from "../site/sources.ts";
import { changeAddress, type AddressChange } from "../site/database/address/change.ts";
import { formerLocalAddresses } from "../site/database/address/local-addresses.ts";
import { compareTables, type TableComparison } from "./compare-tables.ts";
import { convertDump, type ConvertTask } from "./convert.ts";
import { readWordPressSite, type WordPressSite } from "../site/database/wordpress-site.ts";
import type { Source } from "./source.ts";

/** What the user says of the dump, which overrides the source. */
export type DumpChoices = Pick<ConvertTask, "prefix" | "database" | "utf8InLatin1">;

interface Task {
  source: Source;
  output: string;
  siteUrl: string | undefined;
  dump?: DumpChoices;
  sources: Sources;
  report: Report;
}

/** A database that is ready to be published. It is open until it is disposed of. */
export interface Prepared extends Disposable {
  readonly db: Db;
  readonly site: WordPressSite;
  readonly counts: { tables: number; rows: number };
  /** Null for a source with no server to ask. */
  readonly comparison: TableComparison | null;
  readonly address: AddressChange;
  readonly warnings: readonly string[];
}

/** Converts the source's database, compares it with the source, and only then gives it its new address. */
export async function prepareDatabase(task: Task): Promise<Prepared> {
  const { source, output, siteUrl, sources, report } = task;
  const chosen = Object.entries(task.dump ?? {}).filter(([, value]) => value !== undefined);
  const options = { ...source.dumpOptions, ...Object.fromEntries(chosen) };
  const conversion = await report.step("Convert the database", async () =>
    convertDump({
      ...options,
      input: await source.dump(),
      name: source.name,
      oneSite: source.tablePrefix === undefined,
      output,
      sources,
      report,
    }),
  );
  const db = openDatabase(output, { readonly: false });
  try {
    const digests = await source.tableDigests?.();
    const comparison = digests
      ? await report.step("Compare the tables with the source", () => compareTables(db, conversion, digests))
      : null;
    const site = readWordPressSite(db, task.dump?.prefix ?? source.tablePrefix, source.name);
    const warnings = [...conversion.warnings];
    const warn = (message: string): void => void warnings.push(message);
    if (site.otherPrefixes.length > 0) {
      warn(`The tables of other sites (${site.otherPrefixes.join(", ")}) came along; --prefix leaves them out.`);
    }
    if (!hasTable(db, `${site.tablePrefix}users`)) warn(`There is no ${site.tablePrefix}users, so nobody can log in.`);
    if (siteUrl === undefined) warn("SITENAME is not set, so the site keeps its address. Set it for the container.");
    const address = await report.step("Set the address", () => {
      const otherMoves =
        siteUrl === undefined ? [] : formerLocalAddresses(db, site).map((from) => ({ from, to: siteUrl }));
      const change = changeAddress(db, { site, source, siteUrl, otherMoves, warn });
      const earlier = otherMoves.map(({ from }) => from).filter((url) => url !== change.from && url !== siteUrl);
      if (earlier.length > 0) warn(`The site was once at ${firstFew(earlier)}, so links to there were rewritten too.`);
      return change;
    });
    const counts = {
      tables: conversion.tables.length,
      rows: conversion.tables.reduce((sum, { rows }) => sum + rows, 0),
    };
    return { db, site, counts, comparison, address, warnings, [Symbol.dispose]: () => db[Symbol.dispose]() };
  } catch (error) {
    db.close();
    throw error;
  }
}
