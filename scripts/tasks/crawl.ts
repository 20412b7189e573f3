import { createHash } from "node:crypto";
import { UserError } from "../../host/errors.ts";

/** A digest of each page that the front page leads to, and of each picture on them, by URL. All must be there. */
export async function crawl(siteUrl: string): Promise<Map<string, string>> {
  const digests = new Map<string, string>();
  const urls = new Set([`${siteUrl}/`]);
  for (const url of urls) {
    const response = await fetch(url);
    if (!response.ok)
      throw new UserError(`${url} responds with HTTP ${response.status}.`, "see why with: mayfly dev logs");
    const body = Buffer.from(await response.arrayBuffer());
    digests.set(url, createHash("sha256").update(body).digest("hex"));
    for (const [, link = ""] of body.toString().matchAll(/<(?:a|img)\b[^>]*? (?:href|src)="(http[^"#?]+)"/g)) {
      if (URL.parse(link)?.hostname === "localhost" && !/\/wp-(admin|login)/.test(link)) urls.add(link);
    }
  }
  return digests;
}
