import type { Env } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import { probeConditions, type Conditions } from "../replica/conditional.ts";
import { readObject } from "../replica/objects.ts";
import { locationOf, storeFromEnv } from "../replica/store.ts";
import { occupant, refuseOccupied, survey } from "../replica/survey.ts";
import { siteUrlFromEnv } from "./address/site-url.ts";
import type { Stores } from "./uploads/transfer.ts";

/** Where a site is going. */
export interface Destination {
  readonly siteUrl: string | undefined;
  readonly stores: Stores;
  /** Undefined in a dry run, since the probe writes. */
  readonly conditions: Conditions | undefined;
  /** In words, the site that is there now. */
  readonly occupant: string | undefined;
}

/** Finds whatever is wrong with the settings and the stores before any long work begins. */
export async function checkDestination(env: Env, options: { force: boolean; dryRun: boolean }): Promise<Destination> {
  const siteUrl = siteUrlFromEnv(env);
  const stores = { private: storeFromEnv(env, "LITESTREAM"), public: storeFromEnv(env, "UPLOADS") };
  refuseOverlap(stores);
  // Any key will do: small requests are the ones that give up soon on a silent store.
  for (const store of [stores.private, stores.public]) await readObject(store, "uploads/.mayfly");
  const found = await survey(stores.private);
  if (!options.force && !options.dryRun) refuseOccupied(stores.private, found);
  const conditions = options.dryRun ? undefined : await probeConditions(stores.private);
  return { siteUrl, stores, conditions, occupant: occupant(found) };
}

function refuseOverlap({ private: secret, public: open }: Stores): void {
  if (secret.endpoint !== open.endpoint || secret.bucket !== open.bucket || !secret.prefix.startsWith(open.prefix))
    return;
  throw new UserError(
    `LITESTREAM_BUCKET lies within UPLOADS_BUCKET (${locationOf(open)}), so the database would be public.`,
    "give LITESTREAM_BUCKET a private bucket of its own.",
  );
}
