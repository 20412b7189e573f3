import { z } from "zod";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { firstFew } from "../../host/words.ts";
import type { PackageKind } from "../../site/catalog.ts";
import { fetchJson } from "../../site/download.ts";
import { upstreamCatalog } from "../../site/from-upstream.ts";
import { pluginChecksums } from "../../site/plugin-checksums.ts";
import { parseReference } from "../../site/reference.ts";
import { differences, localContents, printablePath } from "./contents.ts";

export type Match = { folder: string } | { reason: string };

type Sums = ReadonlyMap<string, string>;

/** Authors may change these without making a release. */
const isReadme = (name: string): boolean => /^readme\.(txt|md)$/i.test(name);

/** Compares a theme or plugin with its release on wordpress.org. A match gives the release, unpacked. */
export async function matchRelease(
  { kind, slug, version, sums }: { kind: PackageKind; slug: string; version?: string; sums: Sums },
  report: Report,
): Promise<Match> {
  if (!version || parseReference(`${slug}@${version}`)?.kind !== "wordpress.org") {
    return { reason: "its name or version is not one of wordpress.org's" };
  }
  const edited = (names: string[]): Match => ({
    reason: `it differs from wordpress.org's ${version} in ${firstFew(names.map(printablePath))}`,
  });
  try {
    const listed = kind === "plugin" ? await differencesFromChecksums(slug, version, sums, report) : [];
    if (listed.length > 0) return edited(listed);
    // Themes have no checksums, and a plugin's outlive its download or cover several. The zip is what a build gets.
    const offer = upstreamCatalog(report).package(kind, slug, version);
    const folder = await offer.open(await offer.pin());
    const release = (await localContents(folder))?.sums ?? new Map<string, string>();
    const names = differences(sums, release).filter((name) => !isReadme(name));
    return names.length > 0 ? edited(names) : { folder };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { reason: error.message.replace(/\.$/, "") };
  }
}

async function differencesFromChecksums(slug: string, version: string, sums: Sums, report: Report): Promise<string[]> {
  const files = await pluginChecksums(slug, version, "md5", report);
  if (!files) return [];
  const release = [...files].map(([file, md5s]) => {
    const name = Buffer.from(file).toString("latin1");
    return [name, md5s.find((sum) => sum === sums.get(name)) ?? "another"] as const;
  });
  return differences(sums, new Map(release)).filter((name) => !isReadme(name));
}

/** The MD5 of each file of a WordPress release, if wordpress.org can be asked. */
export async function coreChecksums(version: string, report: Report): Promise<Record<string, string> | undefined> {
  const url = `https://api.wordpress.org/core/checksums/1.0/?version=${encodeURIComponent(version)}&locale=en_US`;
  const shape = z.object({ checksums: z.record(z.string(), z.string()) });
  return (await fetchJson({ url, report }, shape).catch(() => undefined))?.checksums;
}
