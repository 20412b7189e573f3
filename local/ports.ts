import { UserError } from "../host/errors.ts";
import { isFree } from "../host/ports.ts";

export const defaultPort = 8080;

export type Ports = Record<"site" | "store" | "console" | "mail", number>;

const uses: Record<keyof Ports, { service: string; what: string }> = {
  site: { service: "site", what: "the site" },
  store: { service: "minio", what: "MinIO" },
  console: { service: "minio", what: "MinIO's console" },
  mail: { service: "mailpit", what: "Mailpit" },
};

/** The site's port settles the rest, and for good: posts hold the URLs of their media, so the store must not wander. */
export function portsOf(site: number): Ports {
  if (site === defaultPort) return { site, store: 9000, console: 9001, mail: 8025 };
  return { site, store: site + 1, console: site + 2, mail: site + 3 };
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1024 && Number(text) <= 65_532) return Number(text);
  throw new UserError(`--port is "${text}".`, "give a number from 1024 to 65532, such as 8090.");
}

/** Fails if a port is taken. `running` are the stack's own services that hold theirs already. */
export async function checkPorts(site: number, running: readonly string[] = []): Promise<void> {
  const busy = await firstBusy(site, running);
  if (!busy) return;
  let other = Math.floor(site / 10) * 10;
  do other = other + 10 > 65_530 ? defaultPort + 10 : other + 10;
  while (await firstBusy(other, []));
  throw new UserError(
    `Port ${portsOf(site)[busy]}, which is for ${uses[busy].what}, is in use. Nothing was started.`,
    `add --port ${other}, which moves the whole stack and is remembered; or stop what is listening there.`,
  );
}

async function firstBusy(site: number, running: readonly string[]): Promise<keyof Ports | undefined> {
  for (const [use, port] of Object.entries(portsOf(site)) as [keyof Ports, number][]) {
    if (!running.includes(uses[use].service) && !(await isFree(port))) return use;
  }
  return undefined;
}
