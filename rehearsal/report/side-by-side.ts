import { counted } from "../../host/words.ts";
import type { PagePair } from "../pages/difference.ts";
import { statusOf, type Page } from "../pages/page.ts";
import { changedWords, passages } from "../pages/passages.ts";
import { html, type Markup } from "./markup.ts";

/** How many unchanged lines stand on each side of a change. */
const context = 2;

/** A page's text before and after, with the changes marked. */
export function pagesSideBySide(pair: PagePair): Markup {
  const rows = passages(linesOf(pair.old), linesOf(pair.new)).map((passage) =>
    passage.same ? sameRows(passage.old) : changedRow(passage.old.join("\n"), passage.new.join("\n")),
  );
  return table(html`${rows}`);
}

export function table(rows: Markup): Markup {
  return html`<table>
    <tr>
      <th>Before</th>
      <th>After</th>
    </tr>
    ${rows}
  </table>`;
}

export function changedRow(old: string, now: string): Markup {
  const { before, after, ...words } = changedWords(old, now);
  return row(html`${before}<del>${words.old}</del>${after}`, html`${before}<ins>${words.new}</ins>${after}`);
}

function sameRows(lines: readonly string[]): Markup[] {
  const rows = lines.map((line) => row(line, line));
  const skipped = lines.length - 2 * context;
  if (skipped < 2) return rows;
  return rows.toSpliced(
    context,
    skipped,
    html`<tr>
      <td class="quiet" colspan="2">${counted(skipped, "line")} the same</td>
    </tr>`,
  );
}

function row(old: string | Markup, now: string | Markup): Markup {
  return html`<tr>
    <td dir="auto">${old}</td>
    <td dir="auto">${now}</td>
  </tr>`;
}

function linesOf(page: Page): string[] {
  const head = page.location ? `Redirects to: ${page.location}` : `Title: ${page.title}`;
  return [`Status: ${statusOf(page)}`, head, ...page.lines];
}
