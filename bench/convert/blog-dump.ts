// A blog's two largest tables, as mariadb-dump lays them out. The same size always gives the same bytes.
import { createHash } from "node:crypto";

const metaPerPost = 12;
/** About what a post and its meta rows come to. */
const bytesPerPost = 2900;
/** mariadb-dump ends an INSERT at about this length. */
const statementLength = 1_000_000;

const tables = {
  wp_postmeta: `meta_id bigint(20) unsigned NOT NULL AUTO_INCREMENT, post_id bigint(20) unsigned NOT NULL DEFAULT 0,
    meta_key varchar(255), meta_value longtext, PRIMARY KEY (meta_id), KEY post_id (post_id), KEY meta_key (meta_key(191))`,
  wp_posts: `ID bigint(20) unsigned NOT NULL AUTO_INCREMENT, post_author bigint(20) unsigned NOT NULL DEFAULT 0,
    post_date datetime NOT NULL, post_content longtext NOT NULL, post_title text NOT NULL, post_status varchar(20) NOT NULL,
    post_name varchar(200) NOT NULL, post_parent bigint(20) unsigned NOT NULL DEFAULT 0, post_type varchar(20) NOT NULL,
    PRIMARY KEY (ID), KEY post_name (post_name(191)), KEY type_status_date (post_type, post_status, post_date, ID),
    KEY post_parent (post_parent), KEY post_author (post_author)`,
};

const words =
  String.raw`we sowed six rows by the old shed, don\'t water them at noon; crème brûlée 種まき семена 🌱`.split(" ");

export function* blogDump(megabytes: number): Generator<string> {
  const posts = Math.ceil((megabytes * 1e6) / bytesPerPost);
  yield "/*!40101 SET NAMES utf8mb4 */;\n";
  yield* table("wp_postmeta", posts * metaPerPost, metaRow);
  yield* table("wp_posts", posts, postRow);
  yield "-- Dump completed\n";
}

function* table(name: keyof typeof tables, count: number, row: (id: number) => string): Generator<string> {
  yield `CREATE TABLE \`${name}\` (${tables[name]}) DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_520_ci;\n`;
  let rows = "";
  for (let id = 1; id <= count; id++) {
    rows += `${rows && ","}(${row(id)})`;
    if (rows.length < statementLength && id < count) continue;
    yield `INSERT INTO \`${name}\` VALUES ${rows};\n`;
    rows = "";
  }
}

function postRow(id: number): string {
  const date = new Date(Date.UTC(2012, 0) + noise(id).readUInt32LE() * 100)
    .toISOString()
    .slice(0, 19)
    .replace("T", " ");
  const paragraph = (n: number): string => String.raw`<p class=\"text\">${prose(id * 10 + n, 64)}</p>\n\n`;
  const content = Array.from({ length: 1 + (id % 9) }, (_, n) => paragraph(n)).join("");
  return `${id},${id % 7},'${date}','${content}','${prose(id, 6)}','publish','${noise(id).toString("hex", 4, 12)}',0,'post'`;
}

function metaRow(id: number): string {
  const values = [
    () => String(id),
    () => prose(id, 7),
    () => String.raw`a:2:{s:6:\"height\";i:${id % 1500};s:4:\"crop\";b:1;}`,
  ];
  return `${id},${Math.ceil(id / metaPerPost)},'_custom_${(id * 31) % 97}','${values[id % values.length]!()}'`;
}

/** Up to 64 words. */
function prose(seed: number, count: number): string {
  return Array.from(noise(seed).subarray(0, count), (byte) => words[byte % words.length]).join(" ");
}

function noise(seed: number): Buffer {
  return createHash("sha512").update(String(seed)).digest();
}
