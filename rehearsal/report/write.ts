import { readFile } from "node:fs/promises";
import path from "node:path";
import { codeOf, UserError } from "../../host/errors.ts";
import { writeWhole } from "../../host/files.ts";
import type { Report } from "../../host/report.ts";
import type { Finding } from "../finding.ts";
import type { PageComparison } from "../pages/compare.ts";
import { groupDifferences, type PagePair } from "../pages/difference.ts";
import type { Site } from "../pages/site.ts";
import { generatorTag, reportPage } from "./page.ts";
import { takeScreenshots } from "./screenshots.ts";

export interface ReportContents {
  readonly title: string;
  /** Left out where none were looked for. */
  readonly findings?: readonly Finding[];
  /** It must still be running, for the screenshots. So must the old one. */
  readonly site: Site;
  /** The pages to show, where there is no comparison. */
  readonly paths?: readonly string[];
  /** The old site, and what `comparePages` gave. */
  readonly against?: { readonly site: Site; readonly comparison: PageComparison; readonly pairs: readonly PagePair[] };
}

const mostScreenshots = 10;

/** Writes index.html, which holds its own pictures, and gives its path. */
export async function writeReport(folder: string, contents: ReportContents, report: Report): Promise<string> {
  const file = await checkReportFolder(folder);
  const sites = { old: contents.against?.site, new: contents.site };
  const screenshots = await takeScreenshots(sites, pathsToShow(contents).slice(0, mostScreenshots), report);
  for (const gap of screenshots.gaps) report.note(gap);
  await writeWhole(file, reportPage(contents, screenshots).source);
  return file;
}

/** Refuses a folder whose index.html is not an earlier report. A command calls it before its long work. */
export async function checkReportFolder(folder: string): Promise<string> {
  const file = path.resolve(folder, "index.html");
  const existing = await readFile(file, "utf8").catch((error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw error;
  });
  if (existing !== undefined && !existing.includes(generatorTag.source)) {
    throw new UserError(`${file} exists, and is not one of Mayfly's reports.`, "give --report another folder.");
  }
  return file;
}

/** The front page, then a page for each difference, then the rest. */
function pathsToShow({ against, paths = [] }: ReportContents): string[] {
  if (!against) return [...paths];
  const drawn = against.pairs.filter((pair) => pair.old.status === 200).map((pair) => pair.path);
  const examples = groupDifferences(against.comparison.differences).flatMap((group) => group.paths.slice(0, 1));
  return [...new Set(["/", ...examples, ...drawn])].filter((each) => drawn.includes(each));
}
