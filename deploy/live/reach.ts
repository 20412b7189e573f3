// Whether visitors can reach the site: its ports and its names.
import dns from "node:dns/promises";
import { isIP } from "node:net";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { caddyPorts } from "../caddy.ts";
import { type Deployment, wwwTwin } from "../deployment.ts";
import type { ServerFacts } from "./facts.ts";
import type { Server } from "./server.ts";

/** Caddy could not start, so the new container would take the site and serve nobody. */
export function refuseTakenPorts(site: Deployment, { listeners }: ServerFacts, host: string): void {
  const taken = listeners.filter(({ port }) => caddyPorts([site]).includes(port));
  if (taken.length === 0) return;
  const list = [...new Set(taken.map(({ port, program }) => `port ${port} is taken by ${program}`))].join(", and ");
  throw new UserError(
    `On ${host}, ${list}. Nothing was changed.`,
    "stop and disable that program, or use a blank server. To stay behind it, see docs/manifests.md.",
  );
}

/** Warns of each name that does not lead to the server alone. */
export async function checkDns(
  site: Deployment,
  server: Server,
  facts: ServerFacts,
  report: Report,
): Promise<{ isInDns: boolean; address: string }> {
  // Behind NAT, the server does not know its public address.
  const sshName = await server.hostname();
  const reached = await addressesOf(sshName);
  const own = [...reached, ...facts.addresses];
  const found = new Map<string, string[]>();
  for (const host of site.hosts) found.set(host, await addressesOf(host));
  const wrong = [...found].filter(([, all]) => all.length === 0 || all.some((address) => !own.includes(address)));
  for (const [host, all] of wrong) {
    const state =
      all.length === 0 ? "is not in DNS" : `points to ${all.filter((each) => !own.includes(each)).join(" and ")}`;
    report.warn(
      `${host} ${state}, and this server is ${reached[0] ?? server.login.host}. Visitors will not reach it by that name.`,
    );
  }
  const { hostname } = site.url;
  const twin = wwwTwin(hostname);
  if (!isIP(hostname) && !site.hosts.includes(twin) && !facts.releases.some(({ hosts }) => hosts.includes(twin))) {
    const isAlike = (await addressesOf(twin)).some((address) => found.get(hostname)?.includes(address));
    if (isAlike)
      report.warn(`${twin} is in DNS too, but the server will not serve it. Add --www to have it redirected.`);
  }
  const isInDns = !wrong.some(([host]) => host === hostname);
  // This machine may have no IPv6.
  const inDns = isInDns ? found.get(hostname)?.find((each) => isIP(each) === 4) : undefined;
  return { isInDns, address: inDns ?? sshName };
}

async function addressesOf(name: string): Promise<string[]> {
  const found = await dns.lookup(name, { all: true }).catch(() => []);
  return found.map(({ address }) => address);
}
