import path from "node:path";
import { type Db, hasTable, quoted } from "../../host/sqlite.ts";
import type { Blog } from "./wordpress-site.ts";
import { mapSerialized } from "./php-serialized.ts";
import { uploadKey } from "./upload-key.ts";

/** The files that the media library names, by their keys. */
export interface MediaLibrary {
  readonly attachments: ReadonlySet<string>;
  /** What WordPress keeps beside them: other sizes, and the original of a scaled image. */
  readonly sizes: ReadonlySet<string>;
}

export function readMediaLibrary(db: Db, blogs: readonly Blog[]): MediaLibrary {
  const [attachments, sizes] = [new Set<string>(), new Set<string>()];
  for (const { key, metadata } of attachmentsOf(db, blogs)) {
    attachments.add(key);
    for (const name of namesIn(metadata)) sizes.add(path.posix.join(path.posix.dirname(key), name));
  }
  for (const key of attachments) sizes.delete(key);
  return { attachments, sizes };
}

/** The attachments alone, which spares reading what each says of its sizes. */
export function attachmentKeys(db: Db, blogs: readonly Blog[]): string[] {
  return [...new Set(Array.from(attachmentsOf(db, blogs), ({ key }) => key))];
}

function* attachmentsOf(db: Db, blogs: readonly Blog[]): Generator<{ key: string; metadata: Buffer | null }> {
  for (const { id, prefix } of blogs) {
    if (!["posts", "postmeta"].every((table) => hasTable(db, prefix + table))) continue;
    const [posts, postmeta] = [quoted(`${prefix}posts`), quoted(`${prefix}postmeta`)];
    const sql = `SELECT CAST(attached.meta_value AS BLOB) AS file, CAST(described.meta_value AS BLOB) AS metadata
      FROM ${postmeta} attached JOIN ${posts} post ON post.ID = attached.post_id
      LEFT JOIN ${postmeta} described ON described.post_id = post.ID AND described.meta_key = '_wp_attachment_metadata'
      WHERE attached.meta_key = '_wp_attached_file' AND attached.meta_value != '' AND attached.meta_value NOT LIKE '%://%'`;
    for (const { file, metadata } of db.prepare<{ file: Buffer; metadata: Buffer | null }>(sql).iterate()) {
      // Old versions of WordPress stored the whole path.
      const relative = uploadKey(file).replace(/^(\/|[A-Z]:).*\/wp-content\/uploads\//s, "");
      yield { key: path.posix.join(id === 1 ? "" : `sites/${id}`, relative), metadata };
    }
  }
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
