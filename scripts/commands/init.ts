import type { Command } from "commander";
import { common, examples, printResult } from "../options.ts";

interface Options {
  site: string;
  upgrade?: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command("init")
    .description("Create a new site's repository")
    .argument("[dir]", "the folder to create, whose name becomes the site's name (default: that of --site)")
    .option("--upgrade", "replace an existing site's copy of Mayfly with the version that is running")
    .addOption(common.site())
    .addOption(common.json())
    .addHelpText("after", examples("mayfly init brochure", "mayfly init brochure --upgrade"))
    .action((given: string | undefined, options: Options, self: Command) => {
      const dir = given ?? options.site;
      if (options.site !== "." && options.site !== dir) self.error(`error: ${dir} and --site name two folders.`);
      return options.upgrade ? upgrade(dir, options) : start(dir, options);
    });
}

async function start(dir: string, options: Options): Promise<void> {
  const { initSite } = await import("../../site/init.ts");
  const started = await initSite(dir);
  printResult(options, started, [
    ...started.created.map((file) => `Created ${file}`),
    ...started.kept.map((file) => `Kept    ${file}, which was there already`),
    ...started.warnings.map((warning) => `Warning: ${warning}`),
    ...(await nextSteps(dir, "dev", "run the site on this machine")),
  ]);
}

async function upgrade(dir: string, options: Options): Promise<void> {
  const { addUpdateWorkflow, checkSiteFolder } = await import("../../site/init.ts");
  const { upgradeMayfly } = await import("../../site/package-file.ts");
  checkSiteFolder(dir);
  const { from, to } = await upgradeMayfly(dir);
  const created = await addUpdateWorkflow(dir);
  printResult(options, { from, to, created }, [
    from === to ? `The site has this Mayfly already: ${to}` : `The site's Mayfly is now ${to}`,
    ...created.map((file) => `Created ${file}`),
    ...(await nextSteps(dir, "build-image", "build with it, and bring mayfly.lock up to date")),
  ]);
}

async function nextSteps(dir: string, script: string, purpose: string): Promise<string[]> {
  const { clientFor } = await import("../../site/package-file.ts");
  const client = clientFor(dir);
  return [
    "",
    `Next, in ${dir === "." ? "this folder" : dir}:`,
    `  ${client} install`,
    `  ${client === "npm" ? "npm run" : client} ${script}   # ${purpose}`,
  ];
}
