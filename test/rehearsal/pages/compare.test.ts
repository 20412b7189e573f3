import { expect, test } from "vitest";
import { silentReport } from "../../../host/report.ts";
import { comparePages } from "../../../rehearsal/pages/compare.ts";
import { checkHomes } from "../../../rehearsal/pages/homes.ts";
import { siteAt } from "../../../rehearsal/pages/site.ts";
import { comparisonLines } from "../../../rehearsal/pages/summary.ts";
import { mayfly } from "../../support/cli.ts";
import { freePort } from "../../support/ports.ts";
import { serve, type Pages } from "./serve.ts";

let visits = 0;
const site: Pages = {
  "/": `<title>Home</title><a href="/about/#team">About</a> <a href="/gone/">x</a> <a href="/was/">y</a>
    <a href="/quote/">z</a> <a href="/?add-to-cart=1">Buy</a> <a href="/wp-login.php">In</a>
    <img src="{site}/wp-content/uploads/a.jpg">`,
  "/about/": "<title>About</title><p>We are at {site}/about/ &amp; café</p><script>nonce = 1</script>",
  "/was/": { to: "{site}/about/" },
  "/quote/": () => `Quote ${visits++}`,
  "/wp-sitemap.xml": "<sitemapindex><sitemap><loc>{site}/posts.xml</loc></sitemap></sitemapindex>",
  "/posts.xml": "<urlset><url><loc>{site}/unlinked/</loc></url></urlset>",
  "/unlinked/": "<title>Unlinked</title>",
  "/wp-content/uploads/a.jpg": "picture",
};

async function compare(before: Pages, after: Pages, limit = 20) {
  using old = await serve(before);
  using now = await serve(after);
  return (await comparePages({ old: siteAt(old.url), new: siteAt(now.url) }, limit, silentReport)).comparison;
}

test("sites that differ only in address, markup and scripts are the same", async () => {
  using old = await serve(site);
  using now = await serve({
    ...site,
    "/about/":
      "<title>About</title><div>We are\n at {site}/about/ & caf<b>&eacute;</b></div><script>nonce = 2</script>",
    "/wp-content/uploads/a.jpg": { to: "/bucket/a.jpg" },
    "/bucket/a.jpg": "picture",
  });
  const { stdout, exitCode } = await mayfly(["verify", "--against", old.url], { env: { SITENAME: now.url } });
  expect(stdout).toMatch(/changes with each visit: \/quote\/\.\nCompared 6 pages and 1 file .*: no differences/);
  expect(exitCode).toBe(0);
  expect(old.asked.join()).not.toMatch(/add-to-cart|wp-login/);
});

test("each kind of difference is shown, and fails the command", async () => {
  using old = await serve(site);
  using now = await serve({
    ...site,
    "/about/": "<title>About</title><p>We are at {site}/about/ &amp; cafÃ©</p>",
    "/gone/": "Back",
    "/was/": { to: "{site}/" },
    "/unlinked/": "<title>Other</title>",
    "/wp-content/uploads/a.jpg": "pic",
  });
  const { stdout, exitCode } = await mayfly(["verify", "--against", old.url, "--url", now.url, "--json"]);
  expect(JSON.parse(`${stdout}`).differences).toMatchObject([
    { path: "/about/", what: "text", old: expect.stringMatching(/café$/), new: expect.stringMatching(/cafÃ©$/) },
    { path: "/gone/", what: "status", old: "404", new: "200" },
    { path: "/unlinked/", what: "title", old: "Unlinked", new: "Other" },
    { path: "/was/", what: "redirect" },
    { path: "/wp-content/uploads/a.jpg", what: "size", old: "7 bytes", new: "3 bytes" },
  ]);
  expect(exitCode).toBe(2);
});

test("all of a page's differences are shown, one that repeats is shown once, and a skip link is set aside", async () => {
  const form = `<form><input type="hidden" name="nonce"><input placeholder="Name"><input type="submit" value="Send"></form>`;
  const pages = (top: string, footer: string, contact: string): Pages => {
    const page = (name: string, body: string) => `${top}<h1>${name}</h1>${body}<p>End</p><p>${name}, ${footer}</p>`;
    return {
      "/": page("Home", `<a href="/a/">A</a> <a href="/contact/">Contact</a>`),
      "/a/": page("A", ""),
      "/contact/": page("Contact", contact),
    };
  };
  const result = await compare(
    pages("", "made with care", `<img><p>Write to us</p>${form}`),
    pages(`<a class="skip-link screen-reader-text" href="#main">Skip to content</a>`, "made in haste", "Write to us"),
  );
  expect(comparisonLines(result).slice(0, -1)).toEqual([
    "/contact/: text is gone",
    "  old: [picture]",
    "/contact/: text is gone",
    "  old: [field: Name] [button: Send]",
    "/, /a/, /contact/: the text differs",
    "  old: Home, made with care",
    "  new: Home, made in haste",
    expect.stringMatching(/^Set aside: 1 difference that a visitor cannot see/),
  ]);
  expect(result.unseen).toMatchObject(Array(3).fill({ old: "", new: "Skip to content" }));
});

test.each([
  ["hidden text", "<p>A</p>", `<p>A<span hidden>B</span></p><div style="color: red; display: none"><p>C</p></div>`],
  ["a screen reader's words", "<a>Read on</a>", `<a>Read<span class="screen-reader-text"> about cats</span> on</a>`],
  ["lines that are joined", "<p>One</p><p>Two</p>", "<p>One Two</p>"],
  ["a lazy loader's second picture", "<img><noscript><img></noscript>", "<img>"],
])("%s make no difference", async (_name, before, after) => {
  expect((await compare({ "/": before }, { "/": after })).differences).toEqual([]);
});

test("text that becomes hidden, or changes places, is a difference", async () => {
  const changed = async (after: string) => (await compare({ "/": "<p>A</p><p>B</p>" }, { "/": after })).differences;
  expect(await changed("<p>A</p><p hidden>B</p>")).toMatchObject([{ old: "B", new: "" }]);
  expect(await changed("<p>B</p><p>A</p>")).toHaveLength(2);
});

test("a page that changes with each visit is still checked for what it lost", async () => {
  const result = await compare({ "/": () => `<p>Visit ${visits++}</p><textarea></textarea>` }, { "/": "Visit 0" });
  expect(result).toMatchObject({ changing: ["/"], differences: [{ old: "[field]", new: "" }] });
});

test("a missing style counts only if the new pages still use it", async () => {
  const link = (name: string) => `<link rel="stylesheet" href="/${name}.css?ver=1">`;
  const before = { "/": link("minified") + link("theme"), "/minified.css": "", "/theme.css": "" };
  expect(await compare(before, { "/": link("theme") })).toMatchObject({
    differences: [{ path: "/theme.css", new: "404" }],
    unseen: [{ path: "/minified.css" }],
  });
});

test("a limit is kept to, and what it left out is counted", async () => {
  expect(await compare(site, site, 2)).toMatchObject({ pages: 2, unvisited: 4 });
});

test("a comparison that could prove nothing is refused", async () => {
  using real = await serve(site);
  using moved = await serve({ "/": { to: `${real.url}/` } });
  const check = (old: string, now: string) => checkHomes({ old: siteAt(old), new: siteAt(now) });
  await expect(check(real.url, real.url)).rejects.toThrow(/compared with itself/);
  await expect(check(moved.url, real.url)).rejects.toThrow(/The old site, .* redirects to/);
  await expect(check(real.url, `http://127.0.0.1:${await freePort()}`)).rejects.toThrow(/new site.*ECONNREFUSED/);
});
