import type { Env } from "../../host/env.ts";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { type Deployment, planDeployment } from "../deployment.ts";
import { readFacts, type ServerFacts } from "./facts.ts";
import { findSite, type HostEntry, HostsFile } from "./hosts-file.ts";
import { identityOf } from "./identity.ts";
import { checkDns, refuseTakenPorts } from "./reach.ts";
import type { Release } from "./release.ts";
import { Server } from "./server.ts";
import { refuseUnsupported, valuesOf } from "./settings.ts";
import { chooseTarget, hostsOf, placeOnServer, type TargetOptions } from "./target.ts";

/** A site, and the server that it is about to be deployed to. */
export interface Destination extends AsyncDisposable {
  site: Deployment;
  env: Env;
  server: Server;
  facts: ServerFacts;
  /** The release that the server has of it. */
  live: Release | undefined;
  isInDns: boolean;
  /** Where this machine should find the server's ports. */
  address: string;
  hosts: HostsFile;
  /** Its entry in that file as it is, and as it is to be. */
  last: HostEntry | undefined;
  entry: HostEntry;
}

/** Reads the site's settings, connects, and checks all that can be checked before anything is built or changed. */
export async function openDestination(
  given: TargetOptions & { siteDir: string },
  report: Report,
): Promise<Destination> {
  const { siteDir, envFile } = given;
  const planned = await planDeployment({ siteDir, envFile }, report);
  refuseUnsupported(planned, envFile);
  const env = valuesOf(planned);
  const identity = identityOf(env, envFile);
  const hosts = await HostsFile.load(siteDir);
  const last = findSite(hosts.sites, identity);
  const target = chooseTarget(given, identity, last);
  const { host } = target;

  const server = await report.step(`Connect to ${host}`, () => Server.open(target, report), { asks: true });
  const close = () => server[Symbol.asyncDispose]();
  try {
    const facts = await readFacts(server);
    const named = { ...planned, hosts: hostsOf(target) };
    const { live, name } = placeOnServer(named, identity, facts, { force: given.force, host });
    // An old clone of the repository must not bring the site back to a server that it has left.
    if (live === undefined && given.host === undefined) {
      throw new UserError(
        `${hosts.file} names ${host}, which does not serve ${identity.url}.`,
        `if the site has moved, pull the repository's latest commit. To put it on that server, add --host ${host}.`,
      );
    }
    const site = { ...named, name };
    refuseTakenPorts(site, facts, host);
    const address = await checkDns(site, server, facts, report);
    // With the site on it already, this is the same server by another --ssh.
    const retire = target.retire?.filter((place) => !(live && place.host === host && place.ssh === last?.ssh));
    return {
      site,
      env,
      server,
      facts,
      live,
      ...address,
      hosts,
      last,
      entry: { ...target, name, retire },
      [Symbol.asyncDispose]: close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
