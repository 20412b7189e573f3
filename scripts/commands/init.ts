import type { Command } from "commander";
import { common, examples, printResult } from "../options.ts";

export function register(program: Command): void {
  program
    .command("init")
    .description("Start a site's repository")
    .argument("[dir]", "its folder, whose name the site takes", ".")
    .addOption(common.json())
    .addHelpText("after", examples("mayfly init brochure"))
    .action(async (dir: string, options: { json?: boolean }) => {
      const started = await (await import("../../site/init.ts")).initSite(dir);
      printResult(options, started, [
        ...started.created.map((file) => `Created ${file}`),
        ...started.kept.map((file) => `Kept    ${file}, which was there already`),
        "",
        `Next, in ${dir === "." ? "this folder" : dir}:`,
        "  pnpm install",
        "  pnpm dev      run the site on this machine",
      ]);
    });
}
