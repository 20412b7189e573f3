import { InvalidArgumentError, type Command } from "commander";
import { common, examples, printResult, type CommonOptions } from "../options.ts";

interface Options extends CommonOptions {
  against?: string;
  url?: string;
  limit: number;
}

export function register(program: Command): void {
  program
    .command("verify")
    .description("Check a site: compare its pages with the site that it was moved from")
    .option("--against <old-url>", "compare the status, title and text of each page with this site's")
    .option("--url <url>", "where the new site is running (default: SITENAME)")
    .option("--limit <count>", "the most pages to compare, and the most files", positive, 200)
    .addOption(common.envFile())
    .addOption(common.json())
    .addHelpText("after", examples("mayfly verify --against https://example.org --url http://localhost:8080"))
    .action((options: Options) => (options.against === undefined ? byDefault() : against(options.against, options)));
}

async function byDefault(): Promise<void> {
  const { UserError } = await import("../../host/errors.ts");
  throw new UserError("There is nothing to compare the site with.", "mayfly verify --against OLD_URL");
}

async function against(oldUrl: string, options: Options): Promise<void> {
  const { loadEnv } = await import("../../host/env.ts");
  const { UserError } = await import("../../host/errors.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { siteUrl, siteUrlFromEnv } = await import("../../migrate/address/site-url.ts");
  const { comparePages } = await import("../../migrate/pages/compare.ts");
  const { comparisonLines } = await import("../../migrate/pages/summary.ts");

  const newUrl = options.url ? siteUrl(options.url, "--url") : siteUrlFromEnv(await loadEnv(options.envFile));
  if (!newUrl)
    throw new UserError("SITENAME is not set.", "give the new site's address with --url, or use --env-file.");
  const sites = { old: siteUrl(oldUrl, "--against"), new: newUrl };
  const report = terminalReport();
  const result = await report.step("Compare the pages", () => comparePages(sites, options.limit, report));
  printResult(options, result, comparisonLines(result));
  if (result.differences.length > 0) process.exitCode = 1;
}

function positive(value: string): number {
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new InvalidArgumentError("It must be a whole number above 0.");
}
