import type { Command } from "commander";
import { UserError } from "../../host/errors.ts";
import { common, examples, exitCodes, printResult, type CommonOptions } from "../options.ts";

interface Options extends CommonOptions {
  deploy?: boolean;
  ssh?: string;
}

export function register(program: Command): void {
  program
    .command("update")
    .description("Update the versions in mayfly.yaml and mayfly.lock to the newest releases")
    .argument("[names...]", "update only these: wordpress, or plugins and themes as mayfly outdated names them")
    .option("--deploy", "take the updates that auto-update in mayfly.yaml allows, rehearse them, and deploy them")
    .addOption(common.dryRun())
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.ssh())
    .addOption(common.engine())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText(
      "after",
      examples("mayfly update", "mayfly update wordpress akismet", "mayfly update --deploy --env-file .env"),
    )
    .action((names: string[], options: Options) => (options.deploy ? deploy(names, options) : move(names, options)));
}

async function move(names: string[], options: Options): Promise<void> {
  const { terminalReport } = await import("../../host/report.ts");
  const { isUrgent, openFetchContext, updateLines } = await import("../../operate/updates.ts");
  const { updateSite } = await import("../../site/update.ts");
  const update = await updateSite(await openFetchContext(options, terminalReport()), names, options.dryRun ?? false);
  printResult(options, update, updateLines(update));
  if (update.left.some(isUrgent)) process.exitCode = exitCodes.foundFault;
}

async function deploy(names: string[], options: Options): Promise<void> {
  const { liveUpdateLines } = await import("../../deploy/update/summary.ts");
  const { updateLiveSite } = await import("../../deploy/update/update-live.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { namedEnvFile } = await import("../../site/env-file.ts");
  const envFile = namedEnvFile(options);
  if (envFile === undefined) throw new UserError("--deploy needs the site's env file.", "add --env-file .env");
  const update = await updateLiveSite({ ...options, siteDir: options.site, envFile, names, report: terminalReport() });
  const lines = liveUpdateLines(update);
  // cron mails whatever a command prints.
  if (lines.length > 0 || options.json) printResult(options, update, lines);
  else if (process.stdout.isTTY) console.log("There is nothing to update.");
  if (update.problems.length > 0) process.exitCode = exitCodes.foundFault;
}
