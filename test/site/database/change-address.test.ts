import { describe, expect, test } from "vitest";
import { Database } from "../../../host/database.ts";
import { changeAddress } from "../../../site/database/address/change.ts";
import { missingCode } from "../../../migrate/missing-code.ts";
import { readWordPressSite } from "../../../site/database/wordpress-site.ts";
import type { Source } from "../../../migrate/source.ts";
import { packagePath } from "../../../host/package.ts";
import { parseSite } from "../../../site/config.ts";
import { siteUrlFromEnv } from "../../../host/site-url.ts";

type Db = Database;

function addBlog(db: Db, prefix: string, options: Record<string, string>, content = ""): Db {
  db.exec(`CREATE TABLE ${prefix}options (option_name TEXT COLLATE NOCASE, option_value TEXT) STRICT;
    CREATE TABLE ${prefix}posts (guid TEXT, post_content TEXT) STRICT`);
  for (const option of Object.entries(options)) db.prepare(`INSERT INTO ${prefix}options VALUES (?, ?)`).run(...option);
  db.prepare(`INSERT INTO ${prefix}posts VALUES (?, ?)`).run(`${options.home}/?p=1`, content);
  return db;
}

const site = (options: Record<string, string>, content = "") =>
  addBlog(new Database(":memory:"), "wp_", { home: "http://old.org", siteurl: "http://old.org", ...options }, content);

function network(kind: string, blogs: [domain: string, path: string][]): Db {
  const urls = blogs.map(([domain, path]) => `http://${domain}${path.slice(0, -1)}`);
  const db = site({ home: urls[0]!, siteurl: urls[0]! }, urls.map((url) => `${url}/a`).join(" "));
  db.exec(`CREATE TABLE wp_site (id INTEGER, domain TEXT, path TEXT);
    CREATE TABLE wp_blogs (blog_id INTEGER, domain TEXT, path TEXT);
    CREATE TABLE wp_sitemeta (site_id INTEGER, meta_key TEXT, meta_value TEXT);
    INSERT INTO wp_sitemeta VALUES (1, 'subdomain_install', '${kind === "subdomain" ? 1 : ""}')`);
  db.prepare("INSERT INTO wp_site VALUES (1, ?, ?)").run(...blogs[0]!);
  for (const [index, blog] of blogs.entries()) {
    db.prepare("INSERT INTO wp_blogs VALUES (?, ?, ?)").run(index + 1, ...blog);
    if (index > 0) addBlog(db, `wp_${index + 1}_`, { home: urls[index]! });
  }
  return db;
}

function move(db: Db, siteUrl: string | undefined, source: Pick<Source, "url" | "uploadsUrl"> = {}) {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  return { ...changeAddress(db, { site: readWordPressSite(db, "wp_", "dump"), source, siteUrl, warn }), warnings };
}

const column = (db: Db, sql: string) => db.prepare(`SELECT ${sql}`).pluck().all();
const content = (db: Db) => column(db, "post_content FROM wp_posts")[0];

describe("a new address", () => {
  test("is counted, and leaves GUIDs and other sites alone", () => {
    const db = addBlog(site({}, "http://old.org/a http://old.org/b"), "wp_old_", { home: "http://old.org" });
    expect(move(db, "https://new.org")).toMatchObject({
      from: "http://old.org",
      urls: 4,
      tables: [
        { table: "wp_options", urls: 2, cells: 2 },
        { table: "wp_posts", urls: 2, cells: 1 },
      ],
    });
    expect(column(db, "guid FROM wp_posts")).toEqual(["http://old.org/?p=1"]);
    expect(column(db, "option_value FROM wp_old_options")).toEqual(["http://old.org"]);
  });

  test.each(["http://old.org", undefined])("of %s changes no content", (siteUrl) => {
    const db = site({}, "https://www.old.org/a");
    expect(move(db, siteUrl).urls).toBe(0);
    expect(content(db)).toBe("https://www.old.org/a");
  });

  test("follows WordPress out of a folder of its own, and uploads out of theirs", () => {
    const before = "http://old.org/wp/wp-content/themes/a.css http://old.org/wp/files/a.jpg http://old.org/wp/page";
    const db = site({ siteurl: "http://old.org/wp", upload_path: "files" }, before);
    move(db, "http://n.org");
    expect(content(db)).toBe(
      "http://n.org/wp-content/themes/a.css http://n.org/wp-content/uploads/a.jpg http://n.org/wp/page",
    );
    expect(column(db, "option_value FROM wp_options")).toEqual(["http://n.org", "http://n.org", ""]);
  });

  test("takes the old one from wp-config.php as well as from the database", () => {
    const db = site({}, "http://old.org/a https://real.org/b https://real.org/app/uploads/c");
    expect(move(db, "http://n.org", { url: "https://real.org/", uploadsUrl: "/app/uploads" }).from).toBe(
      "https://real.org",
    );
    expect(content(db)).toBe("http://n.org/a http://n.org/b http://n.org/wp-content/uploads/c");
  });

  test("keeps NULs, stray bytes, timestamps, binary data and unique keys intact", () => {
    const db = site({}).exec(`
      CREATE TABLE wp_x (link TEXT UNIQUE, data BLOB, edited TEXT) STRICT;
      CREATE TRIGGER touch AFTER UPDATE ON wp_x BEGIN UPDATE wp_x SET edited = 'now' WHERE rowid = new.rowid; END;
      INSERT INTO wp_x VALUES (CAST(x'00ff' AS TEXT) || 'http://old.org', CAST('http://old.org' AS BLOB), 'then'),
        ('http://old.org/a', CAST(x'0e00' || 'http://old.org' AS BLOB), 'then'), ('https://old.org/a', NULL, 'then')`);
    expect(move(db, "http://n.org").warnings).toEqual([expect.stringContaining("stays in 2 cells of wp_x")]);
    const bytes = (name: string) =>
      column(db, `CAST(${name} AS BLOB) FROM wp_x ORDER BY rowid`).map((cell) =>
        (cell as Buffer | null)?.toString("latin1"),
      );
    expect(bytes("link")).toEqual(["\0\xffhttp://n.org", "http://n.org/a", "https://old.org/a"]);
    expect(bytes("data")).toEqual(["http://n.org", "\x0e\0http://old.org", undefined]);
    expect(bytes("edited")).toEqual(["then", "then", "then"]);
    expect(column(db, "name FROM sqlite_schema WHERE type = 'trigger'")).toEqual(["touch"]);
  });

  test("moves a network by folder out of its own folder", () => {
    const db = network("subfolder", [
      ["old.org", "/net/"],
      ["old.org", "/net/one/"],
    ]);
    move(db, "http://localhost:8080");
    expect(column(db, "domain || path FROM wp_site")).toEqual(["localhost:8080/"]);
    expect(column(db, "domain || path FROM wp_blogs")).toEqual(["localhost:8080/", "localhost:8080/one/"]);
    expect(column(db, "option_value FROM wp_2_options")).toEqual(["http://localhost:8080/one"]);
  });

  test("moves a network by subdomain, less a site with a domain of its own", () => {
    const db = network("subdomain", [
      ["www.old.org", "/"],
      ["one.old.org", "/"],
      ["mapped.net", "/"],
    ]);
    expect(move(db, "https://new.org").warnings).toEqual([expect.stringContaining("mapped.net")]);
    expect(column(db, "domain FROM wp_blogs")).toEqual(["new.org", "one.new.org", "mapped.net"]);
    expect(content(db)).toBe("https://new.org/a https://one.new.org/a http://mapped.net/a");
  });

  test("is taken from SITENAME as the container takes it", () => {
    expect(siteUrlFromEnv({ SITENAME: " HTTPS://Example.org:443/ " })).toBe("https://example.org");
    expect(() => siteUrlFromEnv({ SITENAME: "https://example.org/blog" })).toThrow(/has a path/);
    expect(() => siteUrlFromEnv({ SITENAME: 'https://a"b.org' })).toThrow(/not a site's URL/);
  });
});

describe("the old site", () => {
  test("must be chosen when there are several, and must be there", () => {
    const db = addBlog(site({}), "b_", {});
    expect(() => readWordPressSite(db, undefined, "x.sql")).toThrow(/x.sql holds several sites.*b_, wp_/);
    expect(() => readWordPressSite(db, "c_", "x.sql")).toThrow(/no site with the table prefix "c_"/);
    expect(() => readWordPressSite(new Database(":memory:"), undefined, "x.sql")).toThrow(/holds no WordPress site/);
  });

  test("keeps the capitals of its prefix, though MySQL on Windows dropped them from its tables", () => {
    expect(readWordPressSite(site({ WP_user_roles: "" }), undefined, "dump").tablePrefix).toBe("WP_");
  });

  test("has its missing themes and plugins named", async () => {
    const files = ["greeting/greeting.php", "akismet/akismet.php", "hello.php", "forms/main.php", "shop/shop.php"];
    const active_plugins = `a:5:{${files.map((file, n) => `i:${n};s:${file.length}:"${file}";`).join("")}}`;
    const old = readWordPressSite(site({ stylesheet: "child", template: "plain", active_plugins }), undefined, "dump");
    const yaml = `name: a\nthemes: [./themes/plain]\nplugins: [./plugins/greeting, akismet@5.0, https://example.org/forms-2.zip]`;
    expect(await missingCode(old, parseSite(yaml, packagePath("test/fixtures/site")))).toEqual({
      themes: ["child"],
      plugins: ["hello", "shop"],
      multisite: null,
    });
  });
});
