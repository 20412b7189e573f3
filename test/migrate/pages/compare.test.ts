import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, test } from "vitest";
import { silentReport } from "../../../host/report.ts";
import { comparePages } from "../../../migrate/pages/compare.ts";
import { mayfly } from "../../support/cli.ts";
import { freePort } from "../../support/ports.ts";

/** A body, or where to redirect. `{site}` is the server's own address. */
type Pages = Record<string, string | { to: string } | (() => string)>;

async function serve(pages: Pages) {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url!);
    const page = pages[request.url!];
    if (page === undefined)
      return response.writeHead(404, { "content-type": "text/html" }).end(`Not at ${asked.length}`);
    if (typeof page === "object") return response.writeHead(301, { location: page.to.replace("{site}", url) }).end();
    const body = Buffer.from((typeof page === "string" ? page : page()).replaceAll("{site}", url));
    response.writeHead(200, { "content-type": "text/html; charset=UTF-8", "content-length": body.length }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, asked, [Symbol.dispose]: () => server.close().closeAllConnections() };
}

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

test("a limit is kept to, and what it left out is counted", async () => {
  using old = await serve(site);
  using now = await serve(site);
  expect(await comparePages({ old: old.url, new: now.url }, 2, silentReport)).toMatchObject({ pages: 2, unvisited: 4 });
});

test("a comparison that could prove nothing is refused", async () => {
  using real = await serve(site);
  using moved = await serve({ "/": { to: `${real.url}/` } });
  const compare = (old: string, now: string) => comparePages({ old, new: now }, 10, silentReport);
  await expect(compare(real.url, real.url)).rejects.toThrow(/compared with itself/);
  await expect(compare(moved.url, real.url)).rejects.toThrow(/The old site, .* redirects to/);
  await expect(compare(real.url, `http://127.0.0.1:${await freePort()}`)).rejects.toThrow(/new site.*ECONNREFUSED/);
});
