import type { Writable } from "node:stream";
import type { Command } from "commander";
import type { Report } from "../../host/report.ts";
import type { Export } from "../../migrate/export.ts";
import { common, type CommonOptions, examples, printResult } from "../options.ts";

interface Options extends CommonOptions {
  db?: string;
}

export function register(program: Command): void {
  program
    .command("export")
    .description("Write the site's database as a dump for MySQL or MariaDB")
    .argument("<out.sql>", "the dump to write, compressed if its name ends in .gz, or - for standard output")
    .option("--db <file>", "export this SQLite file instead of the database in the bucket")
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.sources())
    .addOption(common.dryRun())
    .addOption(common.force())
    .addOption(common.json())
    .addHelpText("after", examples("mayfly export site.sql", "mayfly export site.sql.gz --db site.sqlite"))
    .action(run);
}

async function run(output: string, options: Options): Promise<void> {
  const { UserError } = await import("../../host/errors.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { writeOutput } = await import("../../host/output.ts");
  const { describeTables } = await import("../../migrate/summary.ts");

  const report = terminalReport();
  if (output === "-") {
    if (options.json || options.dryRun)
      throw new UserError("--json and --dry-run need standard output for their result.", "name a file for the dump.");
    const { warnings } = await exportTo(process.stdout, options, report);
    return warnings.forEach((warning) => report.warn(warning));
  }
  const { verb, result } = await writeOutput(output, { ...options, input: options.db }, (file) =>
    exportTo(file, options, report),
  );
  printResult(options, { output, dryRun: options.dryRun ?? false, ...result }, [
    `${verb} ${output}: ${describeTables(result.tables)}.`,
    ...result.warnings.map((warning) => `Warning: ${warning}`),
  ]);
}

async function exportTo(output: string | Writable, options: Options, report: Report): Promise<Export> {
  const { exportDatabase, exportReplica } = await import("../../migrate/export.ts");
  if (options.db !== undefined) return exportDatabase({ database: options.db, output, report });

  const { loadEnv, setting } = await import("../../host/env.ts");
  const { storeFromEnv } = await import("../../replica/store.ts");
  const { hostLitestream } = await import("../../site/components.ts");
  const { findEnvFile } = await import("../../site/env-file.ts");
  const { chooseSources } = await import("../../site/sources.ts");
  const env = await loadEnv(findEnvFile(options, report));
  if (setting(env, "WORDPRESS_DB_HOST") !== undefined) {
    report.warn("This is the site as it was on SQLite. For what is on the MySQL server, run wp db export.");
  }
  const store = storeFromEnv(env, "LITESTREAM");
  const litestream = await hostLitestream(await chooseSources(options.sources, report), report);
  return exportReplica({ store, litestream, output, report });
}
