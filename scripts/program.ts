import { readdirSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { readablePath } from "../host/manual.ts";
import { packageVersion } from "../host/package.ts";
import { examples } from "./options.ts";

/** How --help lists the commands: in the order in which a site meets them. Any that is not named here comes last. */
const groups = {
  "Make a site:": ["init", "dev", "build-image"],
  "Move a site in or out:": ["migrate", "convert", "export"],
  "Deploy a site:": ["buckets", "rehearse", "deploy", "rollback", "logs", "wp", "manifest"],
  "Look after a site:": ["status", "doctor", "verify", "history", "restore", "copy", "outdated", "update"],
};

/** A command line that cannot be read. usage-errors.ts puts it into words. */
export class UsageError extends Error {
  constructor(
    readonly command: Command,
    readonly found: CommanderError,
  ) {
    super(found.message);
  }
}

/** The CLI, with a command for each file in commands/. */
export async function makeProgram(): Promise<Command> {
  const program = new Command("mayfly")
    .description("Run a WordPress site as a disposable container.")
    .version(packageVersion())
    .configureOutput({ outputError() {} })
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText("after", examples("mayfly init brochure", "mayfly status", "mayfly help migrate"))
    .addHelpText("after", () => `\nThe manual starts at:\n  ${readablePath("README.md")}`);

  const order = Object.values(groups).flat();
  const nameOf = (file: string): string => file.replace(/\..*/, "");
  const rank = (file: string): number => [...order, nameOf(file)].indexOf(nameOf(file));
  const folder = new URL("commands/", import.meta.url);
  for (const file of readdirSync(folder).sort((a, b) => rank(a) - rank(b))) {
    const { register } = (await import(new URL(file, folder).href)) as { register: (program: Command) => void };
    program.commandsGroup(Object.entries(groups).find(([, names]) => names.includes(nameOf(file)))?.[0] ?? "More:");
    register(program);
  }
  program.commandsGroup("More:").helpCommand("help [command]", "Show a command's options and examples");

  program.addHelpText("beforeAll", ({ command }) => (refuseUnknownTopic(command), ""));
  for (const command of everyCommand(program)) {
    command.exitOverride((found) => {
      if (!/^commander\.(help|version)/.test(found.code)) throw new UsageError(command, found);
    });
  }
  return program;
}

/** Commander's help takes one word, so `help dev wp` becomes `dev help wp`. */
export function withHelpInPlace(program: Command, words: string[]): string[] {
  const [first, topic = "", ...rest] = words;
  const isGroup = program.commands.some((each) => each.name() === topic && each.commands.length > 0);
  return first === "help" && isGroup ? [topic, first, ...rest] : words;
}

/** Asked for help on a command that does not exist, Commander would list them all without a word. */
function refuseUnknownTopic(command: Command): void {
  const topic = firstWord(command);
  const isKnown = /^(-|$)/.test(topic) || command.commands.some((each) => each.name() === topic);
  if (isKnown || command.commands.length === 0) return;
  throw new UsageError(command, new CommanderError(1, "commander.unknownCommand", `unknown command '${topic}'`));
}

/** What was typed where a command's name belongs. */
export function firstWord({ args }: Command): string {
  return args.find((word) => word !== "help") ?? "";
}

export function everyCommand(command: Command): Command[] {
  return [command, ...command.commands.flatMap(everyCommand)];
}

/** As it is typed: `mayfly dev up`. */
export function fullName(command: Command): string {
  return command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}
