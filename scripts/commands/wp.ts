import type { Command } from "commander";
import { examples, type LiveOptions, withLiveOptions } from "../options.ts";

export function register(program: Command): void {
  withLiveOptions(program.enablePositionalOptions().command("wp"))
    .description("Run WP-CLI on the live site")
    .argument("<words...>", "WP-CLI's command and options. Mayfly's own options go before them")
    .passThroughOptions()
    .allowUnknownOption()
    .addHelpText(
      "after",
      examples("mayfly wp user list", "mayfly wp --env-file staging.env plugin list --status=active"),
    )
    .action(async (words: string[], options: LiveOptions) => {
      const { terminalReport } = await import("../../host/report.ts");
      const { withLiveSite } = await import("../../deploy/live/live-site.ts");
      const wanted = { ...options, siteDir: options.site };
      process.exitCode = await withLiveSite(wanted, terminalReport(), (live) => live.wp(words));
    });
}
