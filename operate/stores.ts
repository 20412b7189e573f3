import type { Env } from "../host/env.ts";
import { refuseOverlap } from "../migrate/destination.ts";
import type { Side } from "../migrate/uploads/manifest.ts";
import { listUploads, type Stores } from "../migrate/uploads/transfer.ts";
import type { ListedObject } from "../replica/objects.ts";
import { storeFromEnv } from "../replica/store.ts";

/** The uploads in each store, by key. */
export type Holdings = Readonly<Record<Side, ReadonlyMap<string, ListedObject>>>;

export function storesFromEnv(env: Env): Stores {
  const stores = { private: storeFromEnv(env, "LITESTREAM"), public: storeFromEnv(env, "UPLOADS") };
  refuseOverlap(stores);
  return stores;
}

export async function listHoldings(stores: Stores): Promise<Holdings> {
  const holdings = { public: new Map<string, ListedObject>(), private: new Map<string, ListedObject>() };
  for (const side of ["public", "private"] as const) {
    for await (const object of listUploads(stores, side)) holdings[side].set(object.key, object);
  }
  return holdings;
}

/** An empty object is what a failed upload leaves, so it does not count. */
export function holds(holdings: Holdings, key: string): boolean {
  return Boolean(holdings.public.get(key)?.size || holdings.private.get(key)?.size);
}
