import { type Command, Option } from "commander";
import type { DevOptions } from "../../local/commands.ts";
import { common, examples, printResult } from "../options.ts";

type Options = DevOptions & { json?: boolean };

const work = () => import("../../local/commands.ts");
const port = () => new Option("--port <number>", "the site's port, by default 8080 or the next free one. Remembered");

export function register(program: Command): void {
  // So that options after `dev wp` are WP-CLI's.
  program.enablePositionalOptions();
  const dev = program
    .command("dev")
    .description("Run the site on this machine, with buckets and a mailbox of its own")
    .enablePositionalOptions()
    .addHelpText(
      "after",
      examples(
        "mayfly dev",
        "mayfly dev --port 8090 --xdebug --profile redis",
        "mayfly dev wp plugin list",
        "mayfly dev down",
      ),
    );

  function command(name: string, description: string, options: Option[], ...shown: string[]): Command {
    const made = dev.command(name, { isDefault: name === "up" }).description(description);
    for (const option of [...options, common.site(), common.engine()]) made.addOption(option);
    return made.addHelpText("after", examples(...shown.map((rest) => `mayfly dev ${rest}`)));
  }

  const profile = new Option("--profile <name...>", "run these too").choices(["redis", "mariadb"]);
  const xdebug = new Option("--xdebug", "add Xdebug, which connects to port 9003 on a trigger");
  command(
    "up",
    "Build the image and start the stack; this is the default",
    [port(), profile, xdebug, common.sources(), common.json()],
    "up",
    "up --port 8090 --xdebug --profile redis",
  )
    .allowExcessArguments()
    .action(async (options: Options, { args }: Command) => {
      if (args[0] !== undefined) refuseWord(dev, args[0]);
      printResult(options, ...(await (await work()).up(options)));
    });

  command("down", "Stop the stack, and keep its data", [common.json()], "down").action(async (options: Options) =>
    printResult(options, ...(await (await work()).down(options))),
  );

  command("logs", "Show a container's log", [new Option("-f, --follow", "go on showing it")], "logs -f", "logs minio")
    .argument("[service]", "site, minio, mailpit, redis or mariadb", "site")
    .action(async (service: string, options: Options) => {
      process.exitCode = await (await work()).logs(options, service);
    });

  command("wp", "Run WP-CLI in the site", [], "wp plugin list", "wp --site ../shop user list --role=editor")
    .argument("[args...]", "WP-CLI's arguments, which follow Mayfly's options")
    .passThroughOptions()
    .allowUnknownOption()
    .action(async (args: string[], options: Options) => {
      process.exitCode = await (await work()).wp(options, args);
    });

  const out = new Option("--out <file>", "write a copy as a SQLite file instead, for a desktop client");
  command(
    "db",
    "Open a SQL shell on the site's database",
    [out, common.force(), common.sources()],
    "db",
    `db "SELECT post_title FROM wp_posts"`,
    "db --out site.sqlite",
  )
    .argument("[sql]", "run this and leave")
    .action(async (sql: string | undefined, options: Options, self: Command) => {
      if (options.out === undefined) process.exitCode = await (await work()).sql(options, sql);
      else if (sql !== undefined) self.error("error: --out copies the whole database, and takes no SQL.");
      else printResult(options, ...(await (await work()).copyDatabase(options, options.out)));
    });

  command(
    "pull",
    "Make the local site a copy of production, which is only read",
    [common.envFile(), common.force(), common.dryRun(), port(), common.sources(), common.json()],
    "pull --env-file .env --force",
  ).action(async (options: Options) => printResult(options, ...(await (await work()).pull(options))));

  command(
    "reset",
    "Stop the stack, and delete its data",
    [common.force(), common.dryRun(), common.json()],
    "reset --force",
  ).action(async (options: Options) => printResult(options, ...(await (await work()).reset(options))));
}

/** `up` is the default, so it is given any word that is no command, or that follows an option. */
function refuseWord(dev: Command, word: string): never {
  const names = dev.commands.map((each) => each.name());
  if (names.includes(word)) dev.error(`"${word}" must come first, as in: mayfly dev ${word} [options]`);
  dev.error(`There is no dev command "${word}". There are ${names.join(", ")}.`);
}
