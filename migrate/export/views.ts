import type { Database } from "../../host/database.ts";
import { hasTable } from "../../host/sqlite.ts";
import { viewsTable } from "../../site/database/driver-metadata.ts";
import { ByteSource } from "../dump/bytes.ts";
import { parseCreateView } from "../dump/create-view.ts";
import { Cursor } from "../dump/cursor.ts";
import { Lexer } from "../dump/lexer.ts";
import { Session } from "../dump/session.ts";
import { nameList, quoteName } from "../schema/render.ts";
import { inDependencyOrder, type View } from "../schema/view.ts";
import type { Warn } from "../sqlite/plan.ts";

/** The views that a server would take, each after those that it reads. */
export function readViews(db: Database, tables: string[], warn: Warn): View[] {
  if (!hasTable(db, viewsTable)) return [];
  const views = db
    .prepare<Record<"name" | "definition" | "columns", string>>(`SELECT * FROM ${viewsTable} ORDER BY name`)
    .all()
    .map(({ name, definition, columns }) => ({ ...parse(name, definition), columns: JSON.parse(columns) as string[] }));
  const { ordered, broken } = inDependencyOrder(views, tables);
  for (const { name, missing } of broken) warn(`Left out: the view ${name}, since there is no table ${missing}.`);
  return ordered;
}

export function createViewSql({ name, columns, definition }: View): string {
  return `CREATE VIEW ${quoteName(name)}${columns.length > 0 ? ` (${nameList(columns)})` : ""} AS ${definition}`;
}

/** A view that the site made has its text as it was sent, which may name the site's database. */
function parse(name: string, definition: string): View {
  const chunks = [Buffer.from(`AS ${definition}\n;`)];
  const session = new Session({ transcoded: false, maskedPrefix: "" });
  const lexer = new Lexer(new ByteSource(() => chunks.pop()), session, () => {});
  return parseCreateView(Cursor.read(lexer, []).cursor, { name });
}
