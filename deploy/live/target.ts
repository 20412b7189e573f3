import { UserError } from "../../host/errors.ts";
import { shellWord } from "../../host/words.ts";
import { type Deployment, label, wwwTwin } from "../deployment.ts";
import type { ServerFacts } from "./facts.ts";
import { findSite, type HostEntry, type Identity, type Place } from "./hosts-file.ts";
import type { Release } from "./release.ts";

/** What the command line says. Whatever it leaves out is as the last time. */
export interface TargetOptions {
  envFile: string;
  host?: string;
  ssh?: string;
  www?: boolean;
  alias?: string[];
  email?: string;
  internalCa?: boolean;
  force?: boolean;
}

/** The site's next entry in mayfly.hosts, but for its name, which depends on the server. */
export function chooseTarget(given: TargetOptions, identity: Identity, last: HostEntry | undefined) {
  const host = given.host ?? last?.host;
  if (host === undefined) {
    throw new UserError(
      `No server is remembered for ${identity.url}.`,
      `mayfly deploy --host USER@HOST --env-file ${shellWord(given.envFile)}`,
    );
  }
  const former: Place[] = last ? [...(last.retire ?? []), { host: last.host, ssh: last.ssh, name: last.name }] : [];
  const ssh = given.ssh ?? former.findLast((each) => each.host === host)?.ssh;
  const retire = former.filter((each) => each.host !== host || each.ssh !== ssh);
  const aliases = (given.alias ?? last?.aliases ?? []).filter((each) => each !== "").map(hostName);
  const email = (given.email ?? last?.email) || undefined;
  if (email !== undefined && !/^[\w.+-]+@[\w.-]+$/.test(email)) {
    throw new UserError(`"${email}" is not an email address.`, "--email me@example.org");
  }
  return {
    ...{ ...identity, host, ssh, email },
    www: (given.www ?? last?.www) || undefined,
    aliases: aliases.length > 0 ? aliases : undefined,
    "internal-ca": (given.internalCa ?? last?.["internal-ca"]) || undefined,
    retire: retire.length > 0 ? retire : undefined,
  } satisfies Omit<HostEntry, "name">;
}

function hostName(alias: string): string {
  const name = URL.parse(`http://${alias}`)?.hostname ?? "";
  if (/^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$/.test(name) && !/[/:@?#\s]/.test(alias)) return name;
  throw new UserError(`"${alias}" is not a host name.`, "--alias old.example.org, with no https:// and no path.");
}

/** All the names that Caddy is to answer for. */
export function hostsOf({ url, www, aliases = [] }: Pick<HostEntry, "url" | "www" | "aliases">): string[] {
  const { hostname } = new URL(url);
  return [...new Set([hostname, ...(www ? [wwwTwin(hostname)] : []), ...aliases])];
}

/** The release that this deploy replaces, if any, and the site's name on the server. It never takes another site's place. */
export function placeOnServer(
  site: Deployment,
  identity: Identity,
  { releases }: ServerFacts,
  { force, host }: { force?: boolean; host: string },
): { live: Release | undefined; name: string } {
  const live = findSite(releases, identity);
  const others = releases.filter((each) => each !== live);
  for (const other of others) {
    const shared = site.hosts.find((each) => other.hosts.includes(each));
    if (shared === undefined) continue;
    throw new UserError(
      `On ${host}, the site ${other.name} already serves ${shared}. Nothing was changed.`,
      "check SITENAME, --www and --alias, or take that site off the server with its own mayfly deploy --remove.",
    );
  }
  // Either is what a staging site's env file looks like when only half of it has been changed.
  if (live && !force && (live.store !== identity.store || live.url !== identity.url)) {
    throw new UserError(
      `${host} serves ${live.url} from ${live.store}, and this would make it ${identity.url} from ${identity.store}.`,
      "check the env file. If the site is meant to change its address or its buckets, add --force.",
    );
  }
  if (live) return { live, name: live.name };
  const isFree = (name: string): boolean => !others.some((each) => each.name === name);
  let name = isFree(site.name) ? site.name : label(site.url.hostname);
  for (let number = 2; !isFree(name); number++) name = `${site.name}-${number}`;
  return { live, name };
}
