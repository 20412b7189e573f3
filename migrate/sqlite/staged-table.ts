import type { Database, Statement } from "../../host/database.ts";
import { unsupported } from "../dump/refusal.ts";
import { nameList, quoteName } from "../schema/render.ts";
import { type Column, findColumn, isCaseSensitive, type Key, type Table, uniqueKeys } from "../schema/table.ts";
import { familyOf, storageOf } from "../schema/types.ts";
import type { ChangeKind, Observation } from "./coercion.ts";

/**
 * Where a table's rows wait until its definition is final, which for phpMyAdmin is after the last of them. A table keyed
 * by its AUTO_INCREMENT column waits in the output itself, laid out as the driver will want it, and is never copied.
 * The others wait in a scratch database.
 */
export class StagedTable {
  /** The highest id that has been used or passed over. */
  lastId: number | bigint = 0;
  /** How many rows the dump has given it since it was last emptied. */
  given = 0;
  /** Counts, for each column. */
  notes: Map<ChangeKind | Observation, number>[] = [];
  /** The column that is SQLite's rowid, while the table waits in the output. */
  rowid?: string;
  private guards: string[] | undefined;
  private readonly statements = new Map<string, Statement>();

  constructor(
    private readonly db: Database,
    private readonly id: number,
    public table: Table,
    public line: number,
  ) {
    this.create(soleKey(table));
    this.redefine(table, line);
  }

  get name(): string {
    return `_staged_${this.id}`;
  }

  get schema(): string {
    return this.rowid === undefined ? "scratch" : "main";
  }

  get sqlName(): string {
    return `${this.schema}.${this.name}`;
  }

  redefine(table: Table, line: number): void {
    const rowid = soleKey(table);
    this.unguard();
    if (layoutOf(table) !== layoutOf(this.table)) {
      if (this.given > 0) {
        throw unsupported(`an ALTER TABLE that changes the columns of ${table.name} after its rows`, line);
      }
      this.drop();
      this.table = table;
      this.create(rowid);
    } else if (rowid !== this.rowid) this.moveToScratch();
    if (table.nextId !== undefined) this.lastId = table.nextId - 1n;
    Object.assign(this, { table, line });
    const counter = table.columns.find((column) => column.autoIncrement);
    if (counter) this.sawId(this.highest(counter));
  }

  sawId(id: unknown): void {
    if ((typeof id === "number" || typeof id === "bigint") && id > this.lastId) this.lastId = id;
  }

  note(column: number, kind: ChangeKind | Observation, count = 1): void {
    const counts = (this.notes[column] ??= new Map());
    counts.set(kind, (counts.get(kind) ?? 0) + count);
  }

  prepare(key: string, sql: () => string): Statement {
    let statement = this.statements.get(key);
    if (!statement) this.statements.set(key, (statement = this.db.prepare(sql())));
    return statement;
  }

  /** Indexes the unique keys now, for statements that depend on finding a duplicate. */
  guard(): void {
    this.guards ??= this.otherUniqueKeys().map((key, n) => {
      const index = `${this.schema}.${this.name}_${n}`;
      this.db.exec(`CREATE UNIQUE INDEX ${index} ON ${this.name} (${this.comparands(key).join(",")})`);
      return index;
    });
  }

  unguard(): void {
    for (const index of this.guards ?? []) this.db.exec(`DROP INDEX ${index}`);
    this.guards = undefined;
  }

  /** Those that the rowid does not already enforce. */
  otherUniqueKeys(): Key[] {
    return uniqueKeys(this.table).filter(({ parts }) => parts.every((part) => part.column !== this.rowid));
  }

  /** SQL for the values by which MySQL tells the rows of a key apart, as nearly as SQLite can say it. */
  comparands({ parts }: Key): string[] {
    return parts.map(({ column: name, length }) => {
      const column = findColumn(this.table, name)!;
      const value = length ? `substr(${quoteName(name)}, 1, ${length})` : quoteName(name);
      // NOCASE would stop comparing at a NUL.
      return `${column.collation && !isCaseSensitive(column) ? `lower(${value})` : value} COLLATE BINARY`;
    });
  }

  moveToScratch(): void {
    if (this.rowid === undefined) return;
    const wasGuarded = this.guards !== undefined;
    this.create(undefined);
    this.db.exec(`INSERT INTO ${this.sqlName} SELECT * FROM main.${this.name}; DROP TABLE main.${this.name}`);
    if (wasGuarded) this.guard();
  }

  empty(): void {
    this.db.exec(`DELETE FROM ${this.sqlName}`);
    this.notes = [];
    this.given = 0;
  }

  drop(): void {
    this.db.exec(`DROP TABLE ${this.sqlName}`);
  }

  get columnList(): string {
    return nameList(this.table.columns.map((column) => column.name));
  }

  private highest({ name }: Column): unknown {
    return this.db
      .prepare(`SELECT max(${quoteName(name)}) FROM ${this.sqlName}`)
      .safeIntegers()
      .pluck()
      .get();
  }

  private create(rowid: string | undefined): void {
    this.rowid = rowid;
    this.guards = undefined;
    this.statements.clear();
    const columns = this.table.columns.map(
      (column) =>
        `${quoteName(column.name)} ${storageOf(column)} ${column.name === rowid ? "PRIMARY KEY" : "COLLATE NOCASE"}`,
    );
    // phpMyAdmin's stand-in for a broken view has no columns.
    this.db.exec(`CREATE TABLE ${this.sqlName} (${columns.join(",") || "none"})`);
  }
}

/** Where a value is bound. Bytes are cast, since text that goes through a JavaScript string costs twice. */
export function placeholder(column: Column): string {
  return storageOf(column) === "TEXT" ? "CAST(? AS TEXT)" : "?";
}

/** Selects text as bytes, since it need not be UTF-8. */
export function selectLosslessly(column: Column): string {
  return storageOf(column) === "TEXT" ? `CAST(${quoteName(column.name)} AS BLOB)` : quoteName(column.name);
}

function soleKey(table: Table): string | undefined {
  const counter = table.columns.find((column) => column.autoIncrement && familyOf(column) === "integer");
  const isKey = uniqueKeys(table).some(({ parts }) => parts.length === 1 && parts[0]!.column === counter?.name);
  return isKey ? counter?.name : undefined;
}

function layoutOf({ columns }: Table): string {
  return JSON.stringify(
    columns.map(({ name, type, size, unsigned, members }) => [
      name,
      type,
      type.endsWith("int") || size,
      unsigned,
      members,
    ]),
  );
}
