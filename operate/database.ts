import path from "node:path";
import { codeOf, messageOf } from "../host/errors.ts";
import { hasTable, openDatabase, quoted, type Db } from "../host/sqlite.ts";
import { readOldSite, type Blog } from "../migrate/old-site.ts";
import { mapSerialized } from "../migrate/php-serialized.ts";
import { uploadKey } from "../migrate/uploads/key.ts";

/** The files that the media library names, by their keys. */
export interface Library {
  readonly attachments: ReadonlySet<string>;
  /** What WordPress keeps beside them: other sizes, and the original of a scaled image. */
  readonly sizes: ReadonlySet<string>;
}

/** What SQLite's full integrity check has against a database. */
export function integrityFaults(file: string): string[] {
  try {
    // A read-only connection would leave its -wal and -shm files behind.
    using db = openDatabase(file, { readonly: false });
    return (db.prepare("PRAGMA integrity_check").pluck().all() as string[]).filter((line) => line !== "ok");
  } catch (error) {
    if (/^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? "")) return [messageOf(error)];
    throw error;
  }
}

/** With no `wantedPrefix`, the database must hold only one site. */
export function readSite(file: string, wantedPrefix: string | undefined): { tablePrefix: string; library: Library } {
  using db = openDatabase(file, { readonly: false });
  const { tablePrefix, blogs } = readOldSite(db, wantedPrefix, "The restored database");
  const [attachments, sizes] = [new Set<string>(), new Set<string>()];
  for (const blog of blogs.filter(({ prefix }) => hasTable(db, `${prefix}postmeta`))) {
    for (const { file, metadata } of attachmentsOf(db, blog)) {
      // Old versions of WordPress stored the whole path.
      const relative = uploadKey(file).replace(/^(\/|[A-Z]:).*\/wp-content\/uploads\//s, "");
      const key = path.posix.join(blog.id === 1 ? "" : `sites/${blog.id}`, relative);
      attachments.add(key);
      for (const name of namesIn(metadata)) sizes.add(path.posix.join(path.posix.dirname(key), name));
    }
  }
  for (const key of attachments) sizes.delete(key);
  return { tablePrefix, library: { attachments, sizes } };
}

function attachmentsOf(db: Db, { prefix }: Blog): Iterable<{ file: Buffer; metadata: Buffer | null }> {
  const [posts, postmeta] = [quoted(`${prefix}posts`), quoted(`${prefix}postmeta`)];
  const sql = `SELECT CAST(attached.meta_value AS BLOB) AS file, CAST(described.meta_value AS BLOB) AS metadata
    FROM ${postmeta} attached JOIN ${posts} post ON post.ID = attached.post_id
    LEFT JOIN ${postmeta} described ON described.post_id = post.ID AND described.meta_key = '_wp_attachment_metadata'
    WHERE attached.meta_key = '_wp_attached_file' AND attached.meta_value != '' AND attached.meta_value NOT LIKE '%://%'`;
  return db.prepare<[], { file: Buffer; metadata: Buffer | null }>(sql).iterate();
}

function namesIn(metadata: Buffer | null): string[] {
  const names: string[] = [];
  let key = "";
  mapSerialized(metadata ?? Buffer.alloc(0), (text, role) => {
    const isName = role === "value" && (key === "file" || key === "original_image") && text.length > 0;
    if (isName) names.push(path.posix.basename(uploadKey(text)));
    key = role === "key" ? text.toString() : "";
    return text;
  });
  return names;
}
