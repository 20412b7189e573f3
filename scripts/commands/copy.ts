import type { Command } from "commander";
import { common, examples, nonEmptyPath, printResult, type CommonOptions } from "../options.ts";

interface Options extends CommonOptions {
  to: string;
  live?: boolean;
}

export function register(program: Command): void {
  program
    .command("copy")
    .description("Copy a site to other buckets, for staging, as a backup, or to change S3 provider")
    .requiredOption("--to <file>", "the copy's env file, which must have all of its settings", nonEmptyPath)
    .option("--live", "leave cron, mail and search indexing on, even if the copy has another SITENAME")
    .addOption(common.force())
    .addOption(common.dryRun())
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText("after", "\nThe original site is only read. A copy with another SITENAME becomes a staging site.")
    .addHelpText(
      "after",
      examples("mayfly copy --env-file .env --to backup.env", "mayfly copy --env-file .env --to staging.env --force"),
    )
    .action(copy);
}

async function copy(options: Options): Promise<void> {
  const { loadEnv, readEnvFile } = await import("../../host/env.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { copySite } = await import("../../operate/copy/copy.ts");
  const { siteFrom, targetFrom } = await import("../../operate/copy/sites.ts");
  const { copyLines } = await import("../../operate/copy/summary.ts");
  const { hostLitestream } = await import("../../site/components.ts");
  const { namedEnvFile } = await import("../../site/env-file.ts");
  const { chooseSources } = await import("../../site/sources.ts");

  const { to, live = false, force = false, dryRun = false } = options;
  const envFile = namedEnvFile(options);
  // The shell may have either site's settings exported, so a file that is named is all that counts.
  const sourceEnv = envFile === undefined ? await loadEnv() : await readEnvFile(envFile);
  const source = siteFrom({ env: sourceEnv, origin: envFile ?? "The source" });
  const target = targetFrom({ env: await readEnvFile(to, "--to"), origin: to });
  const report = terminalReport();
  const litestream = await hostLitestream(await chooseSources(options.sources, report), report);
  const result = await copySite({ source, target, litestream, live, force, dryRun, report });
  printResult(options, result, copyLines(result));
}
