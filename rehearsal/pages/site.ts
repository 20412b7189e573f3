/** A site, and the way to reach it. */
export interface Site {
  /** Its own address, with no closing slash. */
  readonly url: string;
  /** Makes one request, and follows no redirect. It is also given the URLs of other hosts that the site's pages use. */
  readonly request: (url: string, init: RequestInit) => Promise<Response>;
}

export interface Sites {
  readonly old: Site;
  readonly new: Site;
}

const mostRedirects = 10;

/** A site that answers at its own address. */
export function siteAt(url: string): Site {
  return { url, request: (target, init) => fetch(target, { ...init, redirect: "manual" }) };
}

/** Where a response redirects, as an absolute URL. Empty if it does not. */
export function redirectOf(response: Response, url: string): string {
  const location = response.headers.get("location");
  if (location === null || response.status < 300 || response.status >= 400) return "";
  return URL.parse(location, url)?.href ?? "";
}

export async function followRedirects(site: Site, url: string, init: RequestInit): Promise<Response> {
  for (let count = 0; count <= mostRedirects; count++) {
    const response = await site.request(url, init);
    url = redirectOf(response, url);
    if (url === "") return response;
    await response.body?.cancel();
  }
  throw new Error("it redirects without end");
}
