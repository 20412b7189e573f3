import { type BucketLocationConstraint, CreateBucketCommand } from "@aws-sdk/client-s3";
import type { Env } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { newNonce } from "../replica/conditional.ts";
import { listObjects } from "../replica/objects.ts";
import { aws } from "../replica/providers.ts";
import { StoreError, unless } from "../replica/store-error.ts";
import { publicUrlOf } from "../replica/store-url.ts";
import type { Store } from "../replica/store.ts";
import { type Stores, storesFromEnv } from "../replica/stores.ts";
import { checkLines, type Check } from "./checks.ts";
import { keyPolicies, type KeyPolicies, type Policy } from "./policies.ts";
import { openToVisitors } from "./public-access.ts";
import { checkStores } from "./store-checks.ts";

export interface Buckets {
  readonly dryRun: boolean;
  /** The buckets that were made, or would be. */
  readonly made: readonly string[];
  readonly publicUrl: string;
  readonly checks: readonly Check[];
  readonly policies: KeyPolicies;
  /** How to make the keys, where both stores are at a provider whose keys take no policy. */
  readonly keys: string | null;
}

/** Makes what is missing of the two buckets and their rules, and then tries them. It removes no rule. */
export async function makeBuckets(env: Env, dryRun: boolean, report: Report): Promise<Buckets> {
  const stores = storesFromEnv(env);
  return prepareStores(stores, { publicUrl: publicUrlOf(env, stores.public), dryRun }, report);
}

export async function prepareStores(
  stores: Stores,
  { publicUrl, dryRun }: { publicUrl: string; dryRun: boolean },
  report: Report,
): Promise<Buckets> {
  const { provider } = stores.private;
  if (provider?.caution) report.warn(`${provider.name}: ${provider.caution}`);
  const made: string[] = [];
  for (const store of [stores.private, stores.public]) {
    if (await exists(store)) continue;
    if (!dryRun) await report.step(`Make the bucket ${store.bucket}`, () => create(store));
    if (!made.includes(store.bucket)) made.push(store.bucket);
  }
  const keys = provider === stores.public.provider ? (provider?.keys ?? null) : null;
  const outcome = { dryRun, made, publicUrl, policies: keyPolicies(stores), keys };
  if (dryRun) return { ...outcome, checks: [] };
  await openToVisitors(stores, publicUrl, report);
  return { ...outcome, checks: await report.step("Test the buckets", () => checkStores(stores, publicUrl)) };
}

export function bucketsLines({ dryRun, made, checks, policies, keys }: Buckets): string[] {
  const printed = (title: string, { Version, Statement }: Policy): string[] => [
    "",
    title,
    `{"Version":"${Version}","Statement":[`,
    Statement.map((statement) => `  ${JSON.stringify(statement)}`).join(",\n"),
    "]}",
  ];
  const outcome = [
    made.length > 0 ? `${dryRun ? "Would make" : "Made"} ${made.join(" and ")}.` : "The buckets are there already.",
    ...checkLines(checks),
  ];
  if (keys) return [...outcome, "", `Keys take no policy at this provider. ${keys}`];
  return [
    ...outcome,
    ...printed("All that LITESTREAM_ACCESS_KEY_ID needs from now on:", policies.LITESTREAM),
    ...printed("All that UPLOADS_ACCESS_KEY_ID needs:", policies.UPLOADS),
    ...printed("For a key that only watches, with status, history and verify:", policies.readOnly),
  ];
}

async function exists(store: Store): Promise<boolean> {
  try {
    return (await unless(["NoSuchBucket"], listObjects(store, "probes/").next())) !== undefined;
  } catch (error) {
    // A name that another account holds looks like a bucket that is closed to these keys, or is in another region.
    if (
      !(error instanceof StoreError) ||
      !/^(AccessDenied|AllAccessDisabled|PermanentRedirect|AuthorizationHeaderMalformed)$/.test(error.reason)
    )
      throw error;
    throw new UserError(
      `${error.message} The name may be another account's: a provider's customers share one set of names.`,
      `if you did not make that bucket, give ${store.name}_BUCKET a name that nobody else has, such as ` +
        `${store.bucket.slice(0, 56)}-${newNonce().slice(0, 6)}. If you did, ${error.advice}`,
      { cause: error },
    );
  }
}

async function create(store: Store): Promise<void> {
  // AWS refuses to be told its default region, and other stores take theirs from the endpoint.
  const isElsewhere = store.provider === aws && store.region !== "us-east-1";
  const where = isElsewhere ? { LocationConstraint: store.region as BucketLocationConstraint } : undefined;
  try {
    const command = new CreateBucketCommand({ Bucket: store.bucket, CreateBucketConfiguration: where });
    await unless(["BucketAlreadyOwnedByYou"], store.client.send(command));
  } catch (error) {
    if (!(error instanceof StoreError) || error.isRetryable) throw error;
    const advice =
      error.status === 403
        ? "run this once with keys that may make buckets, or make it in the S3 provider's console."
        : `give ${store.name}_BUCKET a name that nobody else has, of 3 to 63 lower-case letters, digits and dashes.`;
    throw new UserError(`The bucket "${store.bucket}" could not be made (${error.reason}).`, advice, { cause: error });
  }
}
