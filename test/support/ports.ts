import { randomInt } from "node:crypto";
import { isFree } from "../../host/ports.ts";

const given = new Set<number>();

/** A free port on loopback. It is below the kernel's own range, so no outgoing connection takes it before it is used. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = randomInt(12_000, 32_000);
    if (given.has(port)) continue;
    given.add(port);
    if (await isFree(port)) return port;
  }
}
