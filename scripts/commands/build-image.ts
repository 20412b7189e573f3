import { type Command, Option } from "commander";
import { common, type CommonOptions, examples, printResult } from "../options.ts";

interface Options extends CommonOptions {
  tag?: string;
  platform?: string;
  refreshBase?: boolean;
  locked?: boolean;
}

export function register(program: Command): void {
  program
    .command("build-image")
    .description("Build the site's image from mayfly.yaml")
    .option("-t, --tag <tag>", "the image's name (default: localhost/NAME:latest)")
    .addOption(
      new Option("--platform <platform>", "the server's platform (default: this machine's)").choices([
        "linux/amd64",
        "linux/arm64",
        "amd64",
        "arm64",
      ]),
    )
    .option("--refresh-base", "download Debian, Apache and PHP again, with their security updates")
    .option("--locked", "fail rather than change mayfly.lock, as CI should")
    .addOption(common.site())
    .addOption(common.engine())
    .addOption(common.sources())
    .addOption(common.json())
    .addHelpText(
      "after",
      examples("mayfly build-image", "mayfly build-image --tag registry.example.org/brochure:2 --platform linux/arm64"),
    )
    .action(run);
}

async function run(options: Options): Promise<void> {
  const [
    { default: prettyBytes },
    { findEngine },
    { terminalReport },
    { buildImage },
    { loadSite },
    { chooseSources },
  ] = await Promise.all([
    import("pretty-bytes"),
    import("../../host/engine.ts"),
    import("../../host/report.ts"),
    import("../../image/build.ts"),
    import("../../site/config.ts"),
    import("../../site/sources.ts"),
  ]);
  const report = terminalReport();
  // A mistake in mayfly.yaml is worth hearing of even where there is no engine.
  await loadSite(options.site);
  const engine = await findEngine(options.engine, report);
  const image = await buildImage({
    siteDir: options.site,
    tag: options.tag,
    engine,
    sources: await chooseSources(options.sources, report),
    report,
    architecture: options.platform === undefined ? undefined : options.platform.endsWith("arm64") ? "arm64" : "amd64",
    refreshBase: options.refreshBase,
    locked: options.locked,
  });
  const settings = engine.env.CONTAINERS_CONF;
  if (settings && settings !== process.env.CONTAINERS_CONF) {
    report.note(
      `Here podman's defaults cannot start a container. Before podman run: export CONTAINERS_CONF=${settings}`,
    );
  }
  const details = `WordPress ${image.wordpress}, ${image.platform}, ${prettyBytes(image.bytes)}`;
  printResult(options, image, [
    image.changed ? `Built ${image.tag} (${details})` : `${image.tag} is up to date (${details})`,
  ]);
}
