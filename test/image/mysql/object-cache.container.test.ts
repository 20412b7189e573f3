import { expect, test } from "vitest";
import { mayfly } from "../../support/cli.ts";
import { startMinio } from "../../support/minio.ts";
import { installEnv, type Site, startSite } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { ask, php, probe } from "../wordpress/support.ts";
import { dropIn, startRedis } from "./support.ts";

test("on SQLite, Redis holds nothing stale after a restore, and a displaced container cannot poison it", async () => {
  await using minio = await startMinio();
  await using redis = await startRedis();
  const stores = await minio.stores();
  const env = { ...stores.env, ...redis.env, SITENAME: "http://localhost", MAYFLY_POLL_SECONDS: "1" };
  const start = () =>
    startSite({ env: { ...env, ...installEnv, MAYFLY_CONSTANT_WP_REDIS_PREFIX: "own:" }, mounts: [probe, dropIn] });
  const title = async (site: Site) => /<title>(.*?)</.exec((await ask(site, "/")).text)?.[1];

  await using first = await start();
  await php(first, "update_option('blogname', 'Before');");
  expect(await php(first, "return [wp_using_ext_object_cache(), WP_REDIS_PREFIX];")).toEqual([
    true,
    expect.stringMatching(/^own:\w+:$/),
  ]);
  // Restore points are told apart by whole seconds.
  const moment = Math.ceil(Date.now() / 1000 + 1) * 1000;
  await waitFor("a later second", () => Date.now() > moment + 1000);

  await using second = await start();
  await php(second, "update_option('blogname', 'After'); wp_cache_flush();");
  // The displaced container is the first to fill the empty cache.
  expect(await title(first)).toBe("Before");
  expect(await title(second)).toBe("After");
  await first.remove();

  const restore = await mayfly(["restore", "--at", new Date(moment).toISOString(), "--force"], { env: stores.env });
  expect(restore).toMatchObject({ exitCode: 0 });
  await expect(waitFor("the earlier title", async () => (await title(second)) === "Before")).resolves.toBe(true);
});
