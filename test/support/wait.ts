import { setTimeout as sleep } from "node:timers/promises";

/** Polls until `look` gives something truthy. On a timeout it says what was awaited, and the last error met. */
export async function waitFor<T>(what: string, look: () => T | Promise<T>, seconds = 60): Promise<NonNullable<T>> {
  const deadline = Date.now() + seconds * 1000;
  let cause: unknown;
  while (Date.now() < deadline) {
    try {
      const found = await look();
      if (found) return found;
    } catch (error) {
      cause = error;
    }
    await sleep(50);
  }
  throw new Error(`Waited ${seconds} s for ${what}`, { cause });
}
