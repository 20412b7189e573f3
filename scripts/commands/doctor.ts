import type { Command } from "commander";
import { common, examples, exitCodes, printResult, type CommonOptions } from "../options.ts";

export function register(program: Command): void {
  program
    .command("doctor")
    .description("Check this machine, the site's repository and its buckets for problems")
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.engine())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText(
      "after",
      "\nThe check writes and removes a few small objects in each bucket. It exits with 2 if it finds a problem.",
    )
    .addHelpText("after", examples("mayfly doctor"))
    .action(async (options: CommonOptions) => {
      const { terminalReport } = await import("../../host/report.ts");
      const { hasProblem } = await import("../../operate/checks.ts");
      const { doctor, doctorLines } = await import("../../operate/doctor.ts");
      const checks = await doctor({ ...options, report: terminalReport() });
      printResult(options, { checks }, doctorLines(checks));
      if (hasProblem(checks)) process.exitCode = exitCodes.foundFault;
    });
}
