import type { Command } from "commander";
import { common, examples, exitCodes, printResult, type CommonOptions } from "../options.ts";

export function register(program: Command): void {
  program
    .command("outdated")
    .description("List newer releases of WordPress, the site's plugins and themes, and the tools in its image")
    .addOption(common.site())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText(
      "after",
      "\nThe exit code is 2 if anything is insecure or closed on wordpress.org, or else 3 if anything has a newer release.",
    )
    .addHelpText("after", examples("mayfly outdated --site ~/sites/brochure"))
    .action(async (options: CommonOptions) => {
      const { terminalReport } = await import("../../host/report.ts");
      const { isUrgent, openFetchContext, outdatedLines } = await import("../../operate/updates.ts");
      const { findOutdated, isBehind } = await import("../../site/outdated.ts");
      const fetchContext = await openFetchContext(options, terminalReport());
      const parts = await findOutdated(fetchContext);
      printResult(options, { sources: fetchContext.catalog.sources, parts }, outdatedLines(parts));
      if (parts.some(isUrgent)) process.exitCode = exitCodes.foundFault;
      else if (parts.some(isBehind)) process.exitCode = exitCodes.foundUpdates;
    });
}
