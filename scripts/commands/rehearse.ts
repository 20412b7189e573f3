import { type Command, Option } from "commander";
import {
  common,
  type CommonOptions,
  examples,
  exitCodes,
  nonEmptyPath,
  positiveInteger,
  printResult,
} from "../options.ts";

interface Options extends CommonOptions {
  image?: string;
  against?: string;
  fix?: boolean;
  report?: string;
  timeout: number;
}

export function register(program: Command): void {
  program
    .command("rehearse")
    .description("Run the site on a throwaway copy of its data, and report what breaks")
    .option("--image <image>", "rehearse this image instead of building one", nonEmptyPath)
    .addOption(new Option("--fix", "edit mayfly.yaml to fix what is found, and rehearse again").conflicts("image"))
    .option("--against <image>", "compare the pages with those of this image, on the same data", nonEmptyPath)
    .option("--report <dir>", "write the findings and screenshots to this folder, as index.html", nonEmptyPath)
    .option("--timeout <seconds>", "how long a page may take before it counts as hanging", positiveInteger, 30)
    .addOption(common.site())
    .addOption(common.envFile())
    .addOption(common.engine())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText(
      "after",
      examples(
        "mayfly rehearse",
        "mayfly rehearse --fix --env-file prod.env",
        "mayfly rehearse --against localhost/brochure:live --report report --env-file prod.env",
      ),
    )
    .action(run);
}

async function run(options: Options): Promise<void> {
  const { findEngine } = await import("../../host/engine.ts");
  const { loadEnv } = await import("../../host/env.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { rehearseSite } = await import("../../rehearsal/rehearse-site.ts");
  const { rehearsalLines, fixCommand } = await import("../../rehearsal/summary.ts");
  const { loadSite } = await import("../../site/config.ts");
  const { findEnvFile } = await import("../../site/env-file.ts");
  const { chooseSources } = await import("../../site/sources.ts");

  const { image, against, fix } = options;
  const report = terminalReport();
  if (image === undefined) await loadSite(options.site);
  const result = await rehearseSite({
    siteDir: options.site,
    image,
    against,
    fix,
    report,
    env: await loadEnv(findEnvFile(options, report)),
    engine: await findEngine(options.engine, report),
    sources: await chooseSources(options.sources, report),
    reportDir: options.report,
    pageSeconds: options.timeout,
  });
  const next = fix || image !== undefined ? undefined : fixCommand(result, options);
  printResult(options, result, [...rehearsalLines(result), ...(next ? ["", "Next:", `  ${next}`] : [])]);
  if (!result.works) process.exitCode = exitCodes.foundFault;
}
