import { afterAll, beforeAll, expect, test } from "vitest";
import { checkPages } from "../../operate/doctor-pages.ts";
import { siteStatus } from "../../operate/status.ts";
import { storeFromEnv } from "../../replica/store.ts";
import { type Minio, startMinio } from "../support/minio.ts";
import { freePort } from "../support/ports.ts";
import { siteWorld } from "./support/world.ts";

let minio: Minio;
beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio.stop());

/** Settings under which WordPress loads, but its front page is fatal until an option is set. Each drawing is logged. */
const fragile = (release: string) => ({
  MAYFLY_CONSTANT_RELEASE: release,
  MAYFLY_CONSTANT_API_KEY: "a-secret-key",
  WORDPRESS_CONFIG_EXTRA: `require_once '/srv/site/wp-includes/plugin.php';
  add_action('template_redirect', function () {
    error_log('drawn by ' . PHP_SAPI);
    if (!get_option('repaired')) throw new Error('No gallery for ' . API_KEY);
  });`,
});

test("an image whose front page fails is refused though no container is running, unless that is allowed", async () => {
  await using world = await siteWorld(minio);
  const before = await world.record();
  expect(await world.refusal({ env: fragile("1") })).toMatchObject({
    code: 1,
    log: expect.stringMatching(/Error: The front page fails in this image: .*No gallery.*\nTry: .*the last image/),
  });
  expect(await world.record()).toEqual(before);

  await world.start({ env: { ...fragile("1"), MAYFLY_ALLOW_BROKEN: "true" } });
  expect((await world.record()).current).toMatchObject({ fault: expect.stringContaining("No gallery") });
});

test("a site that was already broken is served and said to be so, until it is repaired", async () => {
  await using world = await siteWorld(minio);
  // As `migrate` and `restore` leave it: no image has drawn this database.
  const record = await world.record();
  await world.put("site.json", JSON.stringify({ ...record, current: { ...record.current, fingerprint: undefined } }));
  const port = await freePort();
  const start = (release: string) =>
    world.start({ port, env: { ...fragile(release), SITENAME: `http://localhost:${port}` } });

  await (await start("1")).stop();
  const broken = await start("2");
  const doctor = () => checkPages(broken.url, storeFromEnv(world.env, "LITESTREAM"));
  expect(await broken.logs()).toMatch(/warn.*The front page fails: .*No gallery/);
  expect(JSON.stringify(await world.record())).not.toContain("a-secret-key");
  expect((await siteStatus(world.env)).faults).toMatchObject([{ problem: expect.stringContaining("No gallery") }]);
  expect(await doctor()).toMatchObject([
    { name: "Front page", result: "problem", detail: expect.stringMatching(/HTTP 500.*No gallery/s) },
    { name: "Login page", result: "ok" },
  ]);

  await broken.wp("option", "add", "repaired", "1");
  expect(await doctor()).toMatchObject([{ result: "ok" }, { result: "ok" }]);
  await broken.stop();
  const repaired = await start("2");
  expect(await repaired.logs()).toContain("drawn by cli");
  expect((await siteStatus(world.env)).faults).toEqual([]);
  expect(JSON.stringify((await world.record()).history)).not.toContain("No gallery");

  await repaired.stop();
  expect(await (await start("2")).logs()).not.toContain("drawn by cli");
});
