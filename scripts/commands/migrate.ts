import { Option, type Command } from "commander";
import type { Report } from "../../host/report.ts";
import type { Source } from "../../migrate/source.ts";
import type { Sources } from "../../site/sources.ts";
import { common, type CommonOptions, type DumpOptions, examples, printResult, withDumpOptions } from "../options.ts";

interface Options extends CommonOptions, DumpOptions {
  from: "vm" | "archive" | "dump";
  host?: string;
  path?: string;
  ssh?: string;
  sudo?: boolean;
  uploads?: string;
  rehearse: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("migrate")
    .description("Move an existing WordPress site into its buckets, and compare the result with the original")
    .argument("[files...]", "the backup, or the SQL dump, plain or compressed")
    .addOption(
      new Option("--from <source>", "where the site is now: on a server, in a backup, or in a SQL dump")
        .choices(["vm", "archive", "dump"])
        .makeOptionMandatory(),
    )
    .option("--host <user@host>", "with vm: the old server, as you give it to ssh (default: that of the last run)")
    .option("--path <dir>", "with vm or an archive: the site's folder, if there are several or it is not found")
    .addOption(common.ssh())
    .option("--sudo", "with vm: read the site as root")
    .option("--uploads <dir>", "with a dump: a copy of wp-content/uploads")
    .option("--no-rehearse", "do not build the image and rehearse the site afterwards");
  withDumpOptions(command)
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.engine())
    .addOption(common.sources())
    .addOption(common.dryRun())
    .addOption(common.force())
    .addOption(common.json())
    .addHelpText(
      "after",
      examples(
        "mayfly migrate --from vm --host me@example.org --env-file prod.env",
        "mayfly migrate --from archive site.wpress --env-file prod.env",
        "mayfly migrate --from dump backup.sql.gz --uploads ./uploads --env-file prod.env",
      ),
    )
    .action(run);
}

async function run(files: string[], options: Options): Promise<void> {
  const { loadEnv } = await import("../../host/env.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { chooseSources } = await import("../../site/sources.ts");
  const { migrate } = await import("../../migrate/pipeline.ts");
  const { rehearseMoved } = await import("../../migrate/rehearse.ts");
  const { nextCommands, summaryLines } = await import("../../migrate/summary.ts");

  const report = terminalReport();
  const open = await sourceOpener(files, options);
  const sources = await chooseSources(options.sources, report);
  const env = await loadEnv(options.envFile);
  const moved = await migrate({
    openSource: () => open({ sources, report }),
    env,
    siteDir: options.site,
    dump: { prefix: options.prefix, database: options.database, utf8InLatin1: options.utf8InLatin1 },
    force: options.force ?? false,
    dryRun: options.dryRun ?? false,
    sources,
    report,
  });
  const task = { siteDir: options.site, env, engine: options.engine, sources, report };
  const outcome =
    options.rehearse && !moved.dryRun ? await rehearseMoved(task) : { rehearsal: null, notRehearsed: null };
  const result = { ...moved, ...outcome };
  const next = nextCommands(result, options);
  printResult(options, { ...result, next }, summaryLines(result, next));
}

type Opener = (context: { sources: Sources; report: Report }) => Source | Promise<Source>;

/** The options that only some sources take. */
const takenBy = { host: ["vm"], ssh: ["vm"], sudo: ["vm"], path: ["vm", "archive"], uploads: ["dump"] };

/** Checks the arguments now, and leaves what is slow or asks questions until the stores have been checked. */
async function sourceOpener(files: string[], options: Options): Promise<Opener> {
  const { UserError } = await import("../../host/errors.ts");
  for (const [name, kinds] of Object.entries(takenBy)) {
    if (!(name in options) || kinds.includes(options.from)) continue;
    throw new UserError(`--${name} is for --from ${kinds.join(" or ")}, not ${options.from}.`, "leave it out.");
  }
  const { host, path, ssh, sudo, dryRun } = options;
  switch (options.from) {
    case "vm": {
      if (files.length > 0)
        throw new UserError("--from vm takes no file.", "give the machine as --host me@example.org.");
      const { openVm } = await import("../../migrate/vm/source.ts");
      return (context) => openVm({ ...context, host, path, ssh, sudo, dryRun, siteDir: options.site });
    }
    case "archive": {
      if (files.length === 0)
        throw new UserError("--from archive takes a backup.", "mayfly migrate --from archive FILE");
      const { openArchive } = await import("../../migrate/archive/source.ts");
      return (context) => openArchive({ ...context, files, path });
    }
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
