import { format } from "prettier";

/** Joins blocks of Markdown into a page that says where it came from. */
export function generatedPage(source: string, blocks: string[]): Promise<string> {
  const notice = `<!-- Generated from ${source}. CONTRIBUTING.md says how to rewrite this page. -->`;
  return format([notice, ...blocks].join("\n\n"), { parser: "markdown", printWidth: 120, proseWrap: "always" });
}

export const code = (text: string): string => `\`${text}\``;

export const list = (items: string[]): string => items.map((item) => `- ${item}`).join("\n");

export const either = (words: string[]): string => new Intl.ListFormat("en-GB", { type: "disjunction" }).format(words);
