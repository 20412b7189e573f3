import pMap from "p-map";
import { driverSlug, testedVersions, type PackageKind } from "./catalog.ts";
import type { Site } from "./config.ts";
import { publicUrl } from "./download.ts";
import { isInsecure, latestRelease } from "./latest-releases.ts";
import { parseReference } from "./reference.ts";
import type { FetchContext } from "./fetch-part.ts";
import { compareVersions, phpOf } from "./versions.ts";

export const codeKeys = ["themes", "plugins", "mu-plugins"] as const;

/** How one part of a site stands against its newest release. */
export interface VersionStatus {
  readonly kind: "core" | PackageKind | "runtime";
  readonly name: string;
  /** Null for a part that neither mayfly.yaml nor the lock has a version of. */
  readonly version: string | null;
  readonly newest: string | null;
  /** `held` has a newer release that this site cannot run. */
  readonly state: "current" | "outdated" | "held" | "insecure" | "closed" | "unchecked";
  readonly note: string | null;
}

export async function findOutdated(fetchContext: FetchContext): Promise<VersionStatus[]> {
  const core = await coreStatus(fetchContext);
  const listed = codeKeys.flatMap((key) => fetchContext.site[key].map((item) => ({ key, from: sourceOf(item) })));
  const wordpress = (isBehind(core) ? core.newest : core.version) ?? core.newest ?? "";
  const code = await pMap(listed, ({ key, from }) => codeStatus(fetchContext, kindOf(key), from, wordpress), {
    concurrency: 4,
  });
  return [core, ...code, ...runtimeStatuses(fetchContext)];
}

/** Whether there is a newer release than the site has. */
export function isBehind({ version, newest }: Pick<VersionStatus, "version" | "newest">): boolean {
  return version !== null && newest !== null && compareVersions(newest, version) > 0;
}

export function sourceOf(item: Site["plugins"][number]): string {
  return typeof item === "string" ? item : item.from;
}

export function kindOf(key: (typeof codeKeys)[number]): PackageKind {
  return key === "themes" ? "theme" : "plugin";
}

async function coreStatus({ site, lock, catalog, report }: FetchContext): Promise<VersionStatus> {
  const version = site.wordpress ?? lock.versionOf("wordpress") ?? null;
  const standing = compared("core", "wordpress", version, await catalog.newest("core", "wordpress"));
  if (version === null || !(await isInsecure(catalog, version, report))) return standing;
  return { ...standing, state: "insecure", note: "it has known security holes" };
}

/** `wordpress` is the version that an update leaves the site with. */
async function codeStatus(
  fetchContext: FetchContext,
  kind: PackageKind,
  from: string,
  wordpress: string,
): Promise<VersionStatus> {
  const { site, lock, catalog, report } = fetchContext;
  const reference = parseReference(from);
  if (reference?.kind !== "wordpress.org") {
    const name = reference?.kind === "url" ? publicUrl(from) : from;
    return { kind, name, version: null, newest: null, state: "unchecked", note: "not from wordpress.org" };
  }
  const { slug: name } = reference;
  const version = reference.version ?? lock.versionOf(`${kind}/${name}`) ?? null;
  const latest = await latestRelease(catalog, kind, name, report);
  if (latest.state !== "open") {
    return {
      kind,
      name,
      version,
      newest: null,
      state: latest.state === "closed" ? "closed" : "unchecked",
      note: latest.why,
    };
  }
  const standing = compared(kind, name, version, latest.version);
  const needs = unmetNeeds(latest, site, wordpress);
  if (!isBehind(standing) || needs.length === 0) return standing;
  return { ...standing, state: "held", note: `${latest.version} needs ${needs.join(" and ")}` };
}

/** What a release needs that the site lacks, as in `PHP 8.3`. */
export function unmetNeeds(release: { requires?: string; requiresPhp?: string }, site: Site, wordpress: string) {
  const { requires, requiresPhp } = release;
  const php = phpOf(site.base);
  return [
    requires && compareVersions(requires, wordpress) > 0 && `WordPress ${requires}`,
    // Debian's patch level is not known here, so only the series counts.
    requiresPhp && php && compareVersions(requiresPhp, `${php}.999`) > 0 && `PHP ${requiresPhp}`,
  ].filter(Boolean);
}

/** These are held against the versions that this Mayfly is tested with. */
function runtimeStatuses({ site, lock }: FetchContext): VersionStatus[] {
  const driver = site["sqlite-driver"] ?? lock.versionOf(`plugin/${driverSlug}`) ?? null;
  const isOwnCopy = driver !== null && /[/\\]/.test(driver);
  return [
    isOwnCopy
      ? {
          ...compared("runtime", "sqlite-driver", null, testedVersions.driver),
          state: "unchecked",
          note: "the site's own copy",
        }
      : compared("runtime", "sqlite-driver", driver, testedVersions.driver),
    compared("runtime", "wp-cli", lock.versionOf("wp-cli") ?? null, testedVersions.wpCli),
    compared("runtime", "litestream", lock.versionOf("litestream/amd64") ?? null, testedVersions.litestream),
  ];
}

function compared(kind: VersionStatus["kind"], name: string, version: string | null, newest: string): VersionStatus {
  const state = isBehind({ version, newest }) ? "outdated" : "current";
  return { kind, name, version, newest, state, note: version === null ? "the first build takes the newest" : null };
}
