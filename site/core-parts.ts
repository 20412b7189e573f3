import { existsSync } from "node:fs";
import path from "node:path";
import { UserError } from "../host/errors.ts";
import { type Architecture, architectures, driverSlug, testedVersions } from "./catalog.ts";
import { versionOf } from "./headers.ts";
import { parseReference } from "./reference.ts";
import { atLine, fetchLocked, fetchReference, type Part, type FetchContext } from "./fetch-part.ts";
import { releaseName } from "./versions.ts";

export interface CoreParts {
  wordpress: Part & { version: string };
  driver: Part & { version: string };
  wpCli: Part;
  litestream: Part;
}

/** What every image has. */
export async function fetchCore(fetchContext: FetchContext, architecture: Architecture): Promise<CoreParts> {
  const { site, catalog } = fetchContext;
  return {
    wordpress: await atLine(site.place("wordpress"), () => fetchWordPress(fetchContext)),
    driver: await atLine(site.place("sqlite-driver"), () => fetchDriver(fetchContext)),
    wpCli: await fetchLocked(fetchContext, "wp-cli", testedVersions.wpCli, catalog.wpCli()),
    litestream: await fetchLitestream(fetchContext, architecture),
  };
}

async function fetchWordPress(fetchContext: FetchContext): Promise<CoreParts["wordpress"]> {
  const { site, catalog, lock } = fetchContext;
  const asked = site.wordpress && releaseName(site.wordpress);
  const version = asked ?? lock.versionOf("wordpress") ?? (await catalog.newest("core", "wordpress"));
  return { ...(await fetchLocked(fetchContext, "wordpress", version, catalog.wordpress(version))), version };
}

async function fetchDriver(fetchContext: FetchContext): Promise<CoreParts["driver"]> {
  const wanted = fetchContext.site["sqlite-driver"] ?? testedVersions.driver;
  const reference = /[/\\]/.test(wanted) ? parseReference(wanted) : undefined;
  const part = await fetchReference(
    fetchContext,
    "plugin",
    reference ?? { kind: "wordpress.org", slug: driverSlug, version: wanted },
  );
  const version = existsSync(path.join(part.path, "db.copy")) && versionOf("plugin", part.path);
  if (!version)
    throw new UserError(`${part.name} is not the SQLite driver.`, `name a copy of the ${driverSlug} plugin.`);
  if (version !== testedVersions.driver) {
    fetchContext.report.warn(
      `This build has version ${version} of the SQLite driver, and Mayfly's SQL rules know only ${testedVersions.driver}. ` +
        "The SQLite driver will translate the site's SQL alone, and some queries then give wrong results with no error. " +
        "Remove sqlite-driver from mayfly.yaml to use the tested version.",
    );
  }
  return { ...part, version };
}

/** Both architectures are pinned, so that the lock is the same whichever machine builds. */
async function fetchLitestream(fetchContext: FetchContext, architecture: Architecture): Promise<Part> {
  const { catalog, lock } = fetchContext;
  for (const each of architectures) {
    await lock.pin(`litestream/${each}`, testedVersions.litestream, catalog.sources, catalog.litestream("linux", each));
  }
  return fetchLocked(
    fetchContext,
    `litestream/${architecture}`,
    testedVersions.litestream,
    catalog.litestream("linux", architecture),
  );
}
