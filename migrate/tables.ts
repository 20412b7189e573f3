import Database from "better-sqlite3";

export type Db = Database.Database;

export interface Column {
  readonly name: string;
  /** SQLite's: `INTEGER`, `REAL`, `TEXT` or `BLOB`. */
  readonly type: string;
}

/** Opens a converted database for a `using` block. */
export function openDatabase(file: string, options: { readonly: boolean }): Db & Disposable {
  const db = new Database(file, { ...options, fileMustExist: true });
  db.pragma("foreign_keys = OFF");
  return Object.assign(db, { [Symbol.dispose]: () => void db.close() });
}

/** The tables that came from MySQL: not SQLite's own, the driver's or Litestream's. */
export function tableNames(db: Db): string[] {
  const names = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name").pluck().all();
  return (names as string[]).filter((name) => !/^(sqlite_|_wp_sqlite_|_litestream_)/.test(name));
}

export function hasTable(db: Db, table: string): boolean {
  return columnsOf(db, table).length > 0;
}

export function columnsOf(db: Db, table: string): Column[] {
  return db.prepare("SELECT name, type FROM pragma_table_info(?) ORDER BY cid").all(table) as Column[];
}

export function rowCount(db: Db, table: string): number {
  return db
    .prepare(`SELECT count(*) FROM ${quoted(table)}`)
    .pluck()
    .get() as number;
}

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
