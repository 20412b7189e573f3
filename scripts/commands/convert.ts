import type { Command } from "commander";
import { common, type CommonOptions, type DumpOptions, examples, printResult, withDumpOptions } from "../options.ts";

type Options = CommonOptions & DumpOptions;

export function register(program: Command): void {
  withDumpOptions(program.command("convert"))
    .description("Convert a MySQL dump into a SQLite database for WordPress")
    .argument("<dump>", "a .sql, .gz, .zip or .wpress file, or - for standard input")
    .argument("<out.sqlite>", "the database to write")
    // A dump needs no site, but a script may give every command the same options.
    .addOption(common.site().hideHelp())
    .addOption(common.sources())
    .addOption(common.dryRun())
    .addOption(common.force())
    .addOption(common.json())
    .addHelpText(
      "after",
      examples("mayfly convert backup.sql.gz site.sqlite", "wp db export - | mayfly convert - site.sqlite"),
    )
    .action(convert);
}

async function convert(dump: string, output: string, options: Options): Promise<void> {
  const { UserError } = await import("../../host/errors.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { convertDump } = await import("../../migrate/convert.ts");
  const { writeOutput } = await import("../../host/output.ts");
  const { describeTables } = await import("../../migrate/summary.ts");
  const { chooseSources } = await import("../../site/sources.ts");

  const { database, prefix, utf8InLatin1, dryRun = false } = options;
  if (dump === "-" && process.stdin.isTTY)
    throw new UserError("Nothing is piped in.", "pipe a dump in, or name its file.");
  if (output === "-") throw new UserError("A database cannot be written to standard output.", "name a file.");
  const report = terminalReport();
  const from = dump === "-" ? { input: process.stdin, name: "Standard input" } : { input: dump };
  const { verb, result } = await writeOutput(output, { ...options, input: dump }, async (file) => {
    const task = { ...from, output: file, database, prefix, utf8InLatin1 };
    const sources = await chooseSources(options.sources, report);
    return report.step("Convert the database", () => convertDump({ ...task, sources, report }));
  });

  const { tables, prefixes, warnings } = result;
  printResult(options, { output, dryRun, ...result }, [
    `${verb} ${output}: ${describeTables(tables)}.`,
    prefixes.length > 0
      ? `Table ${prefixes.length > 1 ? "prefixes" : "prefix"} in the dump: ${prefixes.join(", ")}`
      : "The dump holds no whole WordPress site.",
    ...warnings.map((warning) => `Warning: ${warning}`),
  ]);
}
