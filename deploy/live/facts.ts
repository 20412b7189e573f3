import { UserError } from "../../host/errors.ts";
import type { Architecture } from "../../site/catalog.ts";
import { parseRelease, type Release } from "./release.ts";
import type { Server } from "./server.ts";

export interface ServerFacts {
  architecture: Architecture;
  /** Undefined on a server that has none yet. */
  engine: string | undefined;
  addresses: string[];
  /** The programs that listen on ports, but for Mayfly's Caddy. */
  listeners: { port: number; program: string }[];
  /** The live release of each site. */
  releases: Release[];
}

const architectures: Record<string, Architecture> = { x86_64: "amd64", aarch64: "arm64" };

export async function readFacts(server: Server): Promise<ServerFacts> {
  const told = await server.run(["facts"]);
  const linesOf = (kind: string): string[] => (told(kind)[0] ?? "").split("\n").filter(Boolean);
  const [machine = ""] = told("machine");
  const architecture = architectures[machine];
  if (architecture === undefined) {
    throw new UserError(`${server.login.host} is a ${machine} machine.`, "use a server that is amd64 or arm64.");
  }
  return {
    architecture,
    engine: told("engine")[0] || undefined,
    addresses: linesOf("addresses"),
    listeners: linesOf("listeners").map((line) => ({ port: parseInt(line), program: line.replace(/^\d+ /, "") })),
    releases: told("release").map((text) => parseRelease(text, server.login.host)),
  };
}
