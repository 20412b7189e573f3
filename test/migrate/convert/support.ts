import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { Readable } from "node:stream";
import { afterAll, beforeAll, expect } from "vitest";
import { Database } from "../../../host/database.ts";
import { silentReport } from "../../../host/report.ts";
import { convertDump, type ConvertTask } from "../../../migrate/convert.ts";
import { exportDatabase } from "../../../migrate/export.ts";
import { type Mariadb, startMariadb } from "../../support/mariadb.ts";

export const folder = mkdtempSync(path.join(tmpdir(), "mayfly-convert-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

let made = 0;
export const newPath = (extension: string) => path.join(folder, `${++made}${extension}`);

/** A string of one character for each byte, as bytes. */
export const bytes = (text: string) => Buffer.from(text, "latin1");

/** SQL as it is typed, with ~ for a backtick. */
export const sql = (text: TemplateStringsArray) => text.raw[0].replaceAll("~", "`");

export async function convert(dump: string | Buffer | Readable, options: Partial<ConvertTask> = {}) {
  const input = dump instanceof Readable ? dump : Readable.from([Buffer.from(dump)]);
  const output = options.output ?? newPath(".sqlite");
  const conversion = await convertDump({
    input,
    name: "dump.sql",
    output,
    sources: "packages",
    report: silentReport,
    ...options,
  });
  return { ...conversion, output, rows: (sql: string) => query(output, sql) };
}

export function query(file: string, sql: string): unknown[][] {
  const db = new Database(file, { readonly: true });
  try {
    return db.prepare(sql).raw().all() as unknown[][];
  } finally {
    db.close();
  }
}

export async function exported(database: string) {
  const output = newPath(".sql");
  return { output, ...(await exportDatabase({ database, output, report: silentReport })) };
}

/** A MariaDB for the tests of one file. */
export function useMariadb() {
  let server: Mariadb;
  beforeAll(async () => {
    server = await startMariadb(["--innodb-flush-log-at-trx-commit=0", "--innodb-file-per-table=0", "--skip-sync-frm"]);
    return () => server[Symbol.asyncDispose]();
  });

  /** Loads a dump into a new database, and gives its name. */
  async function load(dump: string | Buffer): Promise<string> {
    const name = `db${++made}`;
    const start = `CREATE DATABASE ${name}; USE ${name}; SET sql_mode='NO_AUTO_VALUE_ON_ZERO', foreign_key_checks=0;\n`;
    await server.sql(Buffer.concat([Buffer.from(start), Buffer.from(dump)]));
    return name;
  }

  /** Converts a dump, and expects of the result what MariaDB makes of `forMariadb`. */
  async function expectExact(dump: string | Buffer, forMariadb = dump, options: Partial<ConvertTask> = {}) {
    const [database, conversion] = await Promise.all([load(forMariadb), convert(dump, options)]);
    const expected = await mariadbContents(server, database);
    expect(sqliteContents(conversion.output, expected)).toEqual(expected);
    expect(conversion.rows("PRAGMA integrity_check")).toEqual([["ok"]]);
    return { ...conversion, database };
  }

  return { load, expectExact, server: () => server, contents: (database: string) => mariadbContents(server, database) };
}

export type Contents = Record<string, { columns: string[][]; keys: string[]; nextId: string; rows: string[] }>;

const raw = /blob|binary|geometry|point|linestring|polygon/;
const quoted = (name: string) => `\`${name.replaceAll("`", "``")}\``;

/** Floats compare at the precision of their type. Other cells compare byte for byte, written so as to be readable. */
function canonical(cell: Buffer | null, type: string): string {
  if (cell === null) return "NULL";
  const digits = { float: 6, double: 17, decimal: 15 }[type];
  return digits ? Number(cell.toString()).toPrecision(digits) : JSON.stringify(cell.toString("latin1"));
}

async function mariadbContents(server: Mariadb, database: string): Promise<Contents> {
  const ask = (fields: string, source: string, rest: string) =>
    server.rows(
      `SELECT table_name, ${fields} FROM information_schema.${source} WHERE table_schema = '${database}' ${rest}`,
    );
  const [tables, columns, keys] = await Promise.all([
    ask("ifnull(auto_increment, 1)", "tables", "AND table_type NOT IN ('VIEW', 'SEQUENCE')"),
    ask("column_name, data_type, is_nullable", "columns", "ORDER BY ordinal_position"),
    ask("concat_ws(' ', index_name, seq_in_index, column_name, non_unique)", "statistics", ""),
  ]);
  const of = (list: string[][], table: string) => list.filter(([name]) => name === table).map((row) => row.slice(1));
  const selects = tables.map(([table], n) => {
    const cells = of(columns, table).map(([name, type]) =>
      raw.test(type)
        ? `HEX(${quoted(name)})`
        : `HEX(CONVERT(${quoted(name)}${/int$|bit/.test(type) ? "+0" : ""} USING utf8mb4))`,
    );
    return `SELECT ${n}, ${cells.join()}, 'end' FROM ${quoted(table)};`;
  });
  const rows = await server.rows(selects.join("\n"), database);
  return Object.fromEntries(
    tables.map(([table, nextId], n) => {
      const own = of(columns, table);
      const cells = (row: string[]) =>
        own.map(([, type], i) => canonical(row[i] === "NULL" ? null : Buffer.from(row[i], "hex"), type));
      return [
        table,
        {
          columns: own,
          keys: of(keys, table).flat().sort(),
          nextId,
          rows: of(rows, String(n))
            .map((row) => cells(row).join())
            .sort(),
        },
      ];
    }),
  );
}

/** The driver's record, but only if SQLite has an index that agrees with it. */
const nonUnique = `iif(index_name = 'PRIMARY', non_unique,
  (SELECT non_unique FROM pragma_index_list(table_name) WHERE name = table_name || '__' || index_name AND "unique" <> non_unique))`;

function sqliteContents(file: string, like: Contents): Contents {
  const db = new Database(file, { readonly: true });
  const all = (sql: string, ...values: string[]) =>
    db
      .prepare(sql)
      .raw()
      .safeIntegers()
      .all(...values) as string[][];
  const recorded = (fields: string, source: string, table: string) =>
    all(
      `SELECT ${fields} FROM _wp_sqlite_mysql_information_schema_${source} WHERE table_name = ? ORDER BY rowid`,
      table,
    );
  const contents: Contents = {};
  for (const [table] of all("SELECT table_name FROM _wp_sqlite_mysql_information_schema_tables")) {
    // MariaDB keeps JSON as longtext.
    const columns = recorded("column_name, column_type, is_nullable", "columns", table).map(
      ([name, type, nullable]) => [
        name,
        /\w+/.exec(type)![0].replace("json", "longtext").replace("geomcollection", "geometrycollection"),
        nullable,
      ],
    );
    const list = columns.map(
      ([name]) => `iif(typeof(${quoted(name)}) = 'text', CAST(${quoted(name)} AS BLOB), ${quoted(name)})`,
    );
    const cell = (value: unknown) => (value === null || Buffer.isBuffer(value) ? value : Buffer.from(String(value)));
    const types = (like[table]?.columns ?? columns).map(([, type]) => type);
    contents[table] = {
      columns,
      keys: recorded(`concat_ws(' ', index_name, seq_in_index, column_name, ${nonUnique})`, "statistics", table)
        .flat()
        .sort(),
      nextId: String(BigInt(all("SELECT seq FROM sqlite_sequence WHERE name = ?", table)[0]?.[0] ?? 0) + 1n),
      rows: all(`SELECT ${list.join()} FROM ${quoted(table)}`)
        .map((row) => row.map((value, i) => canonical(cell(value), types[i])).join())
        .sort(),
    };
  }
  db.close();
  return contents;
}
