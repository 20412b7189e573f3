import { Option, type Command } from "commander";
import type { Source } from "../../migrate/source.ts";
import { common, examples, printResult, type CommonOptions } from "../options.ts";

interface Options extends CommonOptions {
  from: "dump";
  uploads?: string;
  prefix?: string;
  database?: string;
  utf8InLatin1?: boolean;
}

export function register(program: Command): void {
  program
    .command("migrate")
    .description("Move a WordPress site into its buckets, and prove that it arrived whole")
    .argument("[files...]", "the SQL dump, plain or compressed")
    .addOption(new Option("--from <source>", "what to move it from").choices(["dump"]).makeOptionMandatory())
    .option("--uploads <dir>", "with a dump: a copy of wp-content/uploads")
    .option("--prefix <prefix>", "the table prefix of the site to take, if the database holds several")
    .option("--database <name>", "which database to take, if the dump holds several")
    .option("--utf8-in-latin1", "the site sent UTF-8 over a latin1 connection, so that the dump has Ã© for é")
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.sources())
    .addOption(common.dryRun())
    .addOption(common.force())
    .addOption(common.json())
    .addHelpText("after", examples("mayfly migrate --from dump backup.sql.gz --uploads ./uploads --env-file prod.env"))
    .action(run);
}

async function run(files: string[], options: Options): Promise<void> {
  const { loadEnv } = await import("../../host/env.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { chooseSources } = await import("../../site/sources.ts");
  const { migrate } = await import("../../migrate/pipeline.ts");
  const { nextCommands, summaryLines } = await import("../../migrate/summary.ts");

  const report = terminalReport();
  const result = await migrate({
    openSource: await sourceOpener(files, options),
    env: await loadEnv(options.envFile),
    siteDir: options.site,
    dump: { prefix: options.prefix, database: options.database, utf8InLatin1: options.utf8InLatin1 },
    force: options.force ?? false,
    dryRun: options.dryRun ?? false,
    sources: await chooseSources(options.sources, report),
    report,
  });
  const next = nextCommands(result, options);
  printResult(options, { ...result, next }, summaryLines(result, next));
}

/** Checks the arguments now, and leaves what is slow or asks questions until the stores have been checked. */
async function sourceOpener(files: string[], options: Options): Promise<() => Source | Promise<Source>> {
  const { UserError } = await import("../../host/errors.ts");
  switch (options.from) {
    case "dump": {
      const [file, ...others] = files;
      if (file === undefined || others.length > 0) {
        throw new UserError("--from dump takes one file.", "mayfly migrate --from dump FILE --uploads DIR");
      }
      const source = (await import("../../migrate/dump-source.ts")).dumpSource(file, options.uploads);
      return () => source;
    }
  }
}
