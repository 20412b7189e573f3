import { codeOf, messageOf, UserError } from "../host/errors.ts";
import { isRetryable } from "./replies.ts";
import type { StoreAddress } from "./store.ts";

/** A failed request. `status` is undefined when no answer came, and `reason` is S3's code, such as `NoSuchKey`. */
export class StoreError extends UserError {
  constructor(
    [message, advice]: [string, string],
    readonly status: number | undefined,
    readonly reason: string,
    cause: unknown,
  ) {
    super(message, advice, { cause });
  }

  /** Asking again may help. */
  get isRetryable(): boolean {
    return isRetryable(this.status);
  }
}

export function storeError(store: StoreAddress, error: unknown, command = "GetObjectCommand"): StoreError {
  if (error instanceof StoreError) return error;
  const { name: reason = "Error", $metadata } = error as { name?: string; $metadata?: { httpStatusCode?: number } };
  const status = $metadata?.httpStatusCode;
  const [message, advice] = describe(store, { error, status, reason, command });
  return new StoreError([store.origin ? `${store.origin}: ${message}` : message, advice], status, reason, error);
}

/** Undefined for a request that fails for one of those reasons. */
export function unless<T>(reasons: string[], request: Promise<T>): Promise<T | undefined> {
  return request.catch((error: unknown) => {
    if (error instanceof StoreError && reasons.includes(error.reason)) return undefined;
    throw error;
  });
}

interface Failure {
  error: unknown;
  status: number | undefined;
  reason: string;
  command: string;
}

function describe({ name, bucket, endpoint, region }: StoreAddress, failure: Failure): [string, string] {
  const { error, status, reason, command } = failure;
  const server = endpoint ?? `AWS (${region})`;
  const detail = messageOf(error).split("\n")[0]?.slice(0, 200) || codeOf(error) || reason;
  if (reason === "CredentialsProviderError") {
    return [`${name}_USE_ROLE is set, but this machine has no role.`, `set ${name}_ACCESS_KEY_ID and its secret.`];
  }
  if (status === undefined) {
    if (codeOf(error) === "EPROTO") {
      return [`${server} does not speak HTTPS.`, `if it is a local S3 server, begin ${name}_ENDPOINT with http://.`];
    }
    const why = /Timeout|Abort/.test(reason) && !codeOf(error) ? "it timed out" : detail;
    return [
      `The S3 provider at ${server} does not respond (${why}).`,
      `check ${name}_ENDPOINT, and that the provider is up.`,
    ];
  }
  if (reason === "NoSuchBucket") {
    return [`There is no bucket "${bucket}" at ${server}.`, `check ${name}_BUCKET, or make it with mayfly buckets.`];
  }
  if (reason === "InvalidAccessKeyId") {
    return [`${server} does not know ${name}_ACCESS_KEY_ID.`, `check that key, and ${name}_ENDPOINT.`];
  }
  if (reason === "SignatureDoesNotMatch") {
    return [`${server} refused ${name}_SECRET_ACCESS_KEY.`, `check that it is the secret of ${name}_ACCESS_KEY_ID.`];
  }
  if (reason === "RequestTimeTooSkewed") {
    return [`This machine's clock is too far from that of ${server}.`, "set the clock."];
  }
  if (status === 301 || /^(AuthorizationHeaderMalformed|InvalidRegion|IllegalLocation)/.test(reason)) {
    return [`The bucket "${bucket}" is not in the region ${region} (${detail}).`, `set ${name}_REGION.`];
  }
  if (status === 401 || status === 403) {
    return [
      `The ${name} keys may not ${command.replace(/(V2)?Command$/, "")} in the bucket "${bucket}" at ${server}.`,
      "check the keys, and let them list, read, write and delete in that bucket.",
    ];
  }
  if (isRetryable(status) || status >= 500) {
    return [
      `The S3 provider at ${server} failed with HTTP ${status} (${detail}).`,
      "run the command again in a while.",
    ];
  }
  return [
    `${server} gave an unexpected response about the bucket "${bucket}" (HTTP ${status}: ${detail}).`,
    `check that ${name}_ENDPOINT is the provider's S3 address, and not its console or a bucket's own URL.`,
  ];
}
