import { Parser } from "htmlparser2";
import iconv from "iconv-lite";
import { timeLimit, whyFetchFailed } from "../../host/fetch.ts";

/** What a visitor gets at a URL. */
export interface Page {
  /** 0 when there was no answer; `text` then says why. */
  readonly status: number;
  /** Where it redirects, as an absolute URL. */
  readonly location: string;
  readonly title: string;
  readonly text: string;
  /** Absolute URLs of its links, images, styles and scripts. */
  readonly links: readonly string[];
}

const timeout = 30_000;
const headers = { "user-agent": "Mozilla/5.0 (compatible; mayfly verify)" };
const unseen = new Set(["script", "style", "template", "svg"]);
const inline = new Set(["a", "abbr", "b", "code", "em", "i", "mark", "small", "span", "strong", "sub", "sup", "u"]);

export async function fetchPage(url: string): Promise<Page> {
  using limit = timeLimit(timeout);
  const empty = { location: "", title: "", text: "", links: [] };
  try {
    const response = await fetch(url, { headers, redirect: "manual", signal: limit.signal });
    const { status } = response;
    const type = response.headers.get("content-type") ?? "";
    const location = URL.parse(response.headers.get("location") ?? "", url)?.href ?? "";
    const redirects = status >= 300 && status < 400;
    if (redirects || !/html|xml/i.test(type)) {
      await response.body?.cancel();
      return { ...empty, status, ...(redirects && { location, links: [location] }) };
    }
    const charset = /charset="?([\w-]+)/i.exec(type)?.[1] ?? "";
    const bytes = Buffer.from(await response.arrayBuffer());
    return {
      ...empty,
      status,
      ...readHtml(iconv.decode(bytes, iconv.encodingExists(charset) ? charset : "utf8"), url),
    };
  } catch (error) {
    return { ...empty, status: 0, text: whyFetchFailed(error) };
  }
}

/** A file's status and size, after any redirects, since uploads now come from the public store. */
export async function fetchFile(url: string): Promise<{ status: number; size: string | null }> {
  using limit = timeLimit(timeout);
  const request = { method: "HEAD", headers: { ...headers, "accept-encoding": "identity" } };
  try {
    const response = await fetch(url, { ...request, signal: limit.signal });
    return { status: response.status, size: response.headers.get("content-length") };
  } catch {
    return { status: 0, size: null };
  }
}

/** It reads a sitemap too. */
function readHtml(html: string, url: string): Pick<Page, "title" | "text" | "links"> {
  const open: string[] = [];
  const found = { title: "", text: "", links: [] as string[] };
  let openedAt = 0;
  const parser = new Parser({
    onopentag(name, { href, src, rel }) {
      open.push(name);
      if (!inline.has(name)) found.text += " ";
      openedAt = found.text.length;
      const link = name === "a" || rel === "stylesheet" ? href : src;
      if (link) found.links.push(link);
    },
    onclosetag(name) {
      open.pop();
      if (name === "loc") found.links.push(found.text.slice(openedAt));
      if (!inline.has(name)) found.text += " ";
    },
    ontext(text) {
      if (open.some((name) => unseen.has(name))) return;
      if (open.at(-1) === "title") found.title += text;
      else found.text += text;
    },
  });
  parser.end(html.replace(/<loc><!\[CDATA\[(.*?)\]\]>/g, "<loc>$1"));
  const tidy = (text: string): string => text.replace(/\s+/g, " ").trim();
  const links = found.links.flatMap((link) => URL.parse(link, url)?.href ?? []);
  return { title: tidy(found.title), text: tidy(found.text), links };
}
