import type { Command } from "commander";
import { examples, type LiveOptions, positiveInteger, withLiveOptions } from "../options.ts";

interface Options extends LiveOptions {
  follow?: boolean;
  lines?: number;
  since?: string;
  proxy?: boolean;
}

export function register(program: Command): void {
  withLiveOptions(program.command("logs"))
    .description("Show the live site's log")
    .option("-f, --follow", "keep showing new lines")
    .option(
      "-n, --lines <count>",
      "how many of the last lines to show (default: 100, or all with --since)",
      positiveInteger,
    )
    .option("--since <time>", 'start at this time, such as "2 hours ago" or "2026-05-01 14:00"')
    .option("--proxy", "show the log of Caddy, the HTTPS proxy, which reports on certificates")
    .addHelpText("after", examples("mayfly logs --follow", 'mayfly logs --since "2 hours ago"'))
    .action(async (options: Options) => {
      const { terminalReport } = await import("../../host/report.ts");
      const { withLiveSite } = await import("../../deploy/live/live-site.ts");
      const { showLogs } = await import("../../deploy/live/logs.ts");
      const wanted = { ...options, siteDir: options.site };
      await withLiveSite(wanted, terminalReport(), (live) => showLogs(live, options));
    });
}
