import type { Command } from "commander";
import { common, examples, exitCodes, printResult, type CommonOptions } from "../options.ts";

export function register(program: Command): void {
  program
    .command("buckets")
    .description("Create the site's two buckets, test them, and print a policy for each access key")
    .addOption(common.dryRun())
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.json())
    .addHelpText(
      "after",
      "\nThe first run needs access keys that may create buckets and set their policies. It is safe to run again.",
    )
    .addHelpText("after", examples("mayfly buckets --env-file .env"))
    .action(async (options: CommonOptions) => {
      const { loadEnv } = await import("../../host/env.ts");
      const { terminalReport } = await import("../../host/report.ts");
      const { bucketsLines, makeBuckets } = await import("../../operate/buckets.ts");
      const { hasProblem } = await import("../../operate/checks.ts");
      const { namedEnvFile } = await import("../../site/env-file.ts");
      const env = await loadEnv(namedEnvFile(options));
      const buckets = await makeBuckets(env, options.dryRun ?? false, terminalReport());
      printResult(options, buckets, bucketsLines(buckets));
      if (hasProblem(buckets.checks)) process.exitCode = exitCodes.foundFault;
    });
}
