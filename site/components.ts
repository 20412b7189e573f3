// Mayfly's own parts, for commands that run with no site repository and so with no lock.
import { readFile, writeFile } from "node:fs/promises";
import { cached } from "../host/cache.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { type Catalog, driverSlug, hostArchitecture, type Artifact, type Pin, testedVersions } from "./catalog.ts";
import { packagesCatalog } from "./from-packages.ts";
import type { Sources } from "./sources.ts";

export async function catalogOf(sources: Sources, report: Report): Promise<Catalog> {
  if (sources === "packages") return packagesCatalog(report);
  return (await import("./from-upstream.ts")).upstreamCatalog(report);
}

/** The sqlite-database-integration plugin. */
export async function driverFolder(sources: Sources, report: Report): Promise<string> {
  const catalog = await catalogOf(sources, report);
  return open(sources, `driver-${testedVersions.driver}`, catalog.package("plugin", driverSlug, testedVersions.driver));
}

/** WordPress as it is released, with its themes. */
export async function wordpressFolder(sources: Sources, report: Report): Promise<string> {
  const catalog = await catalogOf(sources, report);
  return open(sources, `wordpress-${testedVersions.wordpress}`, catalog.wordpress(testedVersions.wordpress));
}

/** A Litestream binary that runs on this machine. */
export async function hostLitestream(sources: Sources, report: Report): Promise<string> {
  const { platform, arch } = process;
  if ((platform !== "linux" && platform !== "darwin") || (arch !== "x64" && arch !== "arm64")) {
    throw new UserError(
      `Mayfly has no Litestream for ${platform} on ${arch}.`,
      "run this on Linux (WSL will do) or macOS, on amd64 or arm64.",
    );
  }
  const artifact = (await catalogOf(sources, report)).litestream(platform, hostArchitecture());
  return open(sources, `litestream-${testedVersions.litestream}-${platform}-${arch}`, artifact);
}

/** The cache stands in for the lock, so that the publisher is asked only once. */
async function open(sources: Sources, name: string, artifact: Artifact): Promise<string> {
  if (sources === "packages") return artifact.open(await artifact.pin());
  const file = await cached(`pins/${name}.json`, async (draft) => {
    const pin = await artifact.pin();
    await writeFile(draft, JSON.stringify((await artifact.complete?.(pin)) ?? pin));
  });
  return artifact.open(JSON.parse(await readFile(file, "utf8")) as Pin);
}
