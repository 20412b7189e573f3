import type { Command } from "commander";
import {
  common,
  examples,
  exitCodes,
  nonEmptyPath,
  positiveInteger,
  printResult,
  type CommonOptions,
} from "../options.ts";

interface Options extends CommonOptions {
  against?: string;
  url?: string;
  report?: string;
  limit: number;
}

export function register(program: Command): void {
  program
    .command("verify")
    .description("Check that the site can be restored from its buckets, or compare its pages with the old site's")
    .option("--against <old-url>", "compare each page's status, title and text with those of the old site at this URL")
    .option("--url <url>", "where the new site is running (default: SITENAME)")
    .option("--limit <count>", "compare at most this many pages, and this many files", positiveInteger, 200)
    .option("--report <dir>", "also write the comparison as a web page, with screenshots", nonEmptyPath)
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText(
      "after",
      examples(
        "mayfly verify",
        "mayfly verify --against https://example.org --url http://localhost:8080 --report report",
      ),
    )
    .action((options: Options) =>
      options.against === undefined ? runDrill(options) : against(options.against, options),
    );
}

async function runDrill(options: Options): Promise<void> {
  const { loadSqliteEnv } = await import("../../operate/sqlite-env.ts");
  const { UserError } = await import("../../host/errors.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { restoreDrill, drillLines } = await import("../../operate/restore-drill.ts");
  const { hostLitestream } = await import("../../site/components.ts");
  const { findEnvFile } = await import("../../site/env-file.ts");
  const { chooseSources } = await import("../../site/sources.ts");

  const misplaced = (["url", "report"] as const).find((name) => options[name] !== undefined);
  if (misplaced) throw new UserError(`--${misplaced} is for comparing pages.`, "add --against OLD_URL.");
  const report = terminalReport();
  const env = await loadSqliteEnv(findEnvFile(options, report));
  const litestream = await hostLitestream(await chooseSources(options.sources, report), report);
  const result = await restoreDrill({ env, litestream, report });
  printResult(options, result, drillLines(result));
  if (result.faults.length > 0) process.exitCode = exitCodes.foundFault;
}

async function against(oldUrl: string, options: Options): Promise<void> {
  const { loadEnv } = await import("../../host/env.ts");
  const { UserError } = await import("../../host/errors.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { siteUrl, siteUrlFromEnv } = await import("../../host/site-url.ts");
  const { comparePages } = await import("../../rehearsal/pages/compare.ts");
  const { checkHomes } = await import("../../rehearsal/pages/homes.ts");
  const { siteAt } = await import("../../rehearsal/pages/site.ts");
  const { checkReportFolder, writeReport } = await import("../../rehearsal/report/write.ts");
  const { comparisonLines } = await import("../../rehearsal/pages/summary.ts");
  const { findEnvFile } = await import("../../site/env-file.ts");

  const report = terminalReport();
  const newUrl = options.url
    ? siteUrl(options.url, "--url")
    : siteUrlFromEnv(await loadEnv(findEnvFile(options, report)));
  if (!newUrl)
    throw new UserError("SITENAME is not set.", "give the new site's address with --url, or use --env-file.");
  const sites = { old: siteAt(siteUrl(oldUrl, "--against")), new: siteAt(newUrl) };
  const folder = options.report;
  if (folder) await checkReportFolder(folder);
  await checkHomes(sites);

  const { comparison, pairs } = await report.step("Compare the pages", () =>
    comparePages(sites, options.limit, report),
  );
  if (folder) {
    const title = `${sites.new.url} against ${sites.old.url}`;
    const contents = { title, site: sites.new, against: { site: sites.old, comparison, pairs } };
    report.note(await report.step("Write the report", () => writeReport(folder, contents, report)));
  }
  printResult(options, comparison, comparisonLines(comparison));
  if (comparison.differences.length > 0) process.exitCode = exitCodes.foundFault;
}
