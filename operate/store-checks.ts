import { GetBucketLifecycleConfigurationCommand, type LifecycleRule } from "@aws-sdk/client-s3";
import { onInterrupt } from "../host/cleanup.ts";
import { newNonce, probeConditions } from "../replica/conditional.ts";
import { encodeKey, listObjects, removeObject, writeJson } from "../replica/objects.ts";
import { StoreError } from "../replica/store-error.ts";
import { locationOf, type Store } from "../replica/store.ts";
import type { Stores } from "../replica/stores.ts";
import { check, ok, problem, skipped, warning, type Check, type Verdict } from "./checks.ts";
import { defaultPublicUrl, storeUrl } from "../replica/store-url.ts";
import { fetchAnonymously } from "./anonymous-fetch.ts";

/** What a site needs of its stores, each found by trying. The small objects that this writes are removed again. */
export async function checkStores(stores: Stores, publicUrl: string): Promise<Check[]> {
  return [
    await check("Conditional writes", () => conditionalWrites(stores.private)),
    await check("Database is private", () => privateDatabase(stores, publicUrl)),
    await check("Media is public", () => publicMedia(stores.public, publicUrl)),
    await check("Expiry rules", () => expiryRules(stores)),
  ];
}

/** Whether a visitor gets a new upload, and whether a page's script may read it too. */
export async function visitMedia(
  store: Store,
  publicUrl: string,
): Promise<{ status: number; served: boolean; cors: boolean }> {
  await using probe = await writeProbe(store, "uploads/mayfly-probe-");
  const { status, text, headers } = await fetchAnonymously(`${publicUrl}/${probe.key}`, {
    origin: "https://site.invalid",
  });
  return { status, served: text === probe.text, cors: headers.has("access-control-allow-origin") };
}

async function conditionalWrites(store: Store): Promise<Verdict> {
  if ((await probeConditions(store)) !== "none") return ok("a stale write is refused");
  return warning(
    "The S3 provider has no conditional writes, and MAYFLY_UNSAFE_STORE accepts that.",
    "never run two containers at once.",
  );
}

async function publicMedia(store: Store, publicUrl: string): Promise<Verdict> {
  const { status, served, cors } = await visitMedia(store, publicUrl);
  if (!served) {
    return problem(
      `A file written to ${locationOf(store, "uploads")} is not served from ${publicUrl}/uploads/ (HTTP ${status}).`,
      `${howToOpen(store)} If UPLOADS_PUBLIC_URL is set, check that it leads to the bucket, with its prefix.`,
    );
  }
  if (/<ListBucketResult/.test((await fetchAnonymously(listingUrl(store))).text)) {
    return warning(
      "Anyone can list the media, and so find unpublished files.",
      "let the public have s3:GetObject only.",
    );
  }
  if (cors) return ok(`visitors get it from ${publicUrl}/uploads/`);
  return warning(
    "Media is served with no CORS header, so uploaded fonts will not load.",
    "allow GET and HEAD from the site in the bucket's CORS rules; mayfly buckets does, where there are none.",
  );
}

function howToOpen({ provider, acl }: Store): string {
  const byAcl = "add UPLOADS_ACL=public-read to the env file, so that each upload is written as public.";
  switch (provider?.publicAccess) {
    case "unblock-and-policy":
      return (
        "run mayfly buckets with keys that may set the bucket's policy and its Block Public Access. If it is refused, " +
        "turn off the two settings about policies under Block Public Access, for the account and for the bucket."
      );
    case "bucket-acl":
      return "give the uploads a bucket of their own, and make it public in the console or with mayfly buckets.";
    case "object-acl":
      return acl ? "let the UPLOADS keys set an object's ACL." : byAcl;
    case "console":
      return "give the uploads a bucket of their own, make it public in the console, and set UPLOADS_PUBLIC_URL.";
    default:
      return `run mayfly buckets with keys that may set the bucket's policy. If the S3 provider has no policies, ${byAcl}`;
  }
}

export async function privateDatabase({ private: store, public: open }: Stores, publicUrl: string): Promise<Verdict> {
  await using probe = await writeProbe(store, "probes/");
  // A policy can open one folder alone, so something real is tried from each.
  const keys = [probe.key];
  for (const folder of ["site.json", "secrets.json", "epochs/", "files/", "trash/", "replaced/"]) {
    const first = await listObjects(store, folder).next();
    if (!first.done) keys.push(first.value.key);
  }
  const urls = keys.map((key) => storeUrl(store, key));
  // Some providers serve a public bucket from another host than their API's.
  urls.push(...keys.map((key) => `${defaultPublicUrl(store)}/${encodeKey(key)}`));
  // A CDN in front of a shared bucket may have keys of its own.
  const openPath = `/${encodeKey(open.prefix)}`.slice(0, -1);
  if (store.bucket === open.bucket && store.endpoint === open.endpoint && publicUrl.endsWith(openPath)) {
    const root = publicUrl.slice(0, publicUrl.length - openPath.length);
    urls.push(...keys.map((key) => `${root}/${encodeKey(store.prefix + key)}`));
  }
  for (const url of new Set([...urls, listingUrl(store)])) {
    const { status } = await fetchAnonymously(url);
    if (status >= 500 || status === 429)
      return problem(`${url} responded with HTTP ${status}.`, "run the command again in a while.");
    if (status >= 300) continue;
    return problem(
      `Anyone can read ${url}.`,
      "remove the bucket's public access. If a site was in it, change its passwords, salts and plugins' keys.",
    );
  }
  return ok(`nothing tried in ${locationOf(store)} can be read without keys`);
}

async function expiryRules(stores: Stores): Promise<Verdict> {
  const unread: string[] = [];
  for (const store of [stores.private, stores.public]) {
    const rules = await rulesOf(store);
    if (!rules) unread.push(store.bucket);
    const rule = rules?.find((each) => deletesFrom(each, store));
    if (!rule) continue;
    return problem(
      `The rule "${rule.ID ?? ""}" of the bucket ${store.bucket} deletes old objects, which the site still needs.`,
      "remove it. The container prunes its own history.",
    );
  }
  return unread.length === 0
    ? ok("none deletes the site's files")
    : skipped(`those of ${unread.join(" and ")} cannot be read`);
}

/** Undefined when the keys may not see them, or the store has no such call. */
async function rulesOf({ client, bucket }: Store): Promise<LifecycleRule[] | undefined> {
  try {
    return (await client.send(new GetBucketLifecycleConfigurationCommand({ Bucket: bucket }))).Rules ?? [];
  } catch (error) {
    if (!(error instanceof StoreError) || error.isRetryable) throw error;
    return error.reason === "NoSuchLifecycleConfiguration" ? [] : undefined;
  }
}

function deletesFrom({ Status, Expiration, Filter, Prefix }: LifecycleRule, { prefix }: Store): boolean {
  const scope = Filter?.Prefix ?? Filter?.And?.Prefix ?? Prefix ?? "";
  // Mayfly tags nothing.
  const isByTag = Filter?.Tag !== undefined || Boolean(Filter?.And?.Tags?.length);
  const overlaps = scope.startsWith(prefix) || prefix.startsWith(scope);
  return Status === "Enabled" && Boolean(Expiration?.Days ?? Expiration?.Date) && !isByTag && overlaps;
}

function listingUrl(store: Store): string {
  const query = new URLSearchParams({ "list-type": "2", "max-keys": "1", prefix: store.prefix });
  return `${storeUrl({ ...store, prefix: "" }, "")}?${query.toString()}`;
}

async function writeProbe(store: Store, start: string): Promise<{ key: string; text: string } & AsyncDisposable> {
  const nonce = newNonce();
  const [key, text] = [start + nonce, JSON.stringify({ nonce })];
  await writeJson(store, key, text);
  const remove = (): Promise<void> => removeObject(store, key);
  const withdraw = onInterrupt(remove);
  return { key, text, [Symbol.asyncDispose]: () => remove().finally(withdraw) };
}
