import { Database, type Statement } from "../../host/database.ts";
import { md5Of } from "../../host/digest.ts";
import type { ListedObject } from "../../replica/objects.ts";
import type { Side } from "../../replica/stores.ts";
import type { Upload } from "../source.ts";
import { uploadKey } from "../../site/database/upload-key.ts";

/** What is to be done with a file: nothing, send it, or first keep a copy of the object that it overwrites. */
export type Action = "keep" | "add" | "replace";

export interface Entry extends Upload {
  readonly id: number;
  readonly key: string;
  readonly side: Side;
  readonly action: Action;
  /** Of the object at its key, when the store was last listed. */
  readonly storedSize: number | null;
  readonly storedEtag: string | null;
}

export interface Amount {
  files: number;
  bytes: number;
}

const schema = `
  PRAGMA cache_size = -4000;
  CREATE TABLE files (id INTEGER PRIMARY KEY, path BLOB UNIQUE, key TEXT, size, mtime, md5, side, action);
  CREATE INDEX files_by_key ON files (key);
  CREATE TABLE stored (side, key TEXT, size, etag, PRIMARY KEY (side, key)) WITHOUT ROWID;
  CREATE VIEW entries AS
    SELECT files.*, stored.size AS storedSize, stored.etag AS storedEtag FROM files LEFT JOIN stored USING (side, key);
  BEGIN;`;

/** The sets of files that are asked for. */
const sets = {
  all: "true",
  public: "side = 'public'",
  private: "side = 'private'",
  /** Private, and not merely a folder's guard. */
  withheld: "side = 'private' AND NOT ('/' || key GLOB '*/.*' OR '/' || key GLOB '*/index.php')",
  htaccess: "(key = '.htaccess' OR key GLOB '*/.htaccess')",
  renamed: "CAST(key AS BLOB) != path",
  toSend: "action != 'keep'",
  toReplace: "action = 'replace'",
  toReplaceInPublic: "action = 'replace' AND side = 'public'",
  /** Private, yet in the public store. */
  exposed: "side = 'private' AND key IN (SELECT key FROM stored WHERE side = 'public')",
  /** Less the empty index.php that plugins put in their folders. */
  php: "key LIKE '%.php' AND NOT ('/' || key LIKE '%/index.php' AND size < 200)",
  /** Not shown by the store's listing to be there and the same. */
  unproven: "(storedSize IS NOT size OR storedEtag IS NOT md5)",
};

export type FileSet = keyof typeof sets;

/** The source's uploads beside what the stores hold. It lives in a temporary file, so memory does not grow with it. */
export class Manifest implements Disposable {
  readonly #db = new Database("").exec(schema);
  readonly #statements = new Map<string, Statement>();

  add({ path, size, mtime, md5 }: Upload): void {
    const sql = "REPLACE INTO files (path, key, size, mtime, md5, action) VALUES (?, ?, ?, ?, ?, 'add')";
    this.#sql(sql).run(path, uploadKey(path), size, mtime, md5);
  }

  /** Gives each file its side, and a key of its own. */
  place(isPrivate: (key: string) => boolean): void {
    this.#db.function("side_of", (key) => (isPrivate(key.toString()) ? "private" : "public"));
    this.#db.function("md5", (path) => md5Of(path));
    this.#db.exec(`
      UPDATE files SET side = side_of(CAST(key AS BLOB));
      UPDATE files SET key = key || '~' || substr(md5(path), 1, 8)
        WHERE ${sets.renamed} AND key IN (SELECT key FROM files GROUP BY key HAVING count(*) > 1)`);
  }

  async setStored(side: Side, objects: AsyncIterable<ListedObject>): Promise<void> {
    this.#sql("DELETE FROM stored WHERE side = ?").run(side);
    const insert = this.#sql("REPLACE INTO stored VALUES (?, ?, ?, ?)");
    for await (const { key, size, etag } of objects) insert.run(side, key, size, etag);
  }

  /** Sets each action as far as the listings can tell. */
  decide(): void {
    this.#db.exec(`UPDATE files SET action = iif(stored.size = files.size AND etag = md5, 'keep', 'replace')
      FROM stored WHERE stored.side = files.side AND stored.key = files.key`);
  }

  update({ id, size, md5, action }: Entry): void {
    this.#sql("UPDATE files SET size = ?, md5 = ?, action = ? WHERE id = ?").run(size, md5, action, id);
  }

  remove({ id }: Entry): void {
    this.#sql("DELETE FROM files WHERE id = ?").run(id);
  }

  find(path: Buffer): Entry | undefined {
    return this.#sql("SELECT * FROM entries WHERE path = ?").get(path) as Entry | undefined;
  }

  hasKey(key: string): boolean {
    return this.#sql("SELECT 1 FROM files WHERE key = ?").get(key) !== undefined;
  }

  /** Read a page at a time, so that entries can be changed meanwhile. */
  *entries(set: FileSet): Generator<Entry> {
    const next = this.#sql(`SELECT * FROM entries WHERE id > ? AND ${sets[set]} ORDER BY id LIMIT 200`);
    for (let page = next.all(0) as Entry[]; page.length > 0; page = next.all(page.at(-1)?.id) as Entry[]) yield* page;
  }

  *paths(set: FileSet): Generator<Buffer> {
    for (const { path } of this.entries(set)) yield path;
  }

  /** The first few keys, for a message. */
  examples(set: FileSet): string[] {
    return this.#sql(`SELECT key FROM entries WHERE ${sets[set]} ORDER BY key LIMIT 3`).pluck().all() as string[];
  }

  amount(set: FileSet): Amount {
    return this.#sql(`SELECT count(*) AS files, total(size) AS bytes FROM entries WHERE ${sets[set]}`).get() as Amount;
  }

  [Symbol.dispose](): void {
    this.#db.close();
  }

  #sql(text: string): Statement {
    const statement = this.#statements.get(text) ?? this.#db.prepare(text);
    this.#statements.set(text, statement);
    return statement;
  }
}
