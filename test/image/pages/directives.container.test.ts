// A trial, whose own Apache directives treat some visitors differently.
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { packagePath } from "../../../host/package.ts";
import { type Site, startSite } from "../../support/site.ts";
import { ask, php, probe } from "../wordpress/support.ts";
import { clearOfTheHour, isHit, quirks, stored } from "./support.ts";

const directives = { source: packagePath("test/image/pages/directives.conf"), target: "/opt/mayfly/site/apache.conf" };
let site: Site;

beforeAll(async () => {
  const env = { MAYFLY_TRIAL: "true", MAYFLY_CRON: "false", MAYFLY_TRUSTED_PROXIES: "127.0.0.1" };
  site = await startSite({ mounts: [probe, quirks, directives], env });
});
beforeEach(clearOfTheHour);
afterAll(() => site?.remove());

test("whoever the site keeps from WordPress is kept from its stored pages", async () => {
  const { text } = await stored(site, "/quirk/plain/");
  for (const address of ["203.0.113.1", "203.0.113.2"]) {
    const answer = await ask(site, "/quirk/plain/", { "x-forwarded-for": address });
    expect([answer.status, answer.text === text], address).toEqual([403, false]);
  }
  expect(isHit(await ask(site, "/quirk/plain/", { "x-forwarded-for": "203.0.113.3" }))).toBe(true);
  expect((await ask(site, "/quirk/plain/", { "user-agent": "Elsewhere" })).text).toContain("General Public License");
});

test("a Require outside any section holds for files too", async () => {
  expect((await ask(site, "/license.txt", { "x-forwarded-for": "203.0.113.1" })).status).toBe(403);
});

test("the site's directives add and remove a stored page's headers", async () => {
  const { headers } = await stored(site, "/quirk/headers/");
  expect([headers["x-script"], headers["x-own"]]).toEqual(["yes", undefined]);
});

test("where nothing is replicated, a write that goes round wpdb still empties the cache", async () => {
  await stored(site, "/");
  await php(site, `$wpdb->get_driver()->get_sqlite_pdo()->exec("UPDATE wp_posts SET post_title = 'Retitled'");`);
  expect((await ask(site, "/")).text).toContain("Retitled");
});
