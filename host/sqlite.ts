import { rm } from "node:fs/promises";
import Database from "better-sqlite3";

export type Db = Database.Database;

export interface Column {
  readonly name: string;
  /** SQLite's: `INTEGER`, `REAL`, `TEXT` or `BLOB`. */
  readonly type: string;
}

/** Opens a database that exists, for a `using` block. */
export function openDatabase(file: string, options: { readonly: boolean }): Db & Disposable {
  const db = new Database(file, { ...options, fileMustExist: true });
  db.pragma("foreign_keys = OFF");
  return Object.assign(db, { [Symbol.dispose]: () => void db.close() });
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

/** For a file that is about to be replaced: SQLite would apply the old database's journal to the new one. */
export async function removeJournals(file: string): Promise<void> {
  for (const suffix of ["-wal", "-shm", "-journal"]) await rm(file + suffix, { force: true });
}
