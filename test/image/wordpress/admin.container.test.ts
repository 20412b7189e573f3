import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { logIn, startBrowser } from "../../support/browser.ts";
import { type Minio, startMinio } from "../../support/minio.ts";
import { admin, installEnv, type Site, startSite } from "../../support/site.ts";
import { php, probe, tunedImage } from "./support.ts";

const friendly = "To have one added, updated or removed, ask Sam <sam@example.org>.";
let minio: Minio;
let site: Site;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  minio = await startMinio();
  const env = { ...(await minio.stores()).env, ...installEnv, SMTP_URL: "smtp://127.0.0.1" };
  site = await startSite({ image: await tunedImage(), env, mounts: [probe] });
  browser = await startBrowser();
  page = await browser.newPage();
  await logIn(page, site.url, admin);
});

afterAll(async () => {
  await browser?.close();
  await site?.remove();
  await minio?.stop();
});

const adminPage = async (name: string) => (await page.request.get(`${site.url}/wp-admin/${name}`)).text();

test("the checks that WP-CLI's lists make for updates send no request", async () => {
  const code = `$sent = [];
    add_filter('pre_http_request', function ($answer, $request, $url) use (&$sent) {
      $sent[] = [basename(dirname($url, 2)), $answer === false];
      return $answer ?: new WP_Error('unanswered');
    }, PHP_INT_MAX, 3);
    wp_update_themes();
    wp_update_plugins();
    return $sent;`;
  expect(await php(site, code)).toEqual([
    ["themes", false],
    ["plugins", false],
  ]);
});

test("no page nags of updates, even those that the database remembers", async () => {
  await php(
    site,
    `$offer = ['response' => 'upgrade', 'current' => '99.0', 'version' => '99.0', 'locale' => 'en_US'];
    $checked = ['last_checked' => time(), 'version_checked' => $wp_version];
    set_site_transient('update_core', (object) ($checked + ['updates' => [(object) $offer]]));
    $plugins = ['greeting/greeting.php' => (object) ['slug' => 'greeting', 'new_version' => '99.0']];
    set_site_transient('update_plugins', (object) ($checked + ['response' => $plugins]));`,
  );
  for (const name of ["index.php", "plugins.php", "themes.php"]) {
    const html = await adminPage(name);
    expect(html, name).toContain("adminmenu");
    expect(html, name).not.toMatch(/WordPress 99|new version of Greeting|update-nag|href=["'][^"']*update-core\.php/);
    expect(html, name).not.toMatch(/href=["'][^"']*(plugin|theme)-(install|editor)\.php/);
  }
});

test.each([
  "plugin-install.php",
  "theme-install.php",
  "plugin-editor.php",
  "theme-editor.php",
  "update-core.php",
  "update.php?action=upload-plugin",
  "plugins.php?action=delete-selected&checked[]=greeting/greeting.php",
])("%s says whom to ask", async (name) => {
  const response = await page.goto(`${site.url}/wp-admin/${name}`);
  expect(response?.status()).toBe(403);
  expect(await page.innerText("body")).toContain(friendly);
});

test("an install by Ajax or the REST API gets the same answer", async () => {
  const ajax = `${site.url}/wp-admin/admin-ajax.php`;
  const byAjax = await page.request.post(ajax, { form: { action: "install-plugin", slug: "akismet" } });
  expect(await byAjax.json()).toMatchObject({ success: false, data: { message: expect.stringContaining(friendly) } });
  const headers = { "x-wp-nonce": await (await page.request.get(`${ajax}?action=rest-nonce`)).text() };
  const byRest = await page.request.post(`${site.url}/wp-json/wp/v2/plugins`, { headers, data: { slug: "akismet" } });
  expect(await byRest.json()).toMatchObject({ message: expect.stringContaining(friendly) });
});

test("a baked plugin can be activated", async () => {
  await page.goto(`${site.url}/wp-admin/plugins.php`);
  expect(await page.innerText(".notice-info")).toContain(friendly);
  await page.click("#activate-greeting");
  await page.waitForSelector("#deactivate-greeting");
  expect(await (await site.fetch("/")).text()).toContain("Hello from a plugin");
});

test("Site Health raises no alarm, and shows the last sync", async () => {
  await page.goto(`${site.url}/wp-admin/site-health.php`);
  await page.waitForSelector(".site-health-progress-wrapper:not(.loading)", { timeout: 120_000 });
  const titles = (status: string) => page.locator(`#health-check-site-status-${status} .title`).allTextContents();
  expect([...(await titles("critical")), ...(await titles("recommended"))]).toEqual([
    // True of the packages source.
    "WordPress needs a security update",
    // True, and the test's own doing.
    "HTTP requests are partially blocked",
  ]);
  expect(await titles("good")).toEqual(
    expect.arrayContaining([
      "Your changes are safely stored",
      "Your site can perform loopback requests",
      "The Authorization header is working as expected",
      "The REST API is available",
    ]),
  );
  expect(await page.textContent("#health-check-accordion-block-mayfly_sync")).toMatch(/Last sync: \d{4}-.* ago/);
  expect(await adminPage("site-health.php?tab=debug")).toMatch(/Last sync<\/t[dh]><td>\d{4}-/);
});

test.each([
  ["plugin", "install", "akismet"],
  ["plugin", "delete", "greeting"],
  ["core", "update"],
  ["language", "core", "install", "de_DE"],
  ["config", "set", "WP_DEBUG", "true"],
])("wp %s %s is refused, with what to do instead", async (...command) => {
  const { exitCode, stderr } = await site.exec(["wp", ...command]);
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/change the site's code.*\nTry: change mayfly.yaml/)]);
});

test("the site can write to none of its code, and never looks at it again", async () => {
  const { stdout, exitCode } = await site.exec(["find", "/srv/site", "/opt/mayfly", "/usr/local/bin", "-writable"]);
  expect([exitCode, stdout]).toEqual([0, ""]);
  expect(await php(site, "return opcache_get_configuration()['directives']['opcache.validate_timestamps'];")).toBe(
    false,
  );
});
