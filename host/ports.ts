import { once } from "node:events";
import { createServer } from "node:net";
import { codeOf } from "./errors.ts";

/** Whether a server could listen on this port of the loopback address. */
export async function isFree(port: number): Promise<boolean> {
  try {
    const server = createServer().listen(port, "127.0.0.1");
    await once(server, "listening");
    await once(server.close(), "close");
    return true;
  } catch (error) {
    if (codeOf(error) === "EADDRINUSE") return false;
    // A port below 1024 is closed to this process, but perhaps not to the engine.
    if (codeOf(error) === "EACCES") return true;
    throw error;
  }
}
