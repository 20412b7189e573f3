// A developer's container: on a network of its own, with its port published as another.
import { chmodSync, utimesSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { ownLabel, testEngine } from "../../support/engine.ts";
import { freePort } from "../../support/ports.ts";
import { noCallingOut, testImage } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { ask, php, probe } from "./support.ts";

const code = temporaryFolder();
const site = { port: 0, id: "" };

beforeAll(async () => {
  chmodSync(code.path, 0o755);
  site.port = await freePort();
  const env = {
    SITENAME: `http://localhost:${site.port}`,
    WORDPRESS_CONFIG_EXTRA: noCallingOut,
    ...{ MAYFLY_TRIAL: "true", MAYFLY_DEV: "true", MAYFLY_NOINDEX: "true" },
  };
  const { stdout } = await (
    await testEngine()
  ).run([
    ...["run", "--detach", "--label", `${ownLabel.name}=${ownLabel.value}`, "-p", `127.0.0.1:${site.port}:8080`],
    ...["-v", `${probe.source}:${probe.target}:ro`, "-v", `${code.path}:/srv/site/code:ro`],
    ...Object.entries(env).flatMap(([name, value]) => ["-e", `${name}=${value}`]),
    await testImage(),
  ]);
  site.id = String(stdout);
  await waitFor("the site", async () => (await ask(site, "/_mayfly/ready", { host: "localhost" })).status === 200, 120);
});

afterAll(async () => {
  const engine = await testEngine();
  await engine.run(["kill", site.id]);
  await engine.run(["rm", "--force", "--volumes", site.id]);
  code[Symbol.dispose]();
});

test("WordPress's own tests of loopback requests pass", async () => {
  const health = `require_once ABSPATH . 'wp-admin/includes/admin.php';
    return [WP_Site_Health::get_instance()->can_perform_loopback()->status, @fsockopen('127.0.0.1', $given)];`;
  expect(await php(site, health, site.port)).toEqual(["good", false]);
});

test("a site with no proxy believes nobody's word for their address", async () => {
  const address = await php(site, "return $_SERVER['REMOTE_ADDR'];", null, { "x-forwarded-for": "203.0.113.9" });
  expect(address).toMatch(/^(10|127|172|192)\./);
});

test("MAYFLY_NOINDEX marks pages, files and errors", async () => {
  for (const page of ["/", "/license.txt", "/.env"]) {
    expect((await ask(site, page)).headers["x-robots-tag"]).toBe("noindex, nofollow");
  }
});

test("with MAYFLY_DEV an edit shows at once, and browsers keep no file", async () => {
  const file = path.join(code.path, "edited.php");
  for (const version of [1, 2]) {
    writeFileSync(file, `<?php echo ${version}, ' ', (int) opcache_is_script_cached(__FILE__);`, { mode: 0o644 });
    // The opcode cache leaves out a file that is under two seconds old.
    utimesSync(file, version, version);
    expect((await ask(site, "/code/edited.php")).text).toBe(`${version} 1`);
  }
  expect((await ask(site, "/wp-includes/js/jquery/jquery.js?ver=1")).headers["cache-control"]).toBe("no-cache");
});
