// Sites to move in, as their old host has them: installed and filled by WordPress itself, on MariaDB.
import { writeFile } from "node:fs/promises";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { hostWordpress } from "./host-wordpress.ts";
import { type Mariadb, startMariadb } from "./mariadb.ts";

/** A network is by subdomain, and has the sites `north` and `south` too. */
export type OldSiteKind = "shop" | "network";

const host = "bakery.test";

/** An install would ask the site for a page, and send mail. */
const offline = `WP_CLI::add_wp_hook('pre_http_request', fn () => new WP_Error());
  WP_CLI::add_wp_hook('pre_wp_mail', fn () => true);`;
const networkConstants = `define('MULTISITE', true); define('SUBDOMAIN_INSTALL', true);
  define('DOMAIN_CURRENT_SITE', '${host}'); define('PATH_CURRENT_SITE', '/');`;

/** Makes a database that is named after its kind. The site's theme and plugin are in no image. */
export async function installOldSite(server: Mariadb, kind: OldSiteKind): Promise<void> {
  using folder = temporaryFolder();
  const wpCli = await hostWordpress(folder.path);
  const wp = (php: string, ...args: string[]) =>
    wpCli({ socket: server.socket, database: kind }, ...args, `--url=https://${host}`, `--exec=${offline}${php}`);
  const settings = ["--title=Bakery", "--admin_user=baker", `--admin_email=baker@${host}`, "--skip-email"];
  const fill = ["eval-file", "--use-include", packagePath("test/fixtures/old-site/content.php")];
  await server.sql(`CREATE DATABASE ${kind}`);
  if (kind === "shop") {
    await wp("", "core", "install", ...settings);
    await wp("", ...fill);
    return;
  }
  await wp("", "core", "multisite-install", "--subdomains", "--skip-config", ...settings);
  for (const slug of ["north", "south"]) await wp(networkConstants, "site", "create", `--slug=${slug}`);
  await wp(networkConstants, ...fill);
}

/** Writes such a site's dump into a folder, and gives its path. */
export async function dumpOldSite(kind: OldSiteKind, folder: string): Promise<string> {
  await using server = await startMariadb(["--innodb-flush-log-at-trx-commit=0", "--debug-no-sync"]);
  await installOldSite(server, kind);
  const file = `${folder}/${kind}.sql`;
  await writeFile(file, await server.dump([kind]));
  return file;
}
