import { Parser } from "htmlparser2";

export interface Contents {
  readonly title: string;
  /** What a visitor sees, with a line for each block of text. A picture or a form's field is a word in brackets. */
  readonly lines: readonly string[];
  /** What its markup hides, or keeps for screen readers. */
  readonly hiddenLines: readonly string[];
  /** Absolute URLs of its links, images, styles and scripts. */
  readonly links: readonly string[];
}

type Attributes = Partial<Record<string, string>>;

const notText = new Set(["script", "style", "template", "svg", "noscript"]);
const inline = new Set(["a", "abbr", "b", "code", "em", "i", "mark", "small", "span", "strong", "sub", "sup", "u"]);
const hidingClass =
  /(^|\s)(skip-link|screen-reader-\w+|assistive-text|sr-only|visually-?hidden|[\w-]*screen-only)(\s|$)/;
const hidingStyle = /(^|;)\s*(display\s*:\s*none|visibility\s*:\s*hidden)/i;

/** It reads a sitemap too. */
export function readHtml(html: string, url: string): Contents {
  const texts = { title: "", visible: "", hidden: "", none: "" };
  const links: string[] = [];
  /** Where the text of each open element goes. */
  const open: (keyof typeof texts)[] = [];
  const write = (text: string): void => void (texts[open.at(-1) ?? "visible"] += text);

  const parser = new Parser({
    onopentag(name, attributes: Attributes) {
      const outer = open.at(-1) ?? "visible";
      if (outer === "none" || notText.has(name)) open.push("none");
      else if (name === "title") open.push("title");
      else open.push(isHidden(attributes) ? "hidden" : outer);

      if (!inline.has(name) || open.at(-1) !== outer) write("\n");
      write(placeholderFor(name, attributes));
      const link = name === "a" || attributes.rel === "stylesheet" ? attributes.href : attributes.src;
      if (link) links.push(link);
    },
    onclosetag(name) {
      if (name === "loc") links.push(texts.visible.slice(texts.visible.lastIndexOf("\n") + 1).trim());
      if (!inline.has(name)) write("\n");
      open.pop();
    },
    ontext: (text) => write(text.replace(/\s+/g, " ")),
  });
  parser.end(html.replace(/<loc><!\[CDATA\[(.*?)\]\]>/g, "<loc>$1"));
  return {
    title: linesOf(texts.title).join(" "),
    lines: linesOf(texts.visible),
    hiddenLines: linesOf(texts.hidden),
    links: links.flatMap((link) => URL.parse(link, url)?.href ?? []),
  };
}

function isHidden({ hidden, class: classes = "", style = "" }: Attributes): boolean {
  return hidden !== undefined || hidingClass.test(classes) || hidingStyle.test(style);
}

/** For what is seen but has no text, so that its loss is a difference too. */
function placeholderFor(name: string, { type = "text", value = "", placeholder }: Attributes): string {
  if (name === "img") return "[picture]";
  if (["iframe", "video", "audio"].includes(name)) return `[${name}]`;
  if (!["input", "textarea", "select"].includes(name) || /^hidden$/i.test(type)) return "";
  if (/^(submit|button|reset)$/i.test(type)) return `[button: ${value}]`;
  return placeholder ? `[field: ${placeholder}]` : "[field]";
}

function linesOf(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.replace(/\s+/g, " ").trim())
    .filter(Boolean);
}
