import { Parser } from "htmlparser2";

export interface Markup {
  /** What a reader sees, less any code that the page quotes. */
  text: string;
  links: string[];
  /** Its styles, scripts and pictures. */
  files: string[];
  /** The links in wp-admin's menu. */
  menu: string[];
  /** The URLs that a sitemap lists. */
  listed: string[];
}

const unread = new Set(["head", "script", "style", "template", "textarea", "code", "pre"]);

/** Reads a page or a sitemap. Its URLs are made absolute. */
export function readMarkup({ body, url }: { body: string; url: string }): Markup {
  const found: Markup = { text: "", links: [], files: [], menu: [], listed: [] };
  const open: { name: string; id?: string }[] = [];
  function add(list: string[], link: string | undefined): void {
    const absolute = link?.trim() ? URL.parse(link, url) : null;
    if (absolute?.protocol.startsWith("http")) list.push(absolute.href.replace(/#.*/s, ""));
  }
  const parser = new Parser(
    {
      onopentag(name, { id, href, src, rel, poster, style, ...more }) {
        open.push({ name, id });
        if (name === "a") add(open.some((each) => each.id === "adminmenu") ? found.menu : found.links, href);
        if (name === "link" && /stylesheet|icon/.test(rel ?? "")) add(found.files, href);
        if (/^(img|script|source|video|audio)$/.test(name)) {
          for (const file of [src, poster, more["data-src"]]) add(found.files, file);
        }
        add(found.files, /url\(\s*["']?([^"')]+)/.exec(style ?? "")?.[1]);
      },
      onclosetag() {
        open.pop();
        found.text += " ";
      },
      ontext(text) {
        if (!open.some(({ name }) => unread.has(name))) found.text += text;
      },
    },
    { recognizeCDATA: true },
  );
  parser.end(body);
  for (const [, link] of body.matchAll(/<loc>\s*(?:<!\[CDATA\[)?(.*?)(?:\]\]>)?\s*<\/loc>/g)) {
    add(found.listed, link?.replace(/&(amp|#0?38);/g, "&"));
  }
  return { ...found, text: found.text.replace(/\s+/g, " ").trim() };
}
