import { type Command, InvalidArgumentError, Option } from "commander";
import { printable } from "../host/report.ts";

/** The options that mean the same in every command. A command adds those that it uses. */
export const common = {
  site: () =>
    new Option("--site <dir>", "the site's folder, which has its mayfly.yaml").default(".").argParser(nonEmptyPath),
  envFile: () => new Option("--env-file <file>", "read the site's settings from this file").argParser(nonEmptyPath),
  engine: () =>
    new Option("--engine <name>", "the container engine").choices(["podman", "docker"]).env("MAYFLY_ENGINE"),
  sources: () =>
    new Option("--sources <kind>", "download WordPress and the tools from their publishers, or from package registries")
      .choices(["upstream", "packages"])
      .env("MAYFLY_SOURCES"),
  ssh: () => new Option("--ssh <command>", "a command to use in place of ssh, such as 'ssh -p 2222'"),
  json: () => new Option("--json", "print the result as JSON"),
  dryRun: () => new Option("--dry-run", "show what would happen, and change nothing"),
  force: () => new Option("--force", "replace or delete what already exists, where the command would otherwise refuse"),
};

/** Adds the options of the commands that read a dump. */
export function withDumpOptions(command: Command): Command {
  return command
    .option("--database <name>", "if the dump has several databases, take only this one")
    .option("--prefix <prefix>", "if the database has several sites, take only the one with this table prefix")
    .option(
      "--utf8-in-latin1",
      "repair a dump that has Ã© for é, because the site sent UTF-8 over a latin1 connection",
    );
}

/** Adds the options of the commands that reach a deployed site. The env file says which, if there are several. */
export function withLiveOptions(command: Command): Command {
  return command.addOption(common.site()).addOption(common.envFile()).addOption(common.ssh());
}

export interface LiveOptions extends Pick<CommonOptions, "site" | "envFile" | "json"> {
  ssh?: string;
}

export interface DumpOptions {
  database?: string;
  prefix?: string;
  utf8InLatin1?: boolean;
}

export interface CommonOptions {
  site: string;
  envFile?: string;
  engine?: "podman" | "docker";
  sources?: "upstream" | "packages";
  json?: boolean;
  dryRun?: boolean;
  force?: boolean;
}

/** Beyond 0, and 1 for a command that could not do its work. */
export const exitCodes = { foundFault: 2, foundUpdates: 3 } as const;

/** The closing section of a command's help. */
export function examples(...commands: string[]): string {
  return `\nExample${commands.length > 1 ? "s" : ""}:\n${commands.map((command) => `  ${command}`).join("\n")}`;
}

/** Prints a command's result: `value` under --json, else the lines for a person. */
export function printResult(options: { json?: boolean }, value: unknown, lines: string[]): void {
  console.log(options.json ? JSON.stringify(value, null, 2) : printable(lines.join("\n")));
}

/** Parses an option that is a count. */
export function positiveInteger(value: string): number {
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new InvalidArgumentError("It must be a whole number above 0.");
}

/** Parses a path. A script's unset variable must not come to mean the current folder. */
export function nonEmptyPath(value: string): string {
  if (value !== "") return value;
  throw new InvalidArgumentError("It is empty.");
}
