// Plugins that take $wpdb->dbh for a mysqli.
import { afterAll, beforeAll, expect, test } from "vitest";
import { packagePath } from "../../../host/package.ts";
import { type Minio, startMinio } from "../../support/minio.ts";
import { type Site, type SiteOptions, startSite } from "../../support/site.ts";
import { startCachingSite, table } from "../pages/caching-site.ts";
import { clearOfTheHour, stored } from "../pages/support.ts";
import { ask, php } from "./support.ts";

const wordfence = {
  source: packagePath("test/image/wordpress/wordfence"),
  target: "/srv/site/wp-content/plugins/wordfence",
};

let minio: Minio;
let options: SiteOptions;
let site: Site;

beforeAll(async () => {
  minio = await startMinio();
  ({ site, options } = await startCachingSite(minio, [wordfence]));
});

afterAll(async () => {
  await site?.remove();
  await minio?.stop();
});

test("mysqli's functions take it, in Apache and in wp", async () => {
  const read = "mysqli_fetch_row(mysqli_query($GLOBALS['wpdb']->dbh, 'SELECT 7 / 2'))[0]";
  expect(await php(site, `return ${read};`)).toBe("3.5000");
  expect(await site.wp("eval", `echo ${read};`)).toBe("3.5000");
});

test("it tells of wpdb's errors, and leaves wpdb's last result alone", async () => {
  const code = `$wpdb->suppress_errors();
    $wpdb->query('SELECT * FROM absent');
    $numbers = [$wpdb->dbh->errno, $wpdb->dbh->get_pdo()->errorInfo()[1]];
    $wpdb->query('SELECT ID FROM wp_users');
    $wpdb->dbh->query('SELECT 1, 2 UNION SELECT 3, 4');
    $wpdb->dbh->query('SELEC');
    return [$numbers, $wpdb->last_result, $wpdb->num_rows, $wpdb->last_error, $wpdb->get_col_info('orgtable')];`;
  expect(await php(site, code)).toEqual([[1146, 1146], [{ ID: "1" }], 1, "", ["wp_users"]]);
});

test("it still has the driver's methods", async () => {
  expect(await php(site, "return $wpdb->dbh->get_sqlite_pdo() === $GLOBALS['@pdo'];")).toBe(true);
  expect(await php(site, `return $wpdb->dbh->quote('a');`)).toBe("'a'");
});

test("a plain wpdb that borrows it is refused, since it would send each statement twice", async () => {
  const code = `$own = new class ($wpdb->dbh) extends wpdb {
      function __construct($link) { [$this->dbh, $this->ready] = [$link, true]; }
    };
    try { return $own->query('SELECT 1'); } catch (LogicException $error) { return $error->getMessage(); }`;
  expect(await php(site, code)).toContain("cannot borrow $wpdb->dbh");
});

test("plugins are told to send MySQL's SQL", async () => {
  expect(await php(site, "return [DB_ENGINE, DATABASE_TYPE];")).toEqual(["mysql", "mysql"]);
});

test("Wordfence's firewall is given it, and making a table that exists is no write", async () => {
  const connect = `$link = require '${wordfence.target}/firewall.php';`;
  const hasWritten = "Mayfly\\Durability\\WriteTracker::current()->hasWritten()";
  expect(await php(site, `${connect} return [WFWAF_STORAGE_ENGINE, ${hasWritten}];`)).toEqual(["mysqli", true]);
  expect(await php(site, `${connect} return ${hasWritten};`)).toBe(false);
  const save = `mysqli_query($link, "INSERT INTO wp_firewall VALUES ('enabled')"); return mysqli_affected_rows($link);`;
  expect(await php(site, connect + save)).toBe(1);
  expect(await php(site, "return $wpdb->get_col('SELECT status FROM wp_firewall');")).toEqual(["enabled"]);
});

test("a write through it empties the page cache at once, and outlives the container", async () => {
  await clearOfTheHour();
  await stored(site, table);
  const code = `$wpdb->dbh->prepare('UPDATE own SET value = ?')->execute([41]);
    return wp_remote_retrieve_body(wp_remote_get("http://127.0.0.1:$given${table}"));`;
  expect(await php(site, code, site.port)).toContain("value:41<");

  await site.remove();
  site = await startSite(options);
  expect((await ask(site, table)).text).toContain("value:41<");
});
