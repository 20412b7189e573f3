import { keyOf } from "../../host/digest.ts";
import { flag } from "../../host/env.ts";
import type { Report } from "../../host/report.ts";
import type { Finding } from "../../rehearsal/finding.ts";
import { copySite } from "../../rehearsal/site-copy.ts";
import { readRecord } from "../../replica/record-store.ts";
import { storeFromEnv } from "../../replica/store.ts";
import { ship, type Shipment } from "./activate.ts";
import { chooseImage, type ImageOptions } from "./choose-image.ts";
import { type Destination, openDestination } from "./destination.ts";
import { fetchImage } from "./images.ts";
import { installSite } from "./install.ts";
import { startProxy } from "./proxy.ts";
import { fetchFromHere } from "./fetch-from-here.ts";
import { newFaults } from "./rehearsal.ts";
import { retireFormerServers } from "./retire.ts";
import { ConnectionLost } from "./server.ts";
import { settingsFiles } from "./settings.ts";
import type { TargetOptions } from "./target.ts";

export interface Deploy extends TargetOptions, ImageOptions {
  skipRehearsal?: boolean;
  dryRun?: boolean;
}

export interface Deployed {
  readonly format: 1;
  /** `refused` is for an image that the rehearsal found new faults in. `ready` is a dry run that found none. */
  readonly outcome: "deployed" | "unchanged" | "refused" | "ready";
  readonly url: string;
  readonly host: string;
  readonly image: string;
  readonly faults: readonly Finding[];
  readonly sentBytes: number;
  readonly isInDns: boolean;
  /** Why this machine could not fetch the site from the server, if it tried and could not. */
  readonly unreachable: string | null;
  /** The file of Caddy's own root certificate, under `--internal-ca`. */
  readonly rootCertificate: string | null;
  readonly installed: boolean;
  /** Whether mayfly.hosts changed. */
  readonly remembered: boolean;
}

/** The whole of `mayfly deploy`. */
export async function deploy(task: Deploy): Promise<Deployed> {
  const { siteDir, engine, report, dryRun } = task;
  await using to = await openDestination(task, report);
  const { server, facts, live, env, hosts, entry, isInDns } = to;
  const { host, url } = entry;
  if (facts.engine === undefined)
    report.note(`${host} has no container engine, so Docker will be installed, with apt.`);
  const isNew = await checkBucket(to, report);

  const { id: image, isLive } = await chooseImage(task, to);
  const shipment = shipmentTo(to, report);
  const isUnchanged = isLive && (await isServing(shipment));
  const result = { format: 1, url, host, image, isInDns, faults: [], installed: isNew && !dryRun } as const;
  const untouched = { ...result, sentBytes: 0, unreachable: null, rootCertificate: null, remembered: false };

  if (isNew && dryRun) return { ...untouched, outcome: "ready" };
  if (isNew) await report.step("Install WordPress into the bucket", () => installSite(engine, image, env));
  const faults = isUnchanged || task.skipRehearsal ? [] : await rehearsalFaults(task, to, image);
  if (faults.length > 0) return { ...untouched, outcome: "refused", faults };
  if (dryRun) return { ...untouched, outcome: isUnchanged ? "unchanged" : "ready" };

  await report.step(facts.engine ? `Check ${facts.engine} on ${host}` : `Install Docker on ${host}`, () =>
    server.run(["set_up"]),
  );
  const { release, bytes } = await remembering(to, async () => {
    if (!live || !isUnchanged) return ship(shipment, engine, image);
    await startProxy(server, report);
    return { release: live, bytes: 0 };
  });
  const reached = await fetchFromHere(to, siteDir, report);
  // The old container still serves reads, which is better than nothing.
  const left = reached.unreachable === null ? await retireFormerServers(entry, release.id, report) : entry.retire;
  await hosts.replace(entry, { ...entry, retire: left?.length ? left : undefined });

  const outcome = isUnchanged ? "unchanged" : "deployed";
  return { ...result, ...reached, outcome, sentBytes: bytes, remembered: hosts.hasChanged };
}

/** Gives true if a new site is to be installed. */
async function checkBucket({ env, live, entry }: Destination, report: Report): Promise<boolean> {
  const stored = await readRecord(storeFromEnv(env, "LITESTREAM"));
  if (!stored?.record.current) return flag(env, "MAYFLY_INSTALL");
  const { state, owner, staleAfter } = stored.record;
  if (!live && !entry.retire?.length && state === "serving" && owner.kind === "container" && stored.age < staleAfter) {
    report.warn(
      `The container ${owner.host} has the site now. Remove it afterwards, or its next start takes the site back.`,
    );
  }
  return false;
}

function shipmentTo({ site, entry, server, facts, live }: Destination, report: Report): Shipment {
  const settings = settingsFiles(site, { email: entry.email, internalCa: entry["internal-ca"] });
  const served = { ...entry, hosts: site.hosts, settings: keyOf(settings) };
  return { server, architecture: facts.architecture, site: served, live, settings, report };
}

/** Though nothing has changed, a deploy replaces a container that is down or displaced, and ends a rollback's pause. */
async function isServing({ server, site, live }: Shipment): Promise<boolean> {
  if (live?.settings !== site.settings || live.isRollback) return false;
  return (await server.run(["statuses", live.name, "/_mayfly/writable"]))("status")[0] === "200";
}

async function rehearsalFaults({ engine, sources, report }: Deploy, { env, server, live }: Destination, image: string) {
  using copy = await copySite(env, sources, report);
  const liveImage = live && (() => fetchImage(server, live, engine, report));
  const { result, faults } = await newFaults({ engine, image: image.slice(0, 12), copy, report }, liveImage);
  if (faults.length === 0 && !result.works) {
    report.warn("The site has faults that the live image has too. mayfly rehearse lists them.");
  }
  return faults;
}

/** The entry is written first, since the server finishes a deploy that is interrupted here. */
async function remembering<T>({ hosts, last, entry }: Destination, work: () => Promise<T>): Promise<T> {
  await hosts.replace(last, entry);
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ConnectionLost)) await hosts.replace(entry, last);
    throw error;
  }
}
