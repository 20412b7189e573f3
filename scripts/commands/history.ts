import type { Command } from "commander";
import { common, examples, exitCodes, positiveInteger, printResult, type CommonOptions } from "../options.ts";

interface Options extends CommonOptions {
  before?: string;
  limit: number;
}

export function register(program: Command): void {
  program
    .command("history")
    .description("List the site's restore points, and its epochs: one for each container start or restore")
    .option("--before <time>", "list the restore points up to this time instead of the latest")
    .option("--limit <count>", "how many restore points to list", positiveInteger, 10)
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.json())
    .addHelpText("after", examples("mayfly history", 'mayfly history --before "yesterday 18:00" --limit 30'))
    .action(async (options: Options) => {
      const { terminalReport } = await import("../../host/report.ts");
      const { loadSqliteEnv } = await import("../../operate/sqlite-env.ts");
      const { historyLines, siteHistory } = await import("../../operate/history.ts");
      const { parseTime } = await import("../../operate/time.ts");
      const { findEnvFile } = await import("../../site/env-file.ts");
      const before = options.before === undefined ? Infinity : parseTime(options.before, "--before");
      const env = await loadSqliteEnv(findEnvFile(options, terminalReport()));
      const history = await siteHistory(env, { before, limit: options.limit });
      printResult(options, history, historyLines(history));
      if (history.faults.length > 0) process.exitCode = exitCodes.foundFault;
    });
}
