import { existsSync } from "node:fs";
import path from "node:path";
import { UserError } from "../host/errors.ts";
import { type Architecture, architectures, driverSlug, tested } from "./catalog.ts";
import { versionOf } from "./headers.ts";
import { parseReference } from "./reference.ts";
import { atLine, fetchLocked, fetchReference, type Part, type Supply } from "./supply.ts";
import { releaseName } from "./versions.ts";

export interface CoreParts {
  wordpress: Part & { version: string };
  driver: Part & { version: string };
  wpCli: Part;
  litestream: Part;
}

/** What every image has. */
export async function fetchCore(supply: Supply, architecture: Architecture): Promise<CoreParts> {
  const { site, catalog } = supply;
  return {
    wordpress: await atLine(site.place("wordpress"), () => fetchWordPress(supply)),
    driver: await atLine(site.place("sqlite-driver"), () => fetchDriver(supply)),
    wpCli: await fetchLocked(supply, "wp-cli", tested.wpCli, catalog.wpCli()),
    litestream: await fetchLitestream(supply, architecture),
  };
}

async function fetchWordPress(supply: Supply): Promise<CoreParts["wordpress"]> {
  const { site, catalog, lock } = supply;
  const asked = site.wordpress && releaseName(site.wordpress);
  const version = asked ?? lock.versionOf("wordpress") ?? (await catalog.newest("core", "wordpress"));
  return { ...(await fetchLocked(supply, "wordpress", version, catalog.wordpress(version))), version };
}

async function fetchDriver(supply: Supply): Promise<CoreParts["driver"]> {
  const wanted = supply.site["sqlite-driver"] ?? tested.driver;
  const reference = /[/\\]/.test(wanted) ? parseReference(wanted) : undefined;
  const part = await fetchReference(
    supply,
    "plugin",
    reference ?? { kind: "wordpress.org", slug: driverSlug, version: wanted },
  );
  const version = existsSync(path.join(part.path, "db.copy")) && versionOf("plugin", part.path);
  if (!version)
    throw new UserError(`${part.name} is not the SQLite driver.`, `name a copy of the ${driverSlug} plugin.`);
  if (version !== tested.driver) {
    supply.report.warn(
      `This build has version ${version} of the SQLite driver, and Mayfly's fixes know only ${tested.driver}. ` +
        "ALTER TABLE may delete the rows of related tables, and text that looks like a date may be rewritten. " +
        "Remove sqlite-driver from mayfly.yaml to use the tested version.",
    );
  }
  return { ...part, version };
}

/** Both architectures are pinned, so that the lock is the same whichever machine builds. */
async function fetchLitestream(supply: Supply, architecture: Architecture): Promise<Part> {
  const { catalog, lock } = supply;
  for (const each of architectures) {
    await lock.pin(`litestream/${each}`, tested.litestream, catalog.sources, () =>
      catalog.litestream("linux", each).pin(),
    );
  }
  return fetchLocked(
    supply,
    `litestream/${architecture}`,
    tested.litestream,
    catalog.litestream("linux", architecture),
  );
}
