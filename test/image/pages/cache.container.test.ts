import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { type Minio, startMinio } from "../../support/minio.ts";
import { installEnv, type Site, type SiteOptions, startSite } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { ask, php, probe, runtimeCommand, tunedImage } from "../wordpress/support.ts";
import { clearOfTheHour, isHit, quirks, stored } from "./support.ts";

let minio: Minio;
let options: SiteOptions;
let site: Site;

beforeAll(async () => {
  minio = await startMinio();
  const { env } = await minio.stores();
  const own = { SITENAME: "https://garden.example", MAYFLY_CRON: "false", MAYFLY_POLL_SECONDS: "1" };
  options = { image: await tunedImage(), mounts: [probe, quirks], env: { ...env, ...installEnv, ...own } };
  site = await startSite(options);
  await php(site, `$wpdb->query("CREATE TABLE own (value int)"); $wpdb->query("INSERT INTO own VALUES (0)");`);
});
beforeEach(clearOfTheHour);
afterAll(async () => {
  await site?.remove();
  await minio?.stop();
});

const table = "/quirk/table/";
let latest = 0;
const valueAt = async (path: string, from = site) => Number(/value:(\d+)/.exec((await ask(from, path)).text)?.[1]);
const update = `"UPDATE own SET value = $given"`;
const driversPdo = "$wpdb->get_driver()->get_sqlite_pdo()";

describe("a stored page", () => {
  test("is what WordPress made, compressed ahead of time for those who take that", async () => {
    const made = await ask(site, "/hello-world/", { cookie: "unknown=1" });
    const plain = await stored(site, "/hello-world/");
    expect(plain.text).toBe(made.text);
    expect(plain.headers).toMatchObject({ "content-type": made.headers["content-type"], link: made.headers.link });
    const { bytes, headers } = await ask(site, "/hello-world/", { "accept-encoding": "br, gzip" });
    expect(headers).toMatchObject({ "content-encoding": "gzip", vary: "Accept-Encoding" });
    expect(gunzipSync(bytes).toString()).toBe(made.text);
    expect((await ask(site, "/hello-world/", { "accept-encoding": "gzip;q=0" })).text).toBe(made.text);
    expect((await stored(site, "/")).text).toContain("Hello world!");
  });

  test("keeps its own headers, under the site's directives", async () => {
    const { headers } = await stored(site, "/quirk/headers/");
    expect(headers).toMatchObject({ "x-own": '100% "quoted" %{HOME}e', "x-frame-options": "SAMEORIGIN" });
    expect(headers.link).toBe('<https://a.example/caf%C3%A9>; rel="one", <https://b.example/>; rel="two"');
  });

  test("can be revalidated until the site changes, and never by a date", async () => {
    const { headers } = await stored(site, table);
    const known = { "if-none-match": headers.etag ?? "" };
    expect((await ask(site, table, known)).status).toBe(304);
    await php(site, `$wpdb->query(${update});`, ++latest);
    expect((await stored(site, table)).headers["last-modified"]).toBeUndefined();
    expect((await ask(site, table, known)).status).toBe(200);
    expect((await ask(site, table, { "if-modified-since": new Date().toUTCString() })).status).toBe(200);
  });

  test("is filled by, and serves, visits with tracking parameters and analytics cookies", async () => {
    const names = "_ga _ga_X1 _gat_UA-1-2 __utma _pk_id.1.af _hjSession_1 __cf_bm sbjs_first tk_ai wp-settings-time-1";
    const cookie = names.replaceAll(" ", "=1; ") + "=1";
    const { text } = await stored(site, "/quirk/plain/a?utm_source=letter&fbclid=1");
    expect((await ask(site, "/quirk/plain/a?gclid=2", { cookie })).text).toBe(text);
    expect((await ask(site, "/quirk/plain/a")).text).toBe(text);
    expect((await stored(site, "/quirk/plain/a?p=1&utm_medium=x")).text).not.toBe(text);
  });

  test("holds nothing of the request that caused it to be stored", async () => {
    const names = ["user-agent", "referer", "accept-language", "x-forwarded-host", "x-original-url", "x-anything"];
    const headers = { ...Object.fromEntries(names.map((name) => [name, "marked"])), cookie: "_ga=marked" };
    expect((await ask(site, "/quirk/mirror/?utm_source=marked", headers)).text).toContain("marked");
    const { text } = await stored(site, "/quirk/mirror/?utm_source=marked", headers);
    expect(text).not.toMatch(/marked|MAYFLY_(PAGE|EDITION)/);
    const posing = await ask(site, "/quirk/mirror/new", { "x-mayfly-edition": "0".repeat(32) });
    expect([posing.status, posing.headers["cache-control"]]).toEqual([204, "no-store"]);
  });

  test("is filled by a HEAD, whole, and answers one", async () => {
    const head = () => ask(site, "/sample-page/", {}, undefined, "HEAD");
    expect((await head()).headers["cache-status"]).toBe("Mayfly; fwd=miss");
    await waitFor("a hit", async () => isHit(await head()));
    const { text, bytes } = await stored(site, "/sample-page/");
    expect(text).toContain("This is an example page");
    expect((await head()).headers["content-length"]).toBe(`${bytes.length}`);
  });

  test("answers for no other path or host, and has no address of its own", async () => {
    await stored(site, "/quirk/plain/b");
    for (const path of ["/quirk/plain/b/", "/quirk//plain/b", "/quirk/plain/%62", "/quirk/plain/x/../b"]) {
      expect(isHit(await ask(site, path)), path).toBe(false);
    }
    expect((await ask(site, "/quirk/plain/b", { host: "www.garden.example" })).status).toBe(301);
    const [file] = await php<string[]>(site, "return glob('/var/lib/mayfly/run/pages/*/*/plain/index.php');");
    expect((await ask(site, String(file).replace(/.*\/pages/, "/_mayfly-pages"))).status).toBe(403);
  });

  test.each([
    ["", { cookie: "_ga=1; wordpress_logged_in_0=x" }],
    ["", { cookie: "comment_author_0=x" }],
    ["", { cookie: "woocommerce_items_in_cart=1" }],
    ["", { cookie: "wp-postpass_0=x" }],
    ["", { cookie: "_gallery_access=x" }],
    ["", { cookie: "tk_cart=x" }],
    ["", { authorization: "Bearer x" }],
    ["?preview=true", {}],
    ["?utm_source=a&add-to-cart=1", {}],
  ])("is not given to a request with %j and %j", async (query, headers) => {
    const { text } = await stored(site, "/quirk/plain/");
    const answer = await ask(site, `/quirk/plain/${query}`, headers);
    expect([answer.status, answer.headers["cache-status"], answer.text === text]).toEqual([200, undefined, false]);
  });

  test("is found by a key that has the hour in it, and so expires", async () => {
    await stored(site, "/quirk/plain/hour", { host: "garden.example" });
    const find = "return glob('/var/lib/mayfly/run/pages/*/' . md5(gmdate('YmdH') . $given));";
    expect(await php(site, find, " garden.example /quirk/plain/hour?")).toHaveLength(1);
  });

  test("is not given to a POST, and is logged when it is given", async () => {
    await stored(site, "/quirk/plain/logged");
    expect(isHit(await ask(site, "/quirk/plain/logged", {}, "a=1"))).toBe(false);
    await ask(site, "/quirk/plain/logged", { "x-forwarded-for": "203.0.113.77" });
    await site.waitForLog(/203\.0\.113\.77 GET \/quirk\/plain\/logged 200/);
  });
});

describe("a page is not stored", () => {
  async function expectNeverStored(path: string) {
    await ask(site, path);
    // A copy of this page would have been asked for before the next one's.
    await stored(site, `/quirk/plain/after${path}`);
    const answer = await ask(site, path);
    expect(isHit(answer)).toBe(false);
    return answer;
  }

  test.each([
    ["/quirk/cookie/", "cookie"],
    ["/quirk/no-cache/", "no-cache"],
    ["/quirk/constant/", "DONOTCACHEPAGE"],
    ["/quirk/vary/", "vary"],
    ["/quirk/brief/", "short-lived"],
    ["/quirk/variable/", "odd-header"],
    ["/quirk/mobile/", "wp_is_mobile"],
    ["/quirk/user/", "logged-in"],
    ["/quirk/nonce/", "nonce"],
    ["/quirk/counter/", "site-changed"],
    ["/quirk/exit/", "unfinished"],
    ["/search/hello/", "search"],
    ["/nothing-here/", "no-cache"],
    ["/feed/", "not-html"],
  ])("at %s, and says why: %s", async (path, reason) => {
    expect((await expectNeverStored(path)).headers["cache-status"]).toBe(`Mayfly; fwd=miss; detail=${reason}`);
  });

  test("if it sets a cookie at the last moment", async () => {
    expect((await expectNeverStored("/quirk/late-cookie/")).headers["set-cookie"]).toEqual(["cart=1"]);
  });

  test("if it is a post with a password", async () => {
    const post = { post_title: "Locked", post_status: "publish", post_password: "x" };
    await php(site, "wp_insert_post($given);", post);
    expect((await expectNeverStored("/locked/")).text).toContain("post_password");
  });

  test.each([{ MAYFLY_PAGE_CACHE: "false" }, { MAYFLY_DEV: "true" }, { WORDPRESS_DB_HOST: "db" }])(
    "with %j",
    async (env) => {
      const wanted = runtimeCommand("var_export(Mayfly\\PageCache\\Janitor::isWanted());");
      expect((await site.exec(wanted, { env })).stdout).toBe("false");
    },
  );
});

describe("no page is stale", () => {
  test.each([
    ["a plugin's write to its own table", `$wpdb->query(${update});`],
    ["a transaction", `$wpdb->query('BEGIN'); $wpdb->query(${update}); $wpdb->query('COMMIT');`],
    ["a write that goes round wpdb", `${driversPdo}->exec(${update});`],
    ["such a write and a new connection", `${driversPdo}->exec(${update}); $wpdb->close(); $wpdb->db_connect();`],
    ["a write on a plugin's own connection", `$own = new PDO('sqlite:' . FQDB); $own->exec(${update});`],
    ["a write on one that is closed again", `$own = new SQLite3(FQDB); $own->exec(${update}); $own->close();`],
  ])("after %s", async (_, code) => {
    await stored(site, table);
    await php(site, code, ++latest);
    expect(await valueAt(table)).toBe(latest);
  });

  test("for more than a moment, if a writer went round wpdb and was killed, even amid noise", async () => {
    await stored(site, table);
    const stray = `set_transient('a', 1); set_transient('b', 1); ${driversPdo}->exec(${update}); posix_kill(getmypid(), 9);`;
    await expect(php(site, stray, ++latest)).rejects.toThrow("socket hang up");
    await waitFor("the supervisor to notice", async () => (await valueAt(table)) === latest);
  });

  test("for more than a moment, if the writer was no WordPress at all", async () => {
    await stored(site, table);
    await site.exec(runtimeCommand(`$given = ${++latest}; Mayfly\\Runtime::copy()->open()->exec(${update});`));
    await waitFor("the supervisor to notice", async () => (await valueAt(table)) === latest);
  });

  test("after a change to the uploads", async () => {
    await stored(site, "/quirk/upload/");
    await php(site, "file_put_contents(wp_get_upload_dir()['basedir'] . '/note.txt', '7');");
    expect(await valueAt("/quirk/upload/")).toBe(7);
  });

  test("after a writer is killed between its commit and its answer", async () => {
    const code = `$wpdb->query('BEGIN'); $wpdb->query(${update});
      foreach ([1, 2, 3] as $_) wp_remote_get(home_url('${table}'));
      $wpdb->get_driver()->query('COMMIT'); posix_kill(getmypid(), 9);`;
    await stored(site, table);
    await expect(php(site, code, ++latest)).rejects.toThrow("socket hang up");
    expect((await stored(site, table)).text).toContain(`value:${latest}<`);
  });

  test("that was made after a write, from a transient that the writer had yet to renew", async () => {
    const code = `set_transient('value', 1); $wpdb->query(${update});
      foreach ([1, 2, 3] as $_) wp_remote_get(home_url('/quirk/transient/'));
      set_transient('value', 2);`;
    await php(site, code, ++latest);
    expect(await valueAt("/quirk/transient/")).toBe(2);
  });

  test("that was being made during a write", async () => {
    await ask(site, "/quirk/slow/");
    await waitFor("the copy to be under way", () => php(site, "return file_exists(get_temp_dir() . 'waiting');"));
    await php(site, `$wpdb->query(${update}); touch(get_temp_dir() . 'go');`, ++latest);
    await site.waitForLog(/(GET \/quirk\/slow\/ [^]*){2}/);
    expect((await stored(site, "/quirk/slow/")).text).toContain(`value:${latest}<`);
  });

  test("among editors and readers at once", async () => {
    let [acknowledged, hits, isEditing] = [latest, 0, true];
    const faults: string[] = [];
    const readers = Array.from({ length: 4 }, async () => {
      while (isEditing) {
        const least = acknowledged;
        const answer = await ask(site, table);
        hits += Number(isHit(answer));
        if (!(Number(/value:(\d+)/.exec(answer.text)?.[1]) >= least)) faults.push(`${least}: ${answer.text}`);
      }
    });
    const raise = "$wpdb->query('UPDATE own SET value = value + 1'); return $wpdb->get_var('SELECT value FROM own');";
    const editors = Array.from({ length: 2 }, async () => {
      for (let edits = 0; edits < 8; edits++) {
        const value = Number(await php(site, raise));
        acknowledged = Math.max(acknowledged, value);
        if (edits % 2) await stored(site, table);
      }
    });
    await Promise.all(editors).finally(() => (isEditing = false));
    await Promise.all(readers);
    expect(faults).toEqual([]);
    expect(hits).toBeGreaterThan(0);
    latest = acknowledged;
  });

  test("and yet transients, cron's schedule, edit locks and logins empty nothing", async () => {
    const { text } = await stored(site, table);
    const noise = `require_once ABSPATH . 'wp-admin/includes/post.php';
      set_transient('doing_cron', microtime()); set_site_transient('a', "it's", 60); delete_transient('doing_cron');
      wp_schedule_single_event(time() + 999, "it's", ['a\\\\']);
      foreach ([1, 2] as $n) {
        update_post_meta(1, '_edit_lock', "$n:1"); WP_Session_Tokens::get_instance(1)->create(time() + 99);
      }`;
    await php(site, noise);
    await supervisorHasLooked();
    expect((await ask(site, table)).text).toBe(text);
  });

  test("nor does another request's noise, while a plugin reads the file, nor Litestream's checkpoint", async () => {
    const { text } = await stored(site, table);
    const reading = `(new SQLite3(FQDB, SQLITE3_OPEN_READONLY))->querySingle('SELECT 1 FROM own');
      return wp_remote_retrieve_response_code(wp_remote_get(home_url('/quirk/noise/')));`;
    expect(await php(site, reading)).toBe(200);
    const checkpoints = () => php(site, `return ${driversPdo}->query('SELECT seq FROM _litestream_seq')->fetch()[0];`);
    const before = await checkpoints();
    await php(site, "set_transient('large', str_repeat('x', 5_000_000), 60);");
    await waitFor("a checkpoint", async () => (await checkpoints()) !== before);
    await supervisorHasLooked();
    expect((await ask(site, table)).text).toBe(text);
  });

  /** It empties the tally of noise at each look, and has acted on one look by the time of the next. */
  async function supervisorHasLooked() {
    for (const _ of ["this look", "the next"]) {
      await php(site, "set_transient('look', uniqid());");
      await waitFor("the supervisor to look", () => php(site, "return !filesize('/var/lib/mayfly/run/noise');"));
    }
  }
});

test("endless addresses take no more than 32 MB, which a change gives back", async () => {
  const megabytes = async () => parseInt((await site.exec(["du", "-sm", "/var/lib/mayfly/run/pages"])).stdout);
  const isFull = async (path: string) => /no-room/.test(String((await ask(site, path)).headers["cache-status"]));
  for (let page = 0; !(await isFull(`/quirk/large/${page}`)); page++) expect(page).toBeLessThan(60);
  // Each worker may have been storing a page as the limit was reached.
  expect(await megabytes()).toBeLessThan(40);
  await php(site, `$wpdb->query(${update});`, ++latest);
  await waitFor("the room to be freed", async () => !(await isFull("/quirk/plain/room")));
  await stored(site, table);
});

test("a container that takes the site back shows what another, too short of disk to store pages, wrote", async () => {
  await using next = await startSite({
    ...options,
    hostConfig: { Tmpfs: { "/var/lib/mayfly": "size=60m,mode=1777" } },
  });
  expect((await ask(next, table)).headers["cache-status"]).toContain("no-room");
  await site.waitForLog(/serves reads only/);
  await stored(site, table);
  await php(next, `$wpdb->query(${update});`, ++latest);
  await next.stop();
  await site.waitForLog(/(as the owner of epoch[^]*){2}/);
  expect(await valueAt(table)).toBe(latest);
});
