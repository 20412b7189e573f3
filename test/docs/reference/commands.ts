import type { Argument, Command, Option } from "commander";
import { common } from "../../../scripts/options.ts";
import { everyCommand, fullName } from "../../../scripts/program.ts";
import { code, either, generatedPage, list } from "./markdown.ts";

const commonOptions = Object.values(common).map((make) => make());

/** docs/commands.md: all that --help says. */
export function commandsPage(program: Command): Promise<string> {
  const commands = program.commands.filter((command) => command.name() !== "help");
  const groups = [...new Set(commands.map((command) => command.helpGroup()))];
  const linksIn = (group: string) => commands.filter((command) => command.helpGroup() === group).map(linkTo);
  return generatedPage("scripts/commands/", [
    "# Commands",
    "This page lists every command, with its options and examples. Run the commands in the site's folder. " +
      "With `--help`, a command prints the same text. `pnpm mayfly --version` prints Mayfly's version.",
    list(groups.map((group) => `${group} ${linksIn(group).join(", ")}`)),
    "Results go to standard output, and progress to standard error. For scripts, see the " +
      "[exit codes](upkeep.md#exit-codes).",
    "## Common options",
    "These options mean the same in every command that lists them.",
    list(commonOptions.map(optionItem)),
    ...commands.flatMap(everyCommand).flatMap(section),
  ]);
}

function section(command: Command): string[] {
  const usage = command.createHelp().commandUsage(command).replace(" [options]", "");
  const options = command.options.filter((option) => !option.hidden);
  const shared = options.filter(isCommon).map((option) => code(option.long!) + (option.mandatory ? " (required)" : ""));
  const [notes = "", examples = ""] = closingText(command).split(/^Examples?:\n/m);
  return [
    `${command.parent?.parent ? "###" : "##"} ${fullName(command)}`,
    sentence(command.description()),
    command.registeredArguments.length > 0 ? `Usage: ${code(usage)}` : "",
    [
      "```sh",
      examples
        .trimEnd()
        .replace(/^ {2}/gm, "")
        .replace(/(^|\| )mayfly /gm, "$1pnpm mayfly "),
      "```",
    ].join("\n"),
    withCode(notes.trim()),
    list([
      ...command.commands.map((inner) => `${linkTo(inner)}: ${sentence(inner.description())}`),
      ...command.registeredArguments.map(argumentItem),
      ...options.filter((option) => !isCommon(option)).map(optionItem),
    ]),
    shared.length > 0 ? `[Common options](#common-options): ${shared.join(", ")}.` : "",
  ];
}

/** What `addHelpText` put after the list of options, which commander gives up only by printing it. */
function closingText(command: Command): string {
  let printed = "";
  command.configureOutput({ writeOut: (text) => (printed += text) }).outputHelp();
  return printed.replace(command.helpInformation(), "");
}

function isCommon({ flags, description }: Option): boolean {
  return commonOptions.some((option) => option.flags === flags && option.description === description);
}

function optionItem(option: Option): string {
  const variable = option.envVar ? ` ${code(option.envVar)} also sets it.` : "";
  return `${code(option.flags)}${option.mandatory ? " (required)" : ""}: ${meaning(option)}${variable}`;
}

function argumentItem(argument: Argument): string {
  return `${code(argument.name())}: ${meaning(argument)}`;
}

function meaning({ description, argChoices, defaultValue }: Option | Argument): string {
  const choices = argChoices ? ` One of ${either(argChoices.map(code))}.` : "";
  const fallback = defaultValue === undefined ? "" : ` The default is ${code(String(defaultValue))}.`;
  return sentence(description) + choices + fallback;
}

function linkTo(command: Command): string {
  return `[${code(command.name())}](#${fullName(command).replaceAll(" ", "-")})`;
}

function sentence(text: string): string {
  return withCode(`${text.charAt(0).toUpperCase()}${text.slice(1)}.`);
}

/** Help is plain text, in which options and the names of files and variables have no marks. */
function withCode(text: string): string {
  return text.replace(/(?<!\w)--[a-z][\w-]*|\bmayfly\.(?:yaml|lock)|\bSITENAME\b|\bwww\./g, code);
}
