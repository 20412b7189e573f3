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
    .option("--host <user@host>", "the server, as you give it to ssh (default: that of the last deploy)", nonEmptyPath)
    .addOption(common.ssh())
    .option("--www", "also serve the site's domain with or without www., as a redirect")
    .option("--no-www", "undo --www")
    .option("--alias <name>", "also serve this domain; repeat the option for several", (name, all: string[] = []) => [
      ...all,
      name,
    ])
    .option("--email <address>", "the address that the certificate authority mails about problems")
    .option("--internal-ca", "have Caddy sign its own certificates, for a trial or a private network")
    .option("--no-internal-ca", "go back to a public certificate authority")
    .option("--image <image>", "deploy this image instead of building one", nonEmptyPath)
    .option("--skip-rehearsal", "deploy without trying the image on a copy of the site first")
    .addOption(
      new Option("--remove", "take the site off its server, and keep its buckets").conflicts(["host", "image"]),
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
    `${dryRun ? "Would take" : "Took"} ${url} off ${host}. Its content stays in its buckets.${dryRun ? "" : " Commit mayfly.hosts."}`,
  ]);
}
