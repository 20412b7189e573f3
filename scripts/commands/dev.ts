import { type Command, Option } from "commander";
import type { DevOptions } from "../../local/commands.ts";
import { common, examples, printResult } from "../options.ts";

type Options = DevOptions & { json?: boolean };

const work = () => import("../../local/commands.ts");
const port = () =>
  new Option("--port <number>", "the site's port, which is remembered (default: 8080 or the next free one)");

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

  const profile = new Option("--profile <name...>", "also start these services").choices(["redis", "mariadb"]);
  const xdebug = new Option("--xdebug", "add Xdebug, which connects to port 9003 on a trigger");
  const noMail = new Option("--no-mail", "leave out Mailpit, so that the site sends no mail");
  command(
    "up",
    "Build the image and start the local site; this is the default",
    [port(), profile, xdebug, noMail, common.sources(), common.json()],
    "up",
    "up --port 8090 --xdebug --profile redis",
  )
    .allowExcessArguments()
    .action(async (options: Options, { args }: Command) => {
      if (args[0] !== undefined) refuseWord(dev, args[0]);
      printResult(options, ...(await (await work()).up(options)));
    });

  command("down", "Stop the local site, and keep its data", [common.json()], "down").action(async (options: Options) =>
    printResult(options, ...(await (await work()).down(options))),
  );

  command(
    "logs",
    "Show the log of the local site or one of its services",
    [new Option("-f, --follow", "keep showing new lines")],
    "logs -f",
    "logs minio",
  )
    .argument("[service]", "one of site, minio, mailpit, redis or mariadb", "site")
    .action(async (service: string, options: Options) => {
      process.exitCode = await (await work()).logs(options, service);
    });

  command("wp", "Run WP-CLI on the local site", [], "wp plugin list", "wp --site ../shop user list --role=editor")
    .argument("[args...]", "WP-CLI's arguments, which follow Mayfly's options")
    .passThroughOptions()
    .allowUnknownOption()
    .action(async (args: string[], options: Options) => {
      process.exitCode = await (await work()).wp(options, args);
    });

  const out = new Option("--out <file>", "write a copy as a SQLite file instead, for a desktop client");
  command(
    "db",
    "Open a SQL shell on the local site's database",
    [out, common.force(), common.sources()],
    "db",
    `db "SELECT post_title FROM wp_posts"`,
    "db --out site.sqlite",
  )
    .argument("[sql]", "run this SQL and exit")
    .action(async (sql: string | undefined, options: Options, self: Command) => {
      if (options.out === undefined) process.exitCode = await (await work()).sql(options, sql);
      else if (sql !== undefined) self.error("error: --out copies the whole database, and takes no SQL.");
      else printResult(options, ...(await (await work()).copyDatabase(options, options.out)));
    });

  command(
    "pull",
    "Replace the local site's content with a copy of the live site's, which is only read",
    [common.envFile(), common.force(), common.dryRun(), port(), common.sources(), common.json()],
    "pull --env-file .env --force",
  ).action(async (options: Options) => printResult(options, ...(await (await work()).pull(options))));

  command(
    "reset",
    "Stop the local site, and delete its data",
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
