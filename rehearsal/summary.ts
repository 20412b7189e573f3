import { counted, firstFew, shellWord } from "../host/words.ts";
import { type Culprit, describeCulprit, type Finding } from "./finding.ts";
import { comparisonLines } from "./pages/summary.ts";
import type { RehearsalResult } from "./rehearse.ts";

/** The closing report. */
export function rehearsalLines(result: RehearsalResult): string[] {
  const { findings, fixes, comparison, report } = result;
  return [
    ...findingLines(findings),
    ...(comparison ? [...comparisonLines(comparison), ""] : []),
    ...(fixes.length > 0
      ? ["Changed in mayfly.yaml:", ...fixes.map(({ description }) => `  - ${description}`), ""]
      : []),
    ...(report ? [`The report is ${report}`] : []),
    verdict(result),
  ];
}

/** The command to type if `--fix` can help. `options` are as the user gave them. */
export function fixCommand({ findings }: RehearsalResult, options: { site: string; envFile?: string }) {
  return findings.some(({ remedy }) => remedy) ? `mayfly rehearse --fix${siteOptions(options)}` : undefined;
}

function siteOptions({ site, envFile }: { site: string; envFile?: string }): string {
  const given = Object.entries({ site: site === "." ? undefined : site, "env-file": envFile });
  return given.map(([name, value]) => (value === undefined ? "" : ` --${name} ${shellWord(value)}`)).join("");
}

/** The findings by culprit, those with faults first. */
export function findingLines(findings: readonly Finding[], { withAdvice = true } = {}): string[] {
  const byWeight = findings.toSorted((a, b) => Number(isFault(b)) - Number(isFault(a)));
  const headings = new Set(byWeight.map(({ culprit }) => headingOf(culprit)));
  return [...headings].flatMap((heading) => [
    heading,
    ...byWeight.filter(({ culprit }) => headingOf(culprit) === heading).flatMap((each) => linesOf(each, withAdvice)),
    "",
  ]);
}

/** Whether the site works, in one line. */
function verdict({ works, findings, tried }: RehearsalResult): string {
  const faults = findings.filter(isFault).length;
  const warnings = counted(findings.length - faults, "warning");
  const extent = `${counted(tried.pages, "page")}, ${counted(tried.screens, "admin screen")} and ${counted(tried.events, "scheduled event")}`;
  return works
    ? `The site works: no faults and ${warnings}, in ${extent}.`
    : `The site does not work yet: ${counted(faults, "fault")} and ${warnings}, in ${extent}.`;
}

function isFault({ severity }: Finding): boolean {
  return severity === "fault";
}

function headingOf(culprit: Culprit): string {
  return describeCulprit(culprit).replace(/^the/, "The");
}

function linesOf(finding: Finding, withAdvice: boolean): string[] {
  const { problem, where, try: advice } = finding;
  return [
    `  ${isFault(finding) ? "Fault:  " : "Warning:"} ${problem.replace(/\s*\n\s*/g, " ")}`,
    ...(where.length > 0 ? [`    Where: ${firstFew(where)}`] : []),
    ...(withAdvice ? [`    Try:   ${advice}`] : []),
  ];
}
