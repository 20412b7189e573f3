import { type Command, Option } from "commander";
import { common, type CommonOptions, examples, exitCodes, nonEmptyPath, printResult } from "../options.ts";

interface Options extends CommonOptions {
  envFile: string;
  host?: string;
  ssh?: string;
  image?: string;
  www?: boolean;
  alias?: string[];
  email?: string;
  internalCa?: boolean;
  skipRehearsal?: boolean;
  remove?: boolean;
}

export function register(program: Command): void {
  program
    .command("deploy")
    .description("Put the site live on a Debian or Ubuntu server, or update it there")
    .option("--host <user@host>", "the server, as you give it to ssh (default: as the last time)", nonEmptyPath)
    .addOption(common.ssh())
    .option("--www", "also answer the site's name with or without www., and redirect it")
    .option("--no-www", "stop doing so")
    .option("--alias <name>", "also answer that name; repeat it for several", (name, all: string[] = []) => [
      ...all,
      name,
    ])
    .option("--email <address>", "whom the certificate authority tells of trouble")
    .option("--internal-ca", "have Caddy sign its own certificates, for a trial or a private network")
    .option("--no-internal-ca", "go back to a public authority")
    .option("--image <image>", "deploy this image, and build none", nonEmptyPath)
    .option("--skip-rehearsal", "deploy without trying the image on a copy first")
    .addOption(
      new Option("--remove", "take the site off its server, and leave its buckets").conflicts(["host", "image"]),
    )
    .addOption(common.dryRun())
    .addOption(common.force())
    .addOption(common.site())
    .addOption(common.envFile().makeOptionMandatory())
    .addOption(common.engine())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText(
      "after",
      examples("mayfly deploy --host root@203.0.113.7 --www --env-file .env", "mayfly deploy --env-file .env"),
    )
    .action(async (options: Options) => {
      (await import("../../site/env-file.ts")).namedEnvFile(options);
      await (options.remove ? remove(options) : run(options));
    });
}

async function run(options: Options): Promise<void> {
  const { findEngine } = await import("../../host/engine.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { deploy } = await import("../../deploy/live/deploy.ts");
  const { deployLines } = await import("../../deploy/live/summary.ts");
  const { chooseSources } = await import("../../site/sources.ts");
  const report = terminalReport();
  const deployed = await deploy({
    ...options,
    siteDir: options.site,
    engine: await findEngine(options.engine, report),
    sources: await chooseSources(options.sources, report),
    report,
  });
  printResult(options, deployed, deployLines(deployed, options));
  if (deployed.outcome === "refused" || deployed.unreachable !== null) process.exitCode = exitCodes.foundFault;
}

async function remove(options: Options): Promise<void> {
  const { terminalReport } = await import("../../host/report.ts");
  const { removeSite } = await import("../../deploy/live/retire.ts");
  const removed = await removeSite({ ...options, siteDir: options.site }, terminalReport());
  const { dryRun, url, host } = removed;
  printResult(options, removed, [
    `${dryRun ? "Would take" : "Took"} ${url} off ${host}. Its content stays in its buckets.`,
  ]);
}
