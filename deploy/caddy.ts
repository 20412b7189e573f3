import type { Deployment } from "./deployment.ts";

export const caddyImage = "docker.io/library/caddy:2.11";

export interface Certificates {
  /** For the certificate authority's notices. */
  email?: string;
  /** Caddy's own authority, in place of a public one. */
  internalCa?: boolean;
}

/** The Caddyfile for sites that Caddy reaches by their names. */
export function caddyfile(sites: Deployment[], { email, internalCa }: Certificates): string {
  const options = [
    "admin off",
    "persist_config off",
    // Otherwise it waits for ever on an open connection.
    "grace_period 10s",
    ...(email ? [`email ${email}`] : []),
    ...(internalCa ? ["local_certs", "skip_install_trust"] : []),
  ];
  return [block("", options), ...sites.map(siteBlock)].map((lines) => `${lines.join("\n")}\n`).join("\n");
}

/** Port 80 is always among them, for redirects and for proving the names to the authority. */
export function caddyPorts(sites: Deployment[]): number[] {
  return [...new Set([80, ...sites.map(({ url }) => portOf(url))])];
}

export function portOf(url: URL): number {
  return Number(url.port || (url.protocol === "https:" ? 443 : 80));
}

function siteBlock(site: Deployment): string[] {
  const { name, url, port, usesMysql } = site;
  // The name has an address for each replica.
  const replicas = [...block(`dynamic a ${name} ${port}`, ["refresh 2s"]), "lb_policy round_robin"];
  return block(addressesOf(site), [
    ...(url.protocol === "https:" ? block("tls", ["protocols tls1.2 tls1.3"]) : []),
    ...block(usesMysql ? "reverse_proxy" : `reverse_proxy ${name}:${port}`, [
      ...(usesMysql ? replicas : []),
      // A visitor waits out a container's replacement, and sees no error.
      "lb_try_duration 30s",
    ]),
  ]);
}

export function addressesOf({ url, hosts }: Pick<Deployment, "url" | "hosts">): string {
  return hosts.map((host) => `${url.protocol}//${host}${url.port && `:${url.port}`}`).join(", ");
}

export function block(head: string, lines: string[]): string[] {
  return [`${head} {`.trim(), ...lines.map((line) => `\t${line}`), "}"];
}
