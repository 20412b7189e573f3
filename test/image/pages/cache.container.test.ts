// Which pages are stored, and who is given them.
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { type Minio, startMinio } from "../../support/minio.ts";
import type { Site } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { ask, php, runtimeCommand } from "../wordpress/support.ts";
import { startCachingSite, table, update } from "./caching-site.ts";
import { clearOfTheHour, isHit, isPlainHit, phone, stored } from "./support.ts";

let minio: Minio;
let site: Site;
let latest = 0;

beforeAll(async () => {
  minio = await startMinio();
  ({ site } = await startCachingSite(minio));
});
beforeEach(clearOfTheHour);
afterAll(async () => {
  await site?.remove();
  await minio?.stop();
});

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

  test.each(["cmplz_marketing=allow; cmplz_banner-status=dismissed", "pll_language=de", "seen_banner=1; a.b[c]=2"])(
    "is given to a visitor whose cookies are only %s",
    async (cookie) => {
      const { text } = await stored(site, "/quirk/plain/cookies");
      expect((await ask(site, "/quirk/plain/cookies", { cookie })).text).toBe(text);
    },
  );

  test("is the visitor's own, drawn once, if no code can have seen who asked", async () => {
    const { text } = await ask(site, "/quirk/plain/once", { ...phone, cookie: "_ga=1" });
    expect((await stored(site, "/quirk/plain/once")).text).toBe(text);
    const tracked = await ask(site, "/quirk/plain/twice?utm_source=letter");
    await site.waitForLog(/(GET \/quirk\/plain\/twice[^]*){2}/);
    expect((await stored(site, "/quirk/plain/twice")).text).not.toBe(tracked.text);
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
    ["", { cookie: "aXb[c]=x" }],
    ["", { accept: "application/json" }],
    ["", { authorization: "Bearer x" }],
    ["?preview=true", {}],
    ["?utm_source=a&add-to-cart=1", {}],
  ])("is not given to a request with %j and %j", async (query, headers) => {
    const { text } = await stored(site, "/quirk/plain/");
    const answer = await ask(site, `/quirk/plain/${query}`, headers);
    expect([answer.status, answer.headers["cache-status"], answer.text === text]).toEqual([200, undefined, false]);
  });

  test("is not looked for, or asked for, by a request for / that does not qualify", async () => {
    await stored(site, "/");
    for (const answer of [await ask(site, "/", { cookie: "unknown=1" }), await ask(site, "/?unknown=1")]) {
      expect([answer.status, answer.headers["cache-status"]]).toEqual([200, undefined]);
    }
  });

  test("is found by a key that has the hour in it, and so expires", async () => {
    await stored(site, "/quirk/plain/hour", { host: "garden.example" });
    const find = "return glob('/var/lib/mayfly/run/pages/*/' . md5(gmdate('YmdH') . $given) . '-desktop');";
    expect(await php(site, find, " garden.example /quirk/plain/hour?")).toHaveLength(1);
  });

  test("is not given to a POST, and is logged when it is given", async () => {
    await stored(site, "/quirk/plain/logged");
    expect(isHit(await ask(site, "/quirk/plain/logged", {}, "a=1"))).toBe(false);
    await ask(site, "/quirk/plain/logged", { "x-forwarded-for": "203.0.113.77" });
    await site.waitForLog(/203\.0\.113\.77 GET \/quirk\/plain\/logged 200/);
  });
});

describe("a page has a variant for", () => {
  const valueFor = async (path: string, headers: Record<string, string>) =>
    /value:(\w+)/.exec((await ask(site, path, headers)).text)?.[1];
  const firefox = (version: number) => ({ "user-agent": `Mozilla/5.0 (X11; rv:${version}.0) Firefox/${version}.0` });

  test.each([
    ["each device", "mobile", phone, { "sec-ch-ua-mobile": "?1" }, "phone", "desktop"],
    ["each value of a header", "header", { "cf-ipcountry": "DE" }, { "cf-ipcountry": "DE", dnt: "1" }, "DE", "nowhere"],
    ["each browser", "browser", firefox(140), firefox(141), "fox", "other"],
    [
      "each site that visitors come from",
      "referrer",
      { referer: "https://search.example/?q=a" },
      { referer: "https://search.example/" },
      "searcher",
      "other",
    ],
    [
      "each answer in a consent cookie",
      "consent",
      { cookie: "cookie_notice_accepted=true" },
      { cookie: "_ga=1; cookie_notice_accepted=true" },
      "true",
      "unasked",
    ],
  ])("%s", async (_, quirk, visitor, alike, theirs, others) => {
    const path = `/quirk/${quirk}/`;
    await stored(site, path);
    expect(await valueFor(path, visitor)).toBe(theirs);
    const { text } = await stored(site, path, visitor);
    expect(text).toContain(`value:${theirs}<`);
    expect((await ask(site, path, alike)).text).toBe(text);
    expect(await valueFor(path, {})).toBe(others);
  });

  test("each device, which Apache sends by itself", async () => {
    expect((await stored(site, "/quirk/mobile/", phone)).headers.etag).toBeDefined();
    expect(await valueFor("/quirk/mobile/", { ...phone, "sec-ch-ua-mobile": "?0" })).toBe("desktop");
  });

  test("each device, and a change that one finds has the other's drawn too", async () => {
    const path = "/quirk/mobile-table/";
    await Promise.all([stored(site, path), stored(site, path, phone)]);
    await php(site, `$wpdb->query(${update});`, ++latest);
    await stored(site, path);
    const links =
      "return count(glob('/var/lib/mayfly/run/pages/' . Mayfly\\PageCache\\Generation::current() . '/*-phone'));";
    await waitFor("the phone's page", async () => (await php(site, links)) === 1);
    const first = await ask(site, path, phone);
    expect([isPlainHit(first), first.text]).toEqual([true, expect.stringContaining(`value:phone ${latest}<`)]);
  });

  test("each header that its Vary names", async () => {
    const { text } = await stored(site, "/quirk/vary/", { "x-size": "1" });
    expect((await stored(site, "/quirk/vary/", { "x-size": "2" })).text).not.toBe(text);
    expect((await ask(site, "/quirk/vary/", { "x-size": "1" })).text).toBe(text);
  });

  test("each language, so that a German visitor is redirected though the English page is stored", async () => {
    await stored(site, "/quirk/language/", { "accept-language": "en-GB" });
    await stored(site, "/quirk/language/");
    expect((await ask(site, "/quirk/language/", { "accept-language": "de-DE,de;q=0.9" })).status).toBe(302);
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
    ["/quirk/vary-cookie/", "vary"],
    ["/quirk/brief/", "short-lived"],
    ["/quirk/variable/", "odd-header"],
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

  test.each(["members/a/b", "Members/", "%6dembers/a", "caf%C3%A9/"])(
    "at %s, which mayfly.yaml excludes",
    async (path) => {
      const { headers } = await expectNeverStored(`/quirk/plain/${path}`);
      expect(headers["cache-status"]).toBe("Mayfly; fwd=bypass; detail=excluded");
    },
  );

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
      const wanted = runtimeCommand("var_export(Mayfly\\Settings\\Settings::usesPageCache());");
      expect((await site.exec(wanted, { env })).stdout).toBe("false");
    },
  );
});

test("endless addresses take no more than 32 MB, and the popular page stays", async () => {
  const megabytes = async () => parseInt((await site.exec(["du", "-sm", "/var/lib/mayfly/run/page-store"])).stdout);
  const popular = await stored(site, "/quirk/plain/popular");
  const first = await stored(site, "/quirk/large/first");
  // Together they take more room than there is.
  for (let page = 0; page < 60; page++) {
    await waitFor("room for a page", async () => {
      await ask(site, "/quirk/plain/popular");
      return isPlainHit(await ask(site, `/quirk/large/${page}`));
    });
  }
  expect(await megabytes()).toBeLessThan(36);
  expect((await ask(site, "/quirk/plain/popular")).text).toBe(popular.text);
  expect((await ask(site, "/quirk/large/first")).text === first.text).toBe(false);
});
