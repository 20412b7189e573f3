import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "../host/errors.ts";
import { readObject, removeObject, writeJson } from "./objects.ts";
import { providers } from "./providers.ts";
import { isConditionFailed, isConflict } from "./replies.ts";
import { StoreError } from "./store-error.ts";
import { locationOf, type Store } from "./store.ts";

/** How a store wants the ETag in `If-Match`. `none` is a store that cannot compare, accepted as unsafe. */
export type Conditions = "quoted" | "unquoted" | "none";

const attempts = 4;

/**
 * Writes `text` if the object still has `etag`, or with none, if there is no such object. False is a lost race.
 * `text` must hold a nonce, for after any failure it is how a write that landed is recognised.
 */
export async function writeIf(
  store: Store,
  conditions: Conditions,
  { key, text, etag }: { key: string; text: string; etag: string | undefined },
): Promise<boolean> {
  const condition =
    etag === undefined ? { IfNoneMatch: "*" as const } : { IfMatch: conditions === "quoted" ? `"${etag}"` : etag };
  for (let attempt = 1; ; attempt++) {
    try {
      await writeJson(store, key, text, conditions === "none" ? {} : condition);
      return true;
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      const [lost, conflict] = [isConditionFailed(error.status, error.reason), isConflict(error.status)];
      if (!lost && !conflict && !error.isRetryable) throw error;
      const found = await readObject(store, key);
      if (found?.text === text) return true;
      if (lost || (conflict && found?.etag !== etag)) return false;
      if (attempt === attempts) throw error;
      // Cloudflare R2 takes one write a second to a key.
      await sleep(500 * attempt);
    }
  }
}

/** Finds out whether the store honours conditional writes, since some accept the headers and ignore them. */
export async function probeConditions(store: Store): Promise<Conditions> {
  const key = `probes/${newNonce()}`;
  const conditions = await probe(store, key).catch((error: unknown) => {
    if (error instanceof StoreError && error.status === 501) return "none" as const;
    throw error;
  });
  // A probe left behind harms nothing.
  await removeObject(store, key).catch(() => undefined);
  if (conditions !== "none" || store.unsafe) return conditions;
  const fit = providers.filter(({ conditionalWrites }) => conditionalWrites).map(({ name }) => name);
  throw new UserError(
    `The S3 provider of ${locationOf(store)} does not honour conditional writes, so two containers could both own the site.`,
    `use a provider that does (${fit.join(", ")}), or set MAYFLY_UNSAFE_STORE=true and never run two containers at once.`,
  );
}

export function newNonce(): string {
  return randomBytes(8).toString("hex");
}

async function probe(store: Store, key: string): Promise<Conditions> {
  const write = (conditions: Conditions, etag?: string): Promise<boolean> =>
    writeIf(store, conditions, { key, etag, text: JSON.stringify({ nonce: newNonce() }) });
  if (!(await write("quoted")) || (await write("quoted"))) return "none";
  for (const conditions of ["quoted", "unquoted"] as const) {
    const etag = (await readObject(store, key))?.etag ?? "";
    // The second write has an ETag that the first made stale.
    if ((await write(conditions, etag)) && !(await write(conditions, etag))) return conditions;
  }
  return "none";
}
