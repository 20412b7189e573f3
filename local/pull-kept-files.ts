import pMap from "p-map";
import { type Env, setting } from "../host/env.ts";
import type { Report } from "../host/report.ts";
import { type ListedObject, listObjects, removeObject } from "../replica/objects.ts";
import { markKey } from "../replica/site-mark.ts";
import { type Store, storeFromEnv } from "../replica/store.ts";
import type { Side, Stores } from "../replica/stores.ts";
import { concurrency, copyObject, uploadLocation } from "../replica/uploads.ts";
import { isAmongUploads, keptFolder, uploadPathOf, type Writable } from "../site/writable.ts";

/** Real folders cannot fall back on production's media, so the local stores get a copy of them, in place of their own. */
export async function pullKeptFiles(
  production: Env,
  to: Stores,
  paths: readonly Writable[],
  report: Report,
): Promise<void> {
  const amongUploads = paths
    .filter(({ path, keep }) => keep && isAmongUploads(path))
    .map(({ path, isFile }) => uploadPathOf(isFile ? path : `${path}/`));
  for (const key of [keptFolder, ...amongUploads])
    await mirror(storeFromEnv(production, "LITESTREAM"), to, "private", key);
  for (const key of amongUploads) {
    if (setting(production, "UPLOADS_ACCESS_KEY_ID"))
      await mirror(storeFromEnv(production, "UPLOADS"), to, "public", key);
    else report.warn(`With no UPLOADS_ACCESS_KEY_ID, the public files of wp-content/uploads/${key} were not copied.`);
  }
}

async function mirror(source: Store, to: Stores, side: Side, prefix: string): Promise<void> {
  const { store, key: folder } = uploadLocation(to, { side, key: prefix });
  const local = new Map<string, string>();
  for await (const { key, etag } of listObjects(store, folder)) if (key !== markKey) local.set(key, etag);
  const copy = async ({ key, etag }: ListedObject): Promise<void> => {
    if (key !== markKey && local.get(key) !== etag) await copyObject({ store: source, key }, { store, key });
    local.delete(key);
  };
  await pMap(listObjects(source, folder), copy, { concurrency });
  await pMap(local.keys(), (key) => removeObject(store, key), { concurrency });
}
