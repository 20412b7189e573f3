import { redact } from "../../host/secrets.ts";

/** HTML that is safe to put in a page. Only `html` makes it, so all other text is escaped. */
class Markup {
  constructor(readonly source: string) {}
}
export type { Markup };

type Part = string | number | Markup | readonly Part[];

export function html(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(String.raw({ raw: literals }, ...parts.map(sourceOf)));
}

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part === "object") return part.map(sourceOf).join("");
  return redact(String(part)).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
