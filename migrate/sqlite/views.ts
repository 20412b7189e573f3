import type { Database } from "../../host/database.ts";
import { viewsTable } from "../../site/database/driver-metadata.ts";
import type { DumpedView } from "../dump/create-view.ts";
import type { TableName } from "../dump/cursor.ts";
import type { DumpSummary } from "../dump/reader.ts";
import { sameName, type Table } from "../schema/table.ts";
import { inDependencyOrder, type View } from "../schema/view.ts";
import type { Warn } from "./plan.ts";

/** The views that can work with these tables, each after those that it reads. */
export function chooseViews({ views, headerDatabase }: DumpSummary, tables: Table[], warn: Warn): View[] {
  const unnamed = headerDatabase ?? onlyDatabaseNamedIn(views);
  const databaseOf = ({ database }: TableName): string | undefined => database ?? unnamed;
  const kept: DumpedView[] = [];

  function obstacle(view: DumpedView): string | undefined {
    if (view.isStandIn) return "of which the dump has only a stand-in";
    if (view.storedFunctions.length > 0) return `which calls the stored function ${view.storedFunctions[0]}`;
    if ([...tables, ...kept].some(({ name }) => sameName(name, view.name))) return "whose name is taken";
    for (const { name, database = databaseOf(view) } of view.reads) {
      if (tables.some(({ dumpedName }) => dumpedName === name)) return `since ${name} has been renamed`;
      const namesake = [...tables, ...views].find((other) => sameName(other.name, name));
      if (namesake && databaseOf(namesake) !== database) return `which reads the other database ${database}`;
    }
    return undefined;
  }

  for (const view of views) {
    const reason = obstacle(view);
    if (reason) warn(`Left out: the view ${view.name}, ${reason}.`);
    else kept.push(view);
  }
  const names = tables.map(({ name }) => name);
  const { ordered, broken } = inDependencyOrder(kept, names);
  for (const { name, missing } of broken) warn(`Left out: the view ${name}, since there is no table ${missing}.`);
  return ordered;
}

/** A dump that does not say which database it is of may still put that name before its views' tables. */
function onlyDatabaseNamedIn(views: View[]): string | undefined {
  const names = new Set(views.flatMap((view) => [view, ...view.reads]).flatMap(({ database }) => database ?? []));
  return names.size === 1 ? [...names][0] : undefined;
}

/** In the form of the runtime's Sql/Schema/Views.php. */
export function recordViews(db: Database, views: View[]): void {
  if (views.length === 0) return;
  const columns = "name TEXT PRIMARY KEY COLLATE NOCASE, definition TEXT NOT NULL, columns TEXT NOT NULL";
  db.exec(`CREATE TABLE ${viewsTable} (${columns}) STRICT`);
  const insert = db.prepare(`INSERT INTO ${viewsTable} VALUES (?, CAST(? AS TEXT), ?)`);
  for (const view of views) insert.run(view.name, Buffer.from(view.definition), JSON.stringify(view.columns));
}
