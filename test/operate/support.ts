import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Database } from "../../host/database.ts";
import { silentReport } from "../../host/report.ts";
import { runLitestream } from "../../replica/litestream.ts";
import { storeFromEnv } from "../../replica/store.ts";
import { hostLitestream } from "../../site/components.ts";
import { folderOf } from "../site/support.ts";
import type { Stores } from "../support/minio.ts";

export const litestream = await hostLitestream("packages", silentReport);

/** A time that is after all that has happened, and before all that will. */
export async function mark(): Promise<number> {
  const time = Date.now() + 1;
  while (Date.now() <= time) await sleep(1);
  return time;
}

/** The record's times are whole seconds, so this is a mark that the next epoch's is after. */
export async function markAndNextSecond(): Promise<number> {
  const time = await mark();
  while (Math.floor(Date.now() / 1000) === Math.floor(time / 1000)) await sleep(10);
  return time;
}

export function openSite(file: string) {
  const db = new Database(file, { unsafe: true });
  db.exec(`PRAGMA journal_mode = WAL;
    CREATE TABLE IF NOT EXISTS blog_options (option_name TEXT, option_value TEXT);
    CREATE TABLE IF NOT EXISTS blog_posts (ID INTEGER PRIMARY KEY, post_title TEXT);
    CREATE TABLE IF NOT EXISTS blog_postmeta (post_id INTEGER, meta_key TEXT, meta_value TEXT);`);
  return db;
}

export function titlesIn(file: string): string[] {
  const db = new Database(file, { mustExist: true });
  const titles = db.prepare("SELECT post_title FROM blog_posts ORDER BY ID").pluck().all();
  db.close();
  return titles as string[];
}

export const post = (title: string) => `INSERT INTO blog_posts (post_title) VALUES ('${title}');`;

export function attachment(file: string, thumbnail: string): string {
  const text = (value: string) => `s:${Buffer.byteLength(value)}:"${value}";`;
  const sizes = `a:1:{${text("thumbnail")}a:2:{${text("file")}${text(thumbnail)}${text("width")}i:150;}}`;
  const metadata = `a:2:{${text("file")}${text(file)}${text("sizes")}${sizes}}`;
  return `${post(file)} INSERT INTO blog_postmeta
    SELECT max(ID), '_wp_attached_file', '${file}' FROM blog_posts
    UNION SELECT max(ID), '_wp_attachment_metadata', '${metadata}' FROM blog_posts;`;
}

/** Plays a series of owners, with the real Litestream but no container, so that a test decides each transaction. */
export function historyIn(stores: Stores) {
  const store = storeFromEnv(stores.env, "LITESTREAM");
  const folder = folderOf();
  const published: object[] = [];
  const opened: Database[] = [];

  async function own(epoch: number, sql: string) {
    const database = path.join(folder, `${epoch}.sqlite`);
    await opened.at(-1)?.backup(database);
    // While it stays open, its WAL is there for each run of Litestream to carry on from.
    const db = openSite(database);
    opened.push(db);
    async function write(statements: string): Promise<void> {
      db.exec(statements);
      const replica = { store, litestream, folder: `epochs/${epoch}/` };
      await runLitestream(replica, { command: "replicate", flags: ["-once"], database, bytes: 1e6 });
    }
    await write(sql);
    const time = new Date().toISOString().replace(/\.\d+/, "");
    const entry = { epoch, published: time, reason: "start", tablePrefix: "blog_" };
    const owner = { id: "id", kind: "container", host: "web-1", epoch, image: "blog@0123", wordpress: "7.1.1" };
    const current = { ...entry, txid: "0000000000000001", clean: false };
    const record = { format: 1, state: "serving", owner, staleAfter: 300, waiting: [], siteUrl: null };
    await stores.replica.write("wp/site.json", JSON.stringify({ ...record, current, history: published }));
    await stores.replica.write("wp/secrets.json", JSON.stringify({ format: 1, salts: { AUTH_KEY: "first" } }));
    published.push(entry);
    return { write };
  }

  const record = async () => JSON.parse((await stores.replica.read("wp/site.json")).toString());
  return {
    own,
    record,
    changeRecord: async (changes: object) =>
      stores.replica.write("wp/site.json", JSON.stringify({ ...(await record()), ...changes })),
    [Symbol.dispose]: () => opened.forEach((db) => db.close()),
  };
}
