import { afterAll, beforeAll, expect, test } from "vitest";
import { type Minio, startMinio } from "../support/minio.ts";
import { waitFor } from "../support/wait.ts";
import { entries, write } from "./support/clients.ts";
import { noBackgroundSync, reaches, siteWorld } from "./support/world.ts";

let minio: Minio;
beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio.stop());

test("wp and cron have synced when they end", async () => {
  await using world = await siteWorld(minio);
  const mounts = [world.sabotage(...noBackgroundSync)];
  const first = await world.start({ mounts });
  const late = "add_action('shutdown', fn () => add_option('ledger-late', 1)); add_option('ledger-wp', 1);";
  await first.wp("eval", `wp_schedule_single_event(time(), 'ledger_cron'); ${late}`);
  await first.kill();

  const WORDPRESS_CONFIG_EXTRA = `require_once ABSPATH . 'wp-includes/plugin.php';
    add_action('ledger_cron', fn () => add_option('ledger-cron', 1));`;
  const second = await world.start({ mounts, env: { MAYFLY_CRON: "true", WORDPRESS_CONFIG_EXTRA } });
  await waitFor("cron to write", async () => (await entries(second)).includes("cron"));
  await waitFor(
    "cron to end",
    async () => (await second.exec(["sh", "-c", "grep -qs 'entry/cro[n]' /proc/*/cmdline"])).failed,
  );
  await second.kill();
  expect((await entries(await world.start())).sort()).toEqual(["cron", "late", "wp"]);
});

test("what a plugin writes while a new image is being checked is not kept", async () => {
  await using world = await siteWorld(minio);
  const WORDPRESS_CONFIG_EXTRA = `require_once ABSPATH . 'wp-includes/plugin.php';
    add_action('init', fn () => add_option('ledger-' . PHP_SAPI, 1) && error_log('wrote in ' . PHP_SAPI));`;
  const site = await world.start({ env: { WORDPRESS_CONFIG_EXTRA } });
  await site.waitForLog(/wrote in cli/);
  expect(await entries(site)).toEqual([]);
});

test("wp fails, and says why, in a container that has been replaced", async () => {
  await using world = await siteWorld(minio);
  const old = await world.start({ env: { MAYFLY_POLL_SECONDS: "600" } });
  const next = await world.start();
  // The first learns of it from the record, and the second from the supervisor.
  for (const id of ["first", "second"]) {
    expect(await old.exec(["wp", "option", "add", `ledger-${id}`, "1"])).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("Error: The changes were not saved."),
    });
    await reaches(old, "superseded");
  }
  expect(await entries(next)).toEqual([]);
});

test("wp and other scripts that root runs leave nothing that stops the site from saving", async () => {
  await using world = await siteWorld(minio);
  const site = await world.start();
  const script = "require 'wp-load.php'; add_option('ledger-script', 1);";
  for (const command of [
    ["sh", "-c", 'env $(php /opt/mayfly/entry/php-environment.php) php -r "$0"', script],
    ["wp", "option", "add", "ledger-wp", "1", "--allow-root"],
  ]) {
    expect(await site.exec(command, { user: "0" })).toMatchObject({ exitCode: 0 });
  }
  expect((await site.exec(["find", "/var/lib/mayfly", "-mindepth", "1", "-user", "0"])).stdout).toBe("");
  const { id, status } = await write(site);
  expect([status, (await entries(site)).sort()]).toEqual([200, [id, "script", "wp"].sort()]);
});

test("a one-off container works on a copy, writes nothing to the bucket, and displaces nobody", async () => {
  await using world = await siteWorld(minio);
  const site = await world.start();
  const { id } = await write(site);
  const methods = new Set<string>();
  const env = await world.behind(({ method }) => void methods.add(method));
  const script = `add_option('ledger-copy', 1); echo 'found ', strlen(get_option('ledger-${id}')); exit(3);`;
  const { code, log } = await world.refusal({ env, command: ["wp", "eval", script] });
  expect(log).toMatch(/This is a copy[^]*found 100/);
  expect([code, [...methods]]).toEqual([3, ["GET"]]);
  expect(await entries(site)).toEqual([id]);
  expect((await write(site)).status).toBe(200);
});
