// An old machine without the container: a real MariaDB, PHP and mariadb-dump, and a shell in place of ssh.
import { randomBytes } from "node:crypto";
import { join } from "shlex";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { silentReport } from "../../../host/report.ts";
import type { Source, Uploads } from "../../../migrate/source.ts";
import { openVm, type VmOptions } from "../../../migrate/vm/source.ts";
import { writeFiles } from "../../support/archives.ts";
import type { Mariadb } from "../../support/mariadb.ts";
import { core, type Files, under } from "../code/files.ts";

export const loadWordPress = "require_once ABSPATH . 'wp-settings.php';";

export async function localMachine(db: Mariadb, root = "site") {
  const home = temporaryFolder();
  const database = `site_${randomBytes(4).toString("hex")}`;
  await db.sql(`CREATE DATABASE ${database}; USE ${database};
    CREATE TABLE wp_options (option_id bigint unsigned AUTO_INCREMENT PRIMARY KEY, option_name varchar(191) UNIQUE,
      option_value longtext);
    INSERT INTO wp_options VALUES (1, 'siteurl', 'https://old.example'), (2, 'home', 'https://old.example');`);
  const login = `define('DB_NAME', '${database}'); define('DB_USER', 'site'); define('DB_PASSWORD', 'db-password');
    define('DB_HOST', 'localhost:${db.socket}');`;
  const config = (more = "") => `<?php\n${login}\n$table_prefix = 'wp_';\n${more}\n${loadWordPress}\n`;
  writeFiles(home.path, under(root, { ...core, "wp-config.php": config() }));

  /** `before` is shell code that runs at login. */
  const ssh = (before = "") => join(["sh", "-c", `cd "$0"; ${before}\nshift; exec "$@"`, home.path]);
  const siteDir = `${home.path}/repository`;
  return {
    ...{ home: home.path, root: `${home.path}/${root}`, siteDir, database, login, config, ssh },
    sql: (statements: string | Buffer) => db.sql(statements, database),
    write: (files: Files) => writeFiles(`${home.path}/${root}`, files),
    open: (options: Partial<VmOptions> = {}) =>
      openVm({
        host: "me@old",
        path: root,
        ssh: ssh(),
        siteDir,
        sources: "packages",
        report: silentReport,
        ...options,
      }),
    carry: (source: Source) =>
      source.carryCode!({
        ...{ siteDir, database: "", tablePrefix: "wp_", themes: [], plugins: [], locales: [], multisite: null },
        ...{ dryRun: false, report: silentReport },
      }),
    [Symbol.dispose]: () => home[Symbol.dispose](),
  };
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Each upload's text, by its path as Latin-1. */
export async function readUploads(uploads: Uploads | undefined): Promise<Record<string, string>> {
  const paths = (await collect(uploads!.list())).map(({ path }) => path);
  const texts: Record<string, string> = {};
  for await (const { path, body } of uploads!.read(paths)) {
    texts[path.toString("latin1")] = Buffer.concat(await collect(body)).toString();
  }
  return texts;
}
