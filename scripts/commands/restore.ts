import type { Command } from "commander";
import { common, examples, printResult, type CommonOptions } from "../options.ts";

interface Options extends CommonOptions {
  at: string;
  to?: string;
}

export function register(program: Command): void {
  program
    .command("restore")
    .description("Restore the live site to an earlier time, or write its database of that time to a file")
    .requiredOption(
      "--at <time>",
      'the time to restore: "2 hours ago", "yesterday 18:00", "2026-03-01 14:30" (local), ISO 8601, or now',
    )
    .option("--to <file>", "write the database to this SQLite file, and leave the site alone")
    .option("--force", "restore the live site, with its uploads; with --to, only replace an existing file")
    .addOption(common.dryRun())
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText(
      "after",
      examples(
        'mayfly restore --at "2 hours ago" --dry-run',
        'mayfly restore --env-file .env --at "2 hours ago" --force',
        "mayfly restore --at 2026-03-01T13:30:00Z --to before.sqlite",
      ),
    )
    .action(restore);
}

async function restore(options: Options): Promise<void> {
  const { UserError } = await import("../../host/errors.ts");
  const { parseTime } = await import("../../operate/time.ts");
  const { to, force = false, dryRun = false } = options;
  const time = parseTime(options.at, "--at");
  // A script's unset variable must not turn a copy into a restore of the live site.
  if (to === "") throw new UserError("--to names no file.", "give it a path, such as before.sqlite.");
  if (to === undefined && !force && !dryRun) {
    throw new UserError(
      "restore needs to know what to replace.",
      "add --dry-run to see what it would do, --force to restore the live site, or --to FILE for a copy.",
    );
  }

  const { shellWord } = await import("../../host/words.ts");
  const { loadSqliteEnv } = await import("../../operate/sqlite-env.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { restoreSite, restoreToFile } = await import("../../operate/restore.ts");
  const { restoreLines } = await import("../../operate/restore-summary.ts");
  const { hostLitestream } = await import("../../site/components.ts");
  const { findEnvFile, namedEnvFile } = await import("../../site/env-file.ts");
  const { chooseSources } = await import("../../site/sources.ts");

  const report = terminalReport();
  const onlyReads = to !== undefined || dryRun;
  const envFile = onlyReads ? findEnvFile(options, report) : namedEnvFile(options);
  const env = await loadSqliteEnv(envFile);
  const litestream = await hostLitestream(await chooseSources(options.sources, report), report);
  const task = { env, litestream, time, dryRun, report };
  const commandFor = (at: string): string =>
    `mayfly restore${envFile ? ` --env-file ${shellWord(envFile)}` : ""} --at ${at} --force`;
  const result = to === undefined ? await restoreSite(task, commandFor) : await restoreToFile(task, to, force);
  printResult(options, result, restoreLines(result));
}
