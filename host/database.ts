// The only file that knows the SQLite binding. That one was chosen because its package holds binaries that load on every
// Node from 20 on. Its interface is that of `node:sqlite`, which can take its place once Node 20 is dropped.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { backup, DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from "@photostructure/sqlite";

export interface OpenOptions {
  readonly?: boolean;
  mustExist?: boolean;
  /** Allows what could corrupt a file: going without a journal, and writing to the schema. */
  unsafe?: boolean;
}

export class Database implements Disposable {
  readonly #db: DatabaseSyncInstance;

  /** `file` may also be `:memory:`, or empty for a temporary file. */
  constructor(file: string, { readonly = false, mustExist = false, unsafe = false }: OpenOptions = {}) {
    const options = { readOnly: readonly, defensive: !unsafe, timeout: 5000 };
    this.#db = new DatabaseSync(locationOf(file, mustExist && !readonly), options);
  }

  exec(sql: string): this {
    this.#db.exec(sql);
    return this;
  }

  prepare<Row = unknown>(sql: string): Statement<Row> {
    return new Statement(this.#db.prepare(sql, { readBigInts: true }));
  }

  /** Runs a pragma, and gives its first value. */
  pragma(source: string): unknown {
    return this.prepare(`PRAGMA ${source}`).pluck().all()[0];
  }

  /** Defines a function of one argument. SQL must cast that to a BLOB, since the binding would cut text at a NUL. */
  function(name: string, work: (bytes: Buffer) => string): this {
    this.#db.function(name, (value: unknown) => {
      if (value instanceof Uint8Array) return work(bufferOf(value));
      throw new TypeError(`The argument of ${name}() must be a BLOB`);
    });
    return this;
  }

  transaction<T>(work: () => T): T {
    this.exec("SAVEPOINT work");
    try {
      const result = work();
      this.exec("RELEASE work");
      return result;
    } catch (error) {
      // After some failures, such as a full disk, SQLite has rolled back by itself.
      if (this.#db.isTransaction) this.exec("ROLLBACK TO work; RELEASE work");
      throw error;
    }
  }

  /** Copies the database page by page. */
  async backup(file: string): Promise<void> {
    await backup(this.#db, path.resolve(file), { rate: 10_000 });
  }

  close(): void {
    if (this.#db.isOpen) this.#db.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

/** Blobs are read as Buffers, and integers as numbers where that is exact. A first argument that is an object names values. */
export class Statement<Row = unknown> {
  #isPlucked = false;
  #keepsBigInts = false;

  constructor(private readonly statement: StatementSyncInstance) {}

  /** A row is then an array. */
  raw(): this {
    this.statement.setReturnArrays(true);
    return this;
  }

  /** A row is then its first value. */
  pluck(): this {
    this.#isPlucked = true;
    return this.raw();
  }

  /** Every integer is then a bigint, and so differs from a REAL. */
  safeIntegers(): this {
    this.#keepsBigInts = true;
    return this;
  }

  run(...values: unknown[]): { changes: number } {
    return { changes: Number(this.statement.run(...withoutNul(values)).changes) };
  }

  get(...values: unknown[]): Row | undefined {
    const row: unknown = this.statement.get(...withoutNul(values));
    return row === undefined ? undefined : this.#shape(row);
  }

  all(...values: unknown[]): Row[] {
    return this.statement.all(...withoutNul(values)).map((row) => this.#shape(row));
  }

  *iterate(...values: unknown[]): Generator<Row> {
    for (const row of this.statement.iterate(...withoutNul(values))) yield this.#shape(row);
  }

  #shape(row: unknown): Row {
    if (!Array.isArray(row)) {
      return Object.fromEntries(Object.entries(row as object).map(([name, cell]) => [name, this.#value(cell)])) as Row;
    }
    return (this.#isPlucked ? this.#value(row[0]) : row.map((cell) => this.#value(cell))) as Row;
  }

  #value(cell: unknown): unknown {
    if (cell instanceof Uint8Array) return bufferOf(cell);
    const fitsNumber = typeof cell === "bigint" && !this.#keepsBigInts && Number.isSafeInteger(Number(cell));
    return fitsNumber ? Number(cell) : cell;
  }
}

/** SQLite's name for a failure, such as `SQLITE_FULL`, or undefined for a failure that is not SQLite's. */
export function sqliteCodeOf(error: unknown): string | undefined {
  return error instanceof Error && "sqliteCodeName" in error ? String(error.sqliteCodeName) : undefined;
}

/** SQLite would take a relative path that begins with `file:` for a URI. */
function locationOf(file: string, mustExist: boolean): string | URL {
  if (file === "" || file === ":memory:") return file;
  return mustExist ? new URL("?mode=rw", pathToFileURL(file)) : path.resolve(file);
}

/** The binding would cut such text short, and say nothing. */
function withoutNul(values: unknown[]): unknown[] {
  const [first] = values;
  const named = first?.constructor === Object ? Object.values(first) : [];
  if (values.some(hasNul) || named.some(hasNul)) {
    throw new TypeError("Text with a NUL in it must be bound as bytes, to CAST(? AS TEXT)");
  }
  return values;
}

function hasNul(value: unknown): boolean {
  return typeof value === "string" && value.includes("\0");
}

function bufferOf({ buffer, byteOffset, byteLength }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}
