// Opens the public store's uploads to visitors, in the way that its provider has.
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import {
  GetBucketCorsCommand,
  GetBucketPolicyCommand,
  GetPublicAccessBlockCommand,
  PutBucketAclCommand,
  PutBucketCorsCommand,
  PutBucketPolicyCommand,
  PutPublicAccessBlockCommand,
} from "@aws-sdk/client-s3";
import type { Report } from "../host/report.ts";
import { listObjects } from "../replica/objects.ts";
import { StoreError, unless } from "../replica/store-error.ts";
import { defaultPublicUrl } from "../replica/store-url.ts";
import type { Store } from "../replica/store.ts";
import type { Stores } from "../replica/stores.ts";
import { policyOf, publicRead, type Policy } from "./policies.ts";
import { visitMedia } from "./store-checks.ts";

/** On AWS a policy takes a few seconds to hold. */
const mostSecondsToHold = 10;

/** What the store will not do is only a warning here, since the checks that follow say what it means for the site. */
export async function openToVisitors(stores: Stores, publicUrl: string, report: Report): Promise<void> {
  const store = stores.public;
  const attempt = <T>(title: string, work: () => Promise<T>) =>
    report.step(title, work).catch((error: unknown) => {
      if (!(error instanceof StoreError) || error.isRetryable) throw error;
      report.warn(`The S3 provider refused (${error.reason}).`);
    });
  const look = (url: string) => visitMedia(store, url).catch(() => undefined);

  /** Says whether it changed who may read. */
  async function open(): Promise<boolean | void> {
    const way = store.provider?.publicAccess ?? "policy";
    // A policy would shut out the site's own keys at Scaleway, and rule out narrow ones at DigitalOcean.
    if (way === "console" || way === "object-acl" || store.acl) return false;
    if (way === "bucket-acl") return attempt("Make the bucket public", () => openBucket(stores, report));
    if (way === "unblock-and-policy") await attempt("Let the bucket have a public policy", () => unblock(store));
    return attempt("Let anyone read the uploads", () => grantRead(store));
  }

  // A bucket that is served through a CDN alone is left closed.
  let seen = await look(publicUrl);
  if (!seen?.served && (await open())) {
    for (let second = 0; second < mostSecondsToHold; second++) {
      seen = await look(defaultPublicUrl(store));
      if (seen?.served) break;
      await sleep(1000);
    }
  }
  if (seen?.served && !seen.cors) await attempt("Let the site's pages load fonts and media", () => allowCors(store));
}

/** AWS blocks public policies on each new bucket, however it was made. The block on ACLs stays as it is. */
async function unblock({ client, bucket: Bucket }: Store): Promise<void> {
  const reading = client.send(new GetPublicAccessBlockCommand({ Bucket }));
  const block = (await unless(["NoSuchPublicAccessBlockConfiguration"], reading))?.PublicAccessBlockConfiguration;
  if (!block?.BlockPublicPolicy && !block?.RestrictPublicBuckets) return;
  const PublicAccessBlockConfiguration = { ...block, BlockPublicPolicy: false, RestrictPublicBuckets: false };
  await client.send(new PutPublicAccessBlockCommand({ Bucket, PublicAccessBlockConfiguration }));
}

/** Other sites may share the bucket, so its policy is added to. False if it had the statement already. */
async function grantRead(store: Store): Promise<boolean> {
  const { client, bucket: Bucket } = store;
  const stored = await unless(["NoSuchBucketPolicy"], client.send(new GetBucketPolicyCommand({ Bucket })));
  const policy = stored?.Policy ? (JSON.parse(stored.Policy) as Policy) : policyOf([]);
  const statements = [policy.Statement].flat();
  if (statements.some((statement) => isDeepStrictEqual(statement, publicRead(store)))) return false;
  const Policy = JSON.stringify({ ...policy, Statement: [...statements, publicRead(store)] });
  await client.send(new PutBucketPolicyCommand({ Bucket, Policy }));
  return true;
}

/** A bucket's ACL opens all that is in it, so it is set only on one that has nothing but this site's uploads. */
async function openBucket({ public: store, private: secret }: Stores, report: Report): Promise<boolean> {
  const isShared = store.bucket === secret.bucket && store.provider === secret.provider;
  if (isShared || (await holdsMoreThanUploads(store))) {
    report.warn(`The bucket ${store.bucket} was left private, since it is not for these uploads alone.`);
    return false;
  }
  await store.client.send(new PutBucketAclCommand({ Bucket: store.bucket, ACL: "public-read" }));
  return true;
}

async function holdsMoreThanUploads(store: Store): Promise<boolean> {
  for await (const { key } of listObjects({ ...store, prefix: "" }, "")) {
    if (!key.startsWith(`${store.prefix}uploads/`)) return true;
  }
  return false;
}

async function allowCors({ client, bucket: Bucket }: Store): Promise<void> {
  const stored = await unless(["NoSuchCORSConfiguration"], client.send(new GetBucketCorsCommand({ Bucket })));
  if (stored?.CORSRules?.length) return;
  const CORSRules = [{ AllowedMethods: ["GET", "HEAD"], AllowedOrigins: ["*"], AllowedHeaders: ["*"] }];
  await client.send(new PutBucketCorsCommand({ Bucket, CORSConfiguration: { CORSRules } }));
}
