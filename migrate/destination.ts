import pMap from "p-map";
import type { Env } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import { probeConditions, type Conditions } from "../replica/conditional.ts";
import { listObjects, readObject, type ListedObject } from "../replica/objects.ts";
import { locationOf, storeFromEnv, type Store } from "../replica/store.ts";
import { occupant, refuseOccupied, survey } from "../replica/survey.ts";
import { siteUrlFromEnv } from "./address/site-url.ts";
import { copyObject, type Stores } from "./uploads/transfer.ts";

/** Where a site is going. */
export interface Destination {
  readonly siteUrl: string | undefined;
  readonly stores: Stores;
  /** Undefined in a dry run, since the probe writes. */
  readonly conditions: Conditions | undefined;
  /** In words, the site that is there now. */
  readonly occupant: string | undefined;
  /** There are epochs, and no record of them. */
  readonly strayEpochs: boolean;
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
  return {
    siteUrl,
    stores,
    conditions,
    occupant: occupant(found),
    strayEpochs: !found.record && found.epochs.length > 0,
  };
}

/** Once there is a record, a container prunes the epochs that it does not name. These may be a site's only copy. */
export async function setAsideEpochs(store: Store, replaced: string): Promise<void> {
  const copy = ({ key }: ListedObject) => copyObject({ store, key }, { store, key: replaced + key });
  await pMap(listObjects(store, "epochs/"), copy, { concurrency: 4 });
}

export function refuseOverlap({ private: secret, public: open }: Stores): void {
  if (secret.endpoint !== open.endpoint || secret.bucket !== open.bucket || !secret.prefix.startsWith(open.prefix))
    return;
  throw new UserError(
    `LITESTREAM_BUCKET lies within UPLOADS_BUCKET (${locationOf(open)}), so the database would be public.`,
    "give LITESTREAM_BUCKET a private bucket of its own.",
  );
}
