import { rm } from "node:fs/promises";
import { Database, sqliteCodeOf } from "./database.ts";
import { messageOf } from "./errors.ts";

export type Db = Database;

export interface Column {
  readonly name: string;
  /** SQLite's: `INTEGER`, `REAL`, `TEXT` or `BLOB`. */
  readonly type: string;
}

/** Opens a database that exists, for a `using` block. */
export function openDatabase(file: string, options: { readonly: boolean }): Db {
  const db = new Database(file, { ...options, mustExist: true });
  db.pragma("foreign_keys = OFF");
  // WordPress's driver wrote CHECKs that call its own functions, and a row that breaks one is no damage.
  db.pragma("ignore_check_constraints = ON");
  return db;
}

/** What SQLite has against a database. The quick check does not compare indexes with their tables. */
export function integrityFaults(file: string, check: "integrity_check" | "quick_check" = "integrity_check"): string[] {
  try {
    // A read-only connection would leave its -wal and -shm files behind.
    using db = openDatabase(file, { readonly: false });
    return (db.prepare(`PRAGMA ${check}`).pluck().all() as string[]).filter((line) => line !== "ok");
  } catch (error) {
    if (/^SQLITE_(CORRUPT|NOTADB)/.test(sqliteCodeOf(error) ?? "")) return [messageOf(error)];
    throw error;
  }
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
