// Requests with no keys, as anyone on the internet could make them.
import { setting, type Env } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import { timeLimit, whyFetchFailed } from "../host/fetch.ts";
import { encodeKey } from "../replica/objects.ts";
import type { StoreAddress } from "../replica/store.ts";
import { siteUrl } from "../site/url.ts";

export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  /** Only its start. */
  readonly text: string;
}

const patience = 15_000;
const mostBytes = 4096;

export async function visit(url: string, headers: Record<string, string> = {}): Promise<Answer> {
  using limit = timeLimit(patience);
  try {
    const response = await fetch(url, { headers, signal: limit.signal });
    let bytes = Buffer.alloc(0);
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      bytes = Buffer.concat([bytes, chunk]);
      if (bytes.length >= mostBytes) break;
    }
    return { status: response.status, headers: response.headers, text: bytes.toString() };
  } catch (error) {
    throw new UserError(
      `${new URL(url).origin} does not answer (${whyFetchFailed(error)}).`,
      "check the address, its DNS record and its certificate.",
    );
  }
}

/** The address of a key at the store itself. */
export function storeUrl({ endpoint, bucket, region, prefix }: StoreAddress, key: string): string {
  const aws = `s3.${region}.amazonaws.com`;
  // AWS's certificate does not cover a name with a dot in it.
  const atAws = bucket.includes(".") ? `https://${aws}/${bucket}` : `https://${bucket}.${aws}`;
  return `${endpoint ? `${endpoint}/${bucket}` : atAws}/${encodeKey(prefix + key)}`;
}

/** Where visitors reach the public store, with no closing slash. */
export function publicUrlOf(env: Env, store: StoreAddress): string {
  const given = setting(env, "UPLOADS_PUBLIC_URL");
  return given ? siteUrl(given, "UPLOADS_PUBLIC_URL") : storeUrl(store, "").replace(/\/$/, "");
}
