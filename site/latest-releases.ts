// What a source says of the newest releases. Only wordpress.org knows what is closed.
import { z } from "zod";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import type { Catalog, PackageKind } from "./catalog.ts";
import { fetchJson } from "./download.ts";
import { infoUrl } from "./from-upstream.ts";
import { coreStatuses, releaseThatFixes } from "./known-holes.ts";
import { compareVersions, releaseName, versionPattern } from "./versions.ts";

export type LatestRelease =
  | { state: "open"; version: string; requires?: string; requiresPhp?: string }
  | { state: "closed" | "unknown"; why: string };

// The API gives false for what an author left out.
const optionalText = z.string().min(1).optional().catch(undefined);
const packageInfo = z.union([
  z.object({ error: z.string(), closed_date: optionalText, reason_text: optionalText }),
  z.object({ version: z.string().regex(versionPattern), requires: optionalText, requires_php: optionalText }),
]);

export async function latestRelease(
  catalog: Catalog,
  kind: PackageKind,
  slug: string,
  report: Report,
): Promise<LatestRelease> {
  if (catalog.sources === "packages") return latestInPackages(catalog, kind, slug);
  const info = await fetchJson({ url: infoUrl(kind, slug), report, reads404: true }, packageInfo);
  if ("version" in info)
    return { state: "open", version: info.version, requires: info.requires, requiresPhp: info.requires_php };
  // A closed theme is simply not found.
  if (info.error !== "closed") return { state: "closed", why: "not on wordpress.org" };
  const [when, reason] = [
    info.closed_date ? ` on ${info.closed_date}` : "",
    info.reason_text ? `: ${info.reason_text}` : "",
  ];
  return { state: "closed", why: `closed${when}${reason}` };
}

export async function isInsecure(catalog: Catalog, wordpress: string, report: Report): Promise<boolean> {
  if (catalog.sources === "packages") return releaseThatFixes(wordpress) !== undefined;
  return (await coreStatuses(report))[releaseName(wordpress)] === "insecure";
}

/** The releases of WordPress, on every branch, that the source does not call insecure. The oldest is first. */
export async function secureReleases(catalog: Catalog, report: Report): Promise<string[]> {
  if (catalog.sources === "packages") return [await catalog.newest("core", "wordpress")];
  return Object.entries(await coreStatuses(report))
    .filter(([version, status]) => /^\d+(\.\d+){1,2}$/.test(version) && status !== "insecure")
    .map(([version]) => version)
    .sort(compareVersions);
}

async function latestInPackages(catalog: Catalog, kind: PackageKind, slug: string): Promise<LatestRelease> {
  try {
    return { state: "open", version: await catalog.newest(kind, slug) };
  } catch (error) {
    if (error instanceof UserError) return { state: "unknown", why: "not in the packages source" };
    throw error;
  }
}
