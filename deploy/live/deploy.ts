import path from "node:path";
import { keyOf } from "../../host/digest.ts";
import type { Engine } from "../../host/engine.ts";
import type { Env } from "../../host/env.ts";
import { writeWhole } from "../../host/files.ts";
import type { Report } from "../../host/report.ts";
import { buildImage } from "../../image/build.ts";
import type { Finding } from "../../rehearsal/finding.ts";
import { copySite } from "../../rehearsal/site-copy.ts";
import type { Architecture } from "../../site/catalog.ts";
import type { Sources } from "../../site/sources.ts";
import { type Deployment, planDeployment } from "../deployment.ts";
import { ship } from "./activate.ts";
import { readFacts } from "./facts.ts";
import { findSite, type HostEntry, HostsFile } from "./hosts-file.ts";
import { identityOf } from "./identity.ts";
import { fetchImage, imageIdFor } from "./images.ts";
import { installSite, wantsInstall } from "./install.ts";
import { startProxy } from "./proxy.ts";
import { checkDns, failureToReach, refuseTakenPorts } from "./reach.ts";
import { newFaults } from "./rehearsal.ts";
import type { Release } from "./release.ts";
import { retireFormerServers } from "./retire.ts";
import { ConnectionLost, Server } from "./server.ts";
import { refuseUnsupported, settingsFiles, valuesOf } from "./settings.ts";
import { chooseTarget, hostsOf, placeOnServer, type TargetOptions } from "./target.ts";

export interface Deploy extends TargetOptions {
  siteDir: string;
  engine: Engine;
  sources: Sources;
  report: Report;
  /** An image that the engine has. Without it, the site is built. */
  image?: string;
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
  const { siteDir, envFile, engine, report } = task;
  const planned = await planDeployment({ siteDir, envFile }, report);
  refuseUnsupported(planned, envFile);
  const env = valuesOf(planned);
  const identity = identityOf(env, envFile);
  const hosts = await HostsFile.load(siteDir);
  const last = findSite(hosts.sites, identity);
  const target = chooseTarget(task, identity, last);
  const { host, url } = target;

  await using server = await report.step(`Connect to ${host}`, () => Server.open(target, report), { asks: true });
  const facts = await readFacts(server);
  const named = { ...planned, hosts: hostsOf(target) };
  const { live, name } = placeOnServer(named, identity, facts, { ...task, host });
  const site = { ...named, name };
  refuseTakenPorts(site, facts, host);
  const isInDns = await checkDns(site, server, facts, report);
  if (facts.engine === undefined)
    report.note(`${host} has no container engine, so Docker will be installed, with apt.`);

  const image = await imageFor(task, facts.architecture);
  const settings = settingsFiles(site, { email: target.email, internalCa: target["internal-ca"] });
  const served = { ...identity, name, hosts: site.hosts, settings: keyOf(settings) };
  const isUnchanged = live?.image === image && live.settings === served.settings && (await isWritable(server, live));
  const result = { format: 1, url, host, image, isInDns, faults: [], sentBytes: 0 } as const;
  const untouched = { ...result, unreachable: null, rootCertificate: null, installed: false, remembered: false };

  const installed = await wantsInstall(env);
  if (installed && task.dryRun) return { ...untouched, outcome: "ready" };
  if (installed) await report.step("Install WordPress into the bucket", () => installSite(engine, image, env));
  const faults = isUnchanged || task.skipRehearsal ? [] : await rehearsalFaults(task, { image, env, server, live });
  if (faults.length > 0) return { ...untouched, outcome: "refused", faults, installed };
  if (task.dryRun) return { ...untouched, outcome: isUnchanged ? "unchanged" : "ready" };

  if (facts.engine === undefined) await report.step(`Install Docker on ${host}`, () => server.run(["set_up"]));
  else await server.run(["set_up"]);
  const entry = { ...target, name };
  const shipment = { server, architecture: facts.architecture, site: served, live, settings, report };
  const { release, bytes } = await remembering(hosts, last, entry, async () => {
    if (!isUnchanged) return ship(shipment, engine, image);
    await startProxy(server);
    return { release: live, bytes: 0 };
  });
  const left = await retireFormerServers(entry, release.id, report);
  await hosts.replace(entry, { ...entry, retire: left.length > 0 ? left : undefined });

  return {
    ...result,
    ...(await checkFromHere(task, site, server, { entry, isInDns, wasLive: live !== undefined })),
    outcome: isUnchanged ? "unchanged" : "deployed",
    sentBytes: bytes,
    installed,
    remembered: hosts.hasChanged,
  };
}

async function imageFor({ siteDir, engine, sources, report, image }: Deploy, architecture: Architecture) {
  if (image !== undefined) return imageIdFor(engine, image, architecture);
  return (await buildImage({ siteDir, engine, sources, report, architecture })).id;
}

/** One that is down, or has lost the site to another container, needs a deploy though nothing has changed. */
async function isWritable(server: Server, live: Release): Promise<boolean> {
  return (await server.run(["statuses", live.name, "/_mayfly/writable"]))("status")[0] === "200";
}

async function rehearsalFaults(
  { engine, sources, report }: Deploy,
  { image, env, server, live }: { image: string; env: Env; server: Server; live: Release | undefined },
): Promise<Finding[]> {
  using copy = await copySite(env, sources, report);
  const liveImage = live && (() => fetchImage(server, live, engine, report));
  const { result, faults } = await newFaults({ engine, image: image.slice(0, 12), copy, report }, liveImage);
  if (faults.length === 0 && !result.works) {
    report.warn("The site has faults that the live image has too. mayfly rehearse lists them.");
  }
  return faults;
}

/** The entry is written first, since the server finishes a deploy that is interrupted here. */
async function remembering<T>(hosts: HostsFile, last: HostEntry | undefined, entry: HostEntry, work: () => Promise<T>) {
  await hosts.replace(last, entry);
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ConnectionLost)) await hosts.replace(entry, last);
    throw error;
  }
}

async function checkFromHere(
  { siteDir, report }: Deploy,
  { url }: Deployment,
  server: Server,
  { entry, isInDns, wasLive }: { entry: HostEntry; isInDns: boolean; wasLive: boolean },
): Promise<Pick<Deployed, "unreachable" | "rootCertificate">> {
  const internalCa = url.protocol === "https:" && entry["internal-ca"] === true;
  // No public authority gives a certificate for a name that points elsewhere.
  if (url.protocol === "https:" && !internalCa && !isInDns) return { unreachable: null, rootCertificate: null };
  return report.step(`Fetch ${url.origin} from the server`, async () => {
    if (wasLive && (await failureToReach(url, server, internalCa, 0))) await server.run(["reload_proxy"]);
    const unreachable = (await failureToReach(url, server, internalCa, 60)) ?? null;
    const [certificate] = internalCa ? (await server.run(["root_certificate"]))("certificate") : [];
    if (certificate === undefined) return { unreachable, rootCertificate: null };
    const rootCertificate = path.join(siteDir, ".mayfly", `${url.hostname}-root.crt`);
    await writeWhole(rootCertificate, `${certificate}\n`);
    return { unreachable, rootCertificate };
  });
}
