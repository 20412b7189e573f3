import { afterAll, beforeAll, expect, test } from "vitest";
import { packagePath } from "../../../host/package.ts";
import { type Site, startSite } from "../../support/site.ts";
import { trialEnv } from "../support.ts";
import { php, probe } from "./support.ts";

const tools = { source: packagePath("test/image/wordpress"), target: "/tools" };
const memory = "/var/lib/mayfly/run/translations";

let site: Site;

beforeAll(async () => {
  site = await startSite({ env: trialEnv, mounts: [probe, tools] });
});

afterAll(() => site?.remove());

function compare(statements: string[]) {
  const code = "return (require '/tools/translations.php')($given);";
  return php<{ different: unknown[]; parsedAgain: string[] }>(site, code, statements);
}

test("the quicker parser makes the driver's own trees, and refuses what that refuses", async () => {
  const statements = [
    "SELECT SQL_CALC_FOUND_ROWS p.ID FROM wp_posts p LEFT JOIN m ON (p.ID = m.post_id) WHERE 1=1 AND (p.type = 'post' OR m.k NOT IN (1, -2.5)) GROUP BY p.ID HAVING COUNT(*) > 1 ORDER BY p.date DESC LIMIT 0, 10",
    "SELECT DISTINCT YEAR(d) AS year, CASE WHEN a LIKE '%x' ESCAPE '!' THEN CAST(b AS SIGNED) ELSE NULL END, d + INTERVAL 1 DAY FROM t USE INDEX (i) WHERE a BETWEEN 1 AND 2 AND b REGEXP BINARY 'x'",
    "WITH c AS (SELECT 1) (SELECT * FROM c) UNION ALL SELECT ROW_NUMBER() OVER (ORDER BY status) FROM t WHERE EXISTS (SELECT 1) FOR UPDATE",
    "SELECT a INTO @x FROM t",
    "SELECT a FROM t INTO @x",
    "SELECT @@SESSION.sql_mode, _utf8mb4'a' 'b', 0x1F, j->>'$.a', /*!80000 2, */ `a``b`; SELECT 2;",
    "INSERT IGNORE INTO t (a, `b`) VALUES (1, 'it\\'s'), (DEFAULT, NOW()) ON DUPLICATE KEY UPDATE a = VALUES(a)",
    "REPLACE t SET a = 1",
    "UPDATE t JOIN u USING (id) SET t.a = IF(u.b IS NULL, 1, a << 2) WHERE NOT a <=> 1",
    "DELETE a, b FROM t a, t b WHERE b.name = CONCAT('_', SUBSTRING(a.name, 12))",
    "CREATE TABLE IF NOT EXISTS t (id bigint(20) unsigned NOT NULL auto_increment, e enum('a') DEFAULT 'a', PRIMARY KEY (id), KEY k (e(9)), FOREIGN KEY (id) REFERENCES u (id) ON DELETE CASCADE) DEFAULT CHARSET=utf8mb4",
    "ALTER TABLE t ADD COLUMN c text AFTER b, CHANGE a a int, DROP INDEX k",
    "SHOW FULL COLUMNS FROM t LIKE 'a'",
    "SET NAMES utf8mb4, @a := 1",
    "BEGIN",
    "LOCK TABLES t WRITE",
    "SELECT 'never closed",
  ];
  const found = await php<Record<string, unknown>>(site, "return (require '/tools/parsers.php')($given);", statements);
  expect(found).toMatchObject({ parser: "Mayfly\\Driver\\Parser", different: [] });
  expect(found.parsed).toBeGreaterThan(100);
  expect(found.refused).toBeGreaterThan(100);
});

test("a SELECT that was seen before is not parsed, and runs as the driver alone would run it", async () => {
  const statements = [
    "SELECT * FROM wp_posts ORDER BY ID",
    "\n select SQL_CALC_FOUND_ROWS wp_posts.ID FROM wp_posts WHERE 1=1 ORDER BY post_date DESC, ID LIMIT 1, 1",
    "SELECT SQL_CALC_FOUND_ROWS post_type FROM wp_posts",
    "SELECT SQL_CALC_FOUND_ROWS ID FROM wp_posts UNION SELECT 99 LIMIT 2",
    "SELECT COUNT(*) AS cnt FROM (SELECT 1) AS t",
    "SELECT DISTINCT YEAR( post_date ) AS year, MONTH(post_date), 1 + 1, 'it''s', \"\\\"é\\n\", 0x41 FROM wp_posts",
    "SELECT option_name FROM wp_options WHERE option_name LIKE 'blog\\_%' OR option_name REGEXP '^home$' FOR UPDATE",
    "SELECT DATABASE(), VERSION(), CAST('7' AS SIGNED), DATE_ADD('2020-01-31', INTERVAL 1 WEEK) -- why",
    "SELECT ID FROM wp_posts WHERE 0",
  ];
  expect(await compare(statements)).toEqual({ different: [], parsedAgain: [] });
});

test("no translation outlives what it depends on", async () => {
  const [modal, star] = [String.raw`SELECT 'a\nb'`, "SELECT * FROM shapes"];
  const never = [
    "SELECT @n",
    "SELECT @@sql_mode",
    "SELECT /*!50000FOUND_ROWS() */",
    "SELECT column_name FROM INFORMATION_SCHEMA.columns WHERE table_name = 'shapes'",
    "SELECT nothing FROM nowhere",
    "SELECT 1; SELECT 2",
    `SELECT '${"long".repeat(2000)}'`,
  ];
  const asked = [modal, star, ...never];
  const turn = (...changes: string[]) => compare([...changes, ...asked]);
  const change = (sql: string) => php(site, "return $wpdb->query($given);", sql);

  await change("CREATE TABLE shapes (a int)");
  expect(await turn()).toEqual({ different: [], parsedAgain: never });
  await change("ALTER TABLE shapes ADD b text");
  await change("INSERT INTO shapes VALUES (1, 'one')");
  expect(await turn()).toEqual({ different: [], parsedAgain: never });
  expect((await turn("SET @n = 5", "SET sql_mode = 'NO_BACKSLASH_ESCAPES'")).different).toEqual([]);
  expect((await compare(["SELECT DATABASE()", "USE information_schema", "SELECT DATABASE()"])).different).toEqual([]);
  await change("DROP TABLE shapes");
  expect((await turn()).different).toEqual([]);
});

test("the memory of translations cannot grow, and damage to it changes no answer", async () => {
  const flood = `for ($n = 0; $n < 5000; $n++) if ($wpdb->get_var("SELECT $n") !== "$n") return $n;
    return filesize($given) <= 8 << 20 && filesize($given) > 7 << 20;`;
  expect(await php(site, flood, memory)).toBe(true);

  const ask = () => php(site, "return $wpdb->get_var('SELECT 123456789');");
  await ask();
  const damage = "file_put_contents($given, str_replace('123456789', '923456789', file_get_contents($given), $count));";
  expect(await php(site, `${damage} return $count;`, memory)).toBeGreaterThan(0);
  expect(await ask()).toBe("123456789");
});

test("the runtime's classes are preloaded, with no complaint, and none of WordPress's", async () => {
  const { classes } = await php<{ classes: string[] }>(site, "return opcache_get_status(false)['preload_statistics'];");
  expect(classes).toContain("Mayfly\\Durability\\Gate");
  expect(classes.filter((name) => !name.startsWith("Mayfly\\"))).toEqual([]);
  expect(await site.logs()).not.toMatch(/preload/i);
});
