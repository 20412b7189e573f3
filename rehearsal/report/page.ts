import { withManualPaths } from "../../host/manual.ts";
import { counted } from "../../host/words.ts";
import { describeCulprit, type Finding } from "../finding.ts";
import type { PageComparison } from "../pages/compare.ts";
import { groupDifferences, type RepeatedDifference } from "../pages/difference.ts";
import { caveats, describeDifference, verdict } from "../pages/summary.ts";
import { html, type Markup } from "./markup.ts";
import type { Screenshot, Screenshots } from "./screenshots.ts";
import { changedRow, pagesSideBySide, table } from "./side-by-side.ts";
import { style } from "./style.ts";
import type { ReportContents } from "./write.ts";

export const generatorTag = html`<meta name="generator" content="mayfly report" />`;

/** It has no script, and its policy lets it load nothing. */
export function reportPage({ title, findings, against }: ReportContents, screenshots: Screenshots): Markup {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <meta
          http-equiv="content-security-policy"
          content="default-src 'none'; img-src data:; style-src 'unsafe-inline'"
        />
        ${generatorTag}
        <title>${title}</title>
        ${style}
      </head>
      <body>
        <h1>${title}</h1>
        ${findings ? findingsSection(findings) : ""} ${against ? differencesSection(against.comparison) : ""}
        ${pagesSection(against, screenshots)}
      </body>
    </html>`;
}

function findingsSection(findings: readonly Finding[]): Markup {
  const faults = findings.filter(({ severity }) => severity === "fault");
  const warnings = findings.filter(({ severity }) => severity === "warning");
  const article = (finding: Finding): Markup =>
    html`<article class="${finding.severity}">
      <h3>${describeCulprit(finding.culprit)}</h3>
      <p>${finding.problem}</p>
      <p><b>Try:</b> ${withManualPaths(finding.try)}</p>
      <p class="quiet">${finding.where.join(", ")}</p>
    </article>`;
  return html`<h2>${counted(faults.length, "fault")} and ${counted(warnings.length, "warning")}</h2>
    ${[...faults, ...warnings].map(article)}`;
}

function differencesSection(comparison: PageComparison): Markup {
  const article = (difference: RepeatedDifference): Markup =>
    html`<article>
      <h3>${describeDifference(difference)}</h3>
      <p class="quiet">${difference.paths.join(", ")}</p>
      ${table(changedRow(difference.old, difference.new))}
    </article>`;
  const unseen = html`<details>
    <summary>What a visitor cannot see</summary>
    ${groupDifferences(comparison.unseen).map(article)}
  </details>`;
  return html`<h2>Differences</h2>
    <p>${verdict(comparison)}</p>
    ${caveats(comparison).map((line) => html`<p class="quiet">${line}</p>`)}
    ${groupDifferences(comparison.differences).map(article)} ${comparison.unseen.length > 0 ? unseen : ""}`;
}

function pagesSection(against: ReportContents["against"], { byPath, gaps }: Screenshots): Markup {
  const differing = new Set(against?.comparison.differences.map(({ path }) => path));
  const pairs = new Map(against?.pairs.filter(({ path }) => differing.has(path)).map((pair) => [pair.path, pair]));
  const page = (path: string): Markup => {
    const pair = pairs.get(path);
    return html`<details ${byPath.has(path) ? "open" : ""}>
      <summary><b>${path}</b></summary>
      <div class="screenshots">${byPath.get(path)?.map(figure) ?? ""}</div>
      ${pair ? pagesSideBySide(pair) : ""}
    </details>`;
  };
  return html`<h2>Pages</h2>
    ${gaps.map((gap) => html`<p class="quiet">${gap}</p>`)}
    ${[...new Set([...byPath.keys(), ...pairs.keys()])].map(page)}`;
}

function figure({ caption, png }: Screenshot): Markup {
  return html`<figure tabindex="0">
    <figcaption>${caption}</figcaption>
    <img alt="${caption}" src="data:image/png;base64,${png.toString("base64")}" />
  </figure>`;
}
