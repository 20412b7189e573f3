import type { Command } from "commander";
import { common, examples, exitCodes, printResult, type CommonOptions } from "../options.ts";

export function register(program: Command): void {
  program
    .command("status")
    .description("Show which container runs the site, its last write and size, and how far back it can be restored")
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText(
      "after",
      "\nThe exit code is 2 if the database in the bucket is damaged, or the site's container has gone silent.",
    )
    .addHelpText("after", "A WordPress with known vulnerabilities, or an old base image, is only a warning.")
    .addHelpText(
      "after",
      examples("mayfly status", "mayfly status --site ../shop", "mayfly status --env-file staging.env"),
    )
    .action(async (options: CommonOptions) => {
      const { silentReport, terminalReport } = await import("../../host/report.ts");
      const { loadSqliteEnv } = await import("../../operate/sqlite-env.ts");
      const { siteStatus, statusLines } = await import("../../operate/status.ts");
      const { findEnvFile } = await import("../../site/env-file.ts");
      const { chooseSources } = await import("../../site/sources.ts");
      const env = await loadSqliteEnv(findEnvFile(options, terminalReport()));
      const status = await siteStatus(env, await chooseSources(options.sources, silentReport));
      printResult(options, status, statusLines(status));
      if (status.faults.length > 0) process.exitCode = exitCodes.foundFault;
    });
}
