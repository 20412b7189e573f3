import iconv from "iconv-lite";
import { timeLimit, whyFetchFailed } from "../../host/fetch.ts";
import { readHtml, type Contents } from "./html.ts";
import { followRedirects, redirectOf, type Site } from "./site.ts";

/** What a visitor gets at a URL. */
export interface Page extends Contents {
  /** 0 when there was no answer. */
  readonly status: number;
  /** Why there was none. */
  readonly failure?: string;
  /** Where it redirects, as an absolute URL. */
  readonly location: string;
}

const timeout = 30_000;
const headers = { "user-agent": "Mozilla/5.0 (compatible; mayfly verify)" };
const empty = { location: "", title: "", lines: [], hiddenLines: [], links: [] };

export async function fetchPage(site: Site, path: string): Promise<Page> {
  using limit = timeLimit(timeout);
  const url = site.url + path;
  try {
    const response = await site.request(url, { headers, signal: limit.signal });
    const { status } = response;
    const type = response.headers.get("content-type") ?? "";
    const location = redirectOf(response, url);
    if (location || !/html|xml/i.test(type)) {
      await response.body?.cancel();
      return { ...empty, status, ...(location && { location, links: [location] }) };
    }
    const charset = /charset="?([\w-]+)/i.exec(type)?.[1] ?? "";
    const html = iconv.decode(
      Buffer.from(await response.arrayBuffer()),
      iconv.encodingExists(charset) ? charset : "utf8",
    );
    return { ...empty, status, ...readHtml(html, url) };
  } catch (error) {
    return { ...empty, status: 0, failure: whyFetchFailed(error) };
  }
}

/** A file's status and size, after any redirects, since uploads now come from the public store. */
export async function fetchFile(site: Site, path: string): Promise<{ status: number; size: string | null }> {
  using limit = timeLimit(timeout);
  const request = { method: "HEAD", headers: { ...headers, "accept-encoding": "identity" }, signal: limit.signal };
  try {
    const response = await followRedirects(site, site.url + path, request);
    return { status: response.status, size: response.headers.get("content-length") };
  } catch {
    return { status: 0, size: null };
  }
}

export function statusOf({ status, failure }: Pick<Page, "status" | "failure">): string {
  return status === 0 ? `no response${failure ? ` (${failure})` : ""}` : String(status);
}
