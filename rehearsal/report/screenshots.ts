import type { Browser } from "playwright-core";
import { messageOf } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import type { Site } from "../pages/site.ts";
import { findChromium, launchChromium, screenshot } from "./browser.ts";
import { markDifferences } from "./marked.ts";

export interface Screenshot {
  readonly caption: string;
  readonly png: Buffer;
}

export interface Screenshots {
  readonly byPath: ReadonlyMap<string, readonly Screenshot[]>;
  /** Why some or all are missing. */
  readonly gaps: readonly string[];
}

interface Subject {
  readonly old?: Site;
  readonly new: Site;
}

/** A report is of use without them, so a failure is only noted. */
export async function takeScreenshots(sites: Subject, paths: readonly string[], report: Report): Promise<Screenshots> {
  const byPath = new Map<string, Screenshot[]>();
  const gaps: string[] = [];
  const noteGap = (what: string, error: unknown): undefined =>
    void gaps.push(`${what}: ${messageOf(error).split("\n")[0]}`);
  if (paths.length === 0) return { byPath, gaps };
  const program = findChromium();
  if (!program) return { byPath, gaps: ["There are no screenshots, since Chromium is not installed."] };

  await using browser = await launchChromium(program).catch((error) => noteGap("Chromium did not start", error));
  if (!browser) return { byPath, gaps };
  using progress = report.progress("pages", paths.length);
  for (const path of paths) {
    try {
      byPath.set(path, await screenshotsOf(browser, sites, path));
    } catch (error) {
      noteGap(`There is no screenshot of ${path}`, error);
    }
    progress.advance(1);
  }
  return { byPath, gaps };
}

async function screenshotsOf(browser: Browser, sites: Subject, path: string): Promise<Screenshot[]> {
  if (!sites.old) return [{ caption: "As a visitor sees it", png: await screenshot(browser, sites.new, path) }];
  const [old, now] = await Promise.all([screenshot(browser, sites.old, path), screenshot(browser, sites.new, path)]);
  const { png, share } = markDifferences(old, now);
  const percent = (share * 100).toLocaleString("en", { maximumSignificantDigits: 2 });
  return [
    { caption: "Before", png: old },
    { caption: "After", png: now },
    { caption: share > 0 ? `Differences, in red: ${percent}% of the page` : "No differences", png },
  ];
}
