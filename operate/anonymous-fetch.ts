// Requests with no keys, as anyone on the internet could make them.
import { UserError } from "../host/errors.ts";
import { timeLimit, whyFetchFailed } from "../host/fetch.ts";

export interface AnonymousResponse {
  readonly status: number;
  readonly headers: Headers;
  /** Only its start. */
  readonly text: string;
}

const timeoutMs = 15_000;
const mostBytes = 4096;

export async function fetchAnonymously(url: string, headers: Record<string, string> = {}): Promise<AnonymousResponse> {
  using limit = timeLimit(timeoutMs);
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
      `${new URL(url).origin} does not respond (${whyFetchFailed(error)}).`,
      "check the address, its DNS record and its certificate.",
    );
  }
}
