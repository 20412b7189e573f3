import { readFileSync } from "node:fs";
import { z } from "zod";
import { UserError } from "../host/errors.ts";
import { packagePath } from "../host/package.ts";
import { type Report, silentReport } from "../host/report.ts";
import { fetchJson } from "./download.ts";
import { api } from "./from-upstream.ts";
import type { Sources } from "./sources.ts";
import { compareVersions, releaseName } from "./versions.ts";

/** The file explains its fields. The container reads it too. */
export const security = JSON.parse(readFileSync(packagePath("runtime/security.json"), "utf8")) as {
  fixedIn: readonly [string, ...string[]];
  staleBaseDays: number;
};

/** The nearest release that closes this WordPress's holes, if Mayfly's own table knows of any. */
export function releaseThatFixes(wordpress: string): string | undefined {
  const branchOf = (version: string) => /^\d+\.\d+/.exec(version)?.[0];
  const fix = security.fixedIn.find((version) => branchOf(version) === branchOf(wordpress)) ?? security.fixedIn[0];
  return compareVersions(wordpress, fix) < 0 ? fix : undefined;
}

/** A sentence on this WordPress's known holes, if it has any. The table ages, so wordpress.org is asked if it answers. */
export async function knownHoles(wordpress: string, sources: Sources): Promise<string | undefined> {
  const fix = releaseThatFixes(wordpress);
  if (fix) return `WordPress ${wordpress} has known security holes. It needs ${fix} or later.`;
  if (sources === "packages") return undefined;
  try {
    const statuses = await coreStatuses(silentReport, 3000);
    if (statuses[releaseName(wordpress)] !== "insecure") return undefined;
    return `WordPress ${wordpress} has known security holes, says wordpress.org.`;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** What wordpress.org says of each release of WordPress: `latest`, `outdated` or `insecure`. */
export function coreStatuses(report: Report, timeoutMs?: number): Promise<Record<string, string>> {
  const url = `${api}/core/stable-check/1.0/`;
  return fetchJson({ url, report, timeoutMs }, z.record(z.string(), z.string()));
}

export function adviceOnHoles(sources: Sources): string {
  return sources === "packages"
    ? "run mayfly update wordpress, and deploy, both with --sources upstream: the packages source has no later one."
    : "run mayfly update wordpress, and deploy.";
}
