import type { Command } from "commander";
import { common, examples, type LiveOptions, printResult, withLiveOptions } from "../options.ts";

export function register(program: Command): void {
  withLiveOptions(program.command("rollback"))
    .description("Return the live site to the image that it ran before")
    .addOption(common.json())
    .addHelpText("after", examples("mayfly rollback"))
    .action(async (options: LiveOptions) => {
      const { terminalReport } = await import("../../host/report.ts");
      const { withLiveSite } = await import("../../deploy/live/live-site.ts");
      const { rollbackLines } = await import("../../deploy/live/summary.ts");
      const wanted = { ...options, siteDir: options.site };
      const rollback = await withLiveSite(wanted, terminalReport(), (live) => live.rollback({ byHand: true }));
      printResult(options, rollback, rollbackLines(rollback));
    });
}
