import { packagePath } from "../../host/package.ts";
import { ledgerPlugin, type World } from "../../test/durability/support/world.ts";
import type { Site, SiteOptions } from "../../test/support/site.ts";

/** Copies a world's site to a prefix of its own, and gives a way to run it there by the plain recipe. */
export async function plainRecipe(world: World): Promise<(options?: SiteOptions) => Promise<Site>> {
  const epoch = `epochs/${(await world.record()).current?.epoch}/`;
  for (const key of await world.keys(epoch)) await world.put(key.replace(epoch, "plain/"), await world.get(key));
  const folder = packagePath("bench/plain");
  return ({ env, ...options } = {}) =>
    world.start({
      ...options,
      command: ["sh", "/plain/start.sh"],
      env: {
        REPLICA_URL: `s3://${world.env.LITESTREAM_BUCKET}/plain?endpoint=${{ ...world.env, ...env }.LITESTREAM_ENDPOINT}`,
      },
      mounts: [
        { source: folder, target: "/plain" },
        { source: `${folder}/wp-config.php`, target: "/srv/site/wp-config.php" },
        { source: `${folder}/db.php`, target: "/srv/site/wp-content/db.php" },
        { source: ledgerPlugin.source, target: "/plain-plugins/ledger.php" },
      ],
    });
}
