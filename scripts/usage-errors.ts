import type { Command } from "commander";
import { UserError } from "../host/errors.ts";
import { closestName } from "../host/closest-name.ts";
import { everyCommand, firstWord, fullName, type UsageError } from "./program.ts";

/** What other tools call the same job. */
const otherNames = new Map(Object.entries({ backup: "export", import: "migrate", new: "init" }));

/** Says what is wrong with a command line, and what was probably meant. */
export function explainUsageError({ command, found }: UsageError): UserError {
  const typed = firstWord(command);
  const quoted = /'(.*)'/.exec(found.message)?.[1] ?? "";
  if (found.code === "commander.unknownCommand") {
    return mistake(command, `There is no command "${typed}".`, commandFor(typed, command));
  }
  if (found.code === "commander.unknownOption") return unknownOption(command, quoted);
  // Commander misses a required option before it sees that one is mistyped.
  const stray = command.args.find((word) => /^--\w/.test(word));
  if (found.code === "commander.missingMandatoryOptionValue" && stray) return unknownOption(command, stray);

  const sentence = found.message.replace(/^error: (.)/, (_all, first: string) => first.toUpperCase());
  const [, value, choices] =
    /(?:argument|value) '([^']*)' .*invalid.* Allowed choices are (.*)\.$/.exec(sentence) ?? [];
  const meant = value && choices ? closestName(value, choices.split(", ")) : closestName(typed, namesIn(command));
  return mistake(command, sentence.replace(/\.?$/, "."), meant);
}

function mistake(command: Command, cause: string, meant?: string): UserError {
  const shows = command.parent ? "shows its options, with an example" : "lists the commands";
  return new UserError(meant ? `${cause} Did you mean ${meant}?` : cause, `${fullName(command)} --help ${shows}.`);
}

function commandFor(typed: string, program: Command): string | undefined {
  if (typed === "version") return "--version";
  const inner = program.commands.find((command) => namesIn(command).includes(typed));
  return inner ? `${inner.name()} ${typed}` : (otherNames.get(typed) ?? closestName(typed, namesIn(program)));
}

function unknownOption(command: Command, given: string): UserError {
  // What follows an equals sign may be a secret.
  const flag = given.replace(/=.*/s, "");
  const name = flag.replace(/^-+/, "");
  if (!command.parent && everyCommand(command).some((each) => optionsOf(each).includes(name))) {
    return new UserError(`${flag} comes before the command.`, `put it after, as in: mayfly COMMAND ${flag} …`);
  }
  const cause = `${fullName(command)} has no option ${flag}.`;
  const meant = closestName(name, [...optionsOf(command), "help"]);
  return mistake(command, cause, meant && `--${meant}`);
}

function namesIn({ commands }: Command): string[] {
  return commands.map((command) => command.name());
}

function optionsOf({ options }: Command): string[] {
  return options.map((option) => option.name());
}
