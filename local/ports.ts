import { UserError } from "../host/errors.ts";
import { isFree } from "../host/ports.ts";

export const defaultPort = 8080;

/** Those that are `inner` take a port of the machine only when the stack shares its network. */
const uses = [
  { name: "site", service: "site", what: "the site", inner: false },
  { name: "store", service: "minio", what: "MinIO", inner: false },
  { name: "console", service: "minio", what: "MinIO's console", inner: false },
  { name: "mail", service: "mailpit", what: "Mailpit", inner: false },
  { name: "smtp", service: "mailpit", what: "Mailpit's mail server", inner: true },
  { name: "redis", service: "redis", what: "Redis", inner: true },
  { name: "mariadb", service: "mariadb", what: "MariaDB", inner: true },
] as const;

type Use = (typeof uses)[number];
type Ports = Record<Use["name"], number>;

const highestPort = 65_536 - uses.length;

/** The site's port settles the rest, and for good: posts hold the URLs of their media, so the store must not wander. */
export function portsOf(site: number): Ports {
  const inRow = Object.fromEntries(uses.map(({ name }, index) => [name, site + index])) as Ports;
  return site === defaultPort ? { ...inRow, store: 9000, console: 9001, mail: 8025 } : inRow;
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1024 && Number(text) <= highestPort) return Number(text);
  throw new UserError(`--port is "${text}".`, `give a number from 1024 to ${highestPort}, such as 8090.`);
}

/** Fails if a port is taken that one of `services` is about to need. */
export async function checkPorts(site: number, services: readonly string[], hostNetwork: boolean): Promise<void> {
  const needed = uses.filter(({ service, inner }) => services.includes(service) && (hostNetwork || !inner));
  const busy = await firstBusy(site, needed);
  if (!busy) return;
  throw new UserError(
    `Port ${portsOf(site)[busy.name]}, which is for ${busy.what}, is in use. Nothing was started.`,
    `stop what is listening there; or add --port ${await nextFreePort(site)}, which moves the whole stack and is remembered.`,
  );
}

/** Whether a stack could have every port that goes with this one. */
export async function hasFreePorts(site: number): Promise<boolean> {
  return (await firstBusy(site, uses)) === undefined;
}

/** The next round number that has free ports. */
export async function nextFreePort(site: number): Promise<number> {
  let port = Math.floor(site / 10) * 10;
  do port = port + 10 > highestPort ? defaultPort + 10 : port + 10;
  while (!(await hasFreePorts(port)));
  return port;
}

async function firstBusy(site: number, among: readonly Use[]): Promise<Use | undefined> {
  for (const use of among) if (!(await isFree(portsOf(site)[use.name]))) return use;
  return undefined;
}
