import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { hostWordpress } from "../../support/host-wordpress.ts";
import { convert, exported, newPath, query, useMariadb } from "./support.ts";

const { load, server } = useMariadb();
let wp: Awaited<ReturnType<typeof hostWordpress>>;
beforeAll(async () => void (wp = await hostWordpress(newPath(""))));

const install = [
  "core",
  "install",
  "--url=localhost",
  "--title=Café 🙂",
  "--admin_user=a",
  "--admin_email=a@example.org",
  "--skip-email",
];
const pendingChanges =
  "require_once ABSPATH . 'wp-admin/includes/upgrade.php'; $changes = dbDelta(wp_get_db_schema(), false);";
const pluginTables = `
  CREATE TABLE wp_blocks (id bigint unsigned NOT NULL AUTO_INCREMENT, ip binary(4) NOT NULL DEFAULT '\\0\\0\\0\\0', note blob NOT NULL DEFAULT '',
    token uuid, größe int NOT NULL DEFAULT 3, twice int AS (id0 * 2), id0 int, doc json, PRIMARY KEY (id)) AUTO_INCREMENT=50;
  INSERT INTO wp_blocks (ip, id0) VALUES (0xFF000001, 4);`;

test("WordPress goes on writing where MariaDB left off, and its plugins can alter their tables", async () => {
  const database = await load("");
  await wp({ socket: server().socket, database }, ...install);
  await server().sql(`${pluginTables} ALTER TABLE wp_posts AUTO_INCREMENT=700;`, database);
  const { output, prefixes } = await convert(await server().dump([database]));
  expect(prefixes).toEqual(["wp_"]);

  const code = `global $wpdb; ${pendingChanges}
    $run = fn ($sql) => $wpdb->query($sql) === false ? substr(strstr($wpdb->last_error, 'SQLSTATE'), 0, 200) : 'done';
    echo json_encode([get_option('blogname'), $changes, wp_insert_post(['post_title' => 'New']), get_user_by('login', 'A')->ID,
      $run("INSERT INTO wp_blocks (token) VALUES ('123e4567-e89b-12d3-a456-426614174000')"),
      $run('ALTER TABLE wp_blocks ADD COLUMN added varchar(9) NOT NULL DEFAULT "x", ADD KEY added (added)'),
      $run('ALTER TABLE wp_posts ADD COLUMN rank_of int')]);`;
  expect(JSON.parse(await wp({ sqlite: output }, "eval", code))).toEqual([
    "Café 🙂",
    [],
    700,
    1,
    "done",
    "done",
    "done",
  ]);
  expect(query(output, "SELECT id, hex(ip), token, größe, twice, added FROM wp_blocks")).toEqual([
    [50, "FF000001", null, 3, 8, "x"],
    [51, "00000000", "123e4567-e89b-12d3-a456-426614174000", 3, null, "x"],
  ]);
  expect(query(output, "PRAGMA integrity_check")).toEqual([["ok"]]);
});

test("a site that was born on SQLite runs on MariaDB once exported, and converts back to the driver's own schema", async () => {
  const sqlite = newPath(".sqlite");
  await wp({ sqlite }, ...install);
  const dump = readFileSync((await exported(sqlite)).output);
  const code = `${pendingChanges} echo json_encode([get_option('blogname'), $changes, wp_insert_post(['post_title' => 'New'])]);`;
  const { output } = await convert(dump);
  const nextPost = (query(sqlite, "SELECT max(ID) FROM wp_posts")[0][0] as number) + 1;
  expect(JSON.parse(await wp({ socket: server().socket, database: await load(dump) }, "eval", code))).toEqual([
    "Café 🙂",
    [],
    nextPost,
  ]);

  const records = "_wp_sqlite_mysql_information_schema_";
  for (const sql of [
    "SELECT type, name, tbl_name, sql FROM sqlite_schema ORDER BY name",
    "SELECT * FROM sqlite_sequence ORDER BY name",
    `SELECT table_name, column_name, column_type, column_default, is_nullable, column_key, extra FROM ${records}columns ORDER BY 1, 2`,
    `SELECT * FROM ${records}statistics ORDER BY table_name, index_name, seq_in_index`,
  ]) {
    expect(query(output, sql)).toEqual(query(sqlite, sql));
  }
});
