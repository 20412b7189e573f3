import type { Command } from "commander";
import { split } from "shlex";
import { expect, test } from "vitest";
import { explainUsageError } from "../../scripts/usage-errors.ts";
import { common } from "../../scripts/options.ts";
import { everyCommand, fullName, makeProgram, UsageError, withHelpInPlace } from "../../scripts/program.ts";
import { mayfly } from "../support/cli.ts";

const commands = everyCommand(await makeProgram());

function helpOf(command: Command): string {
  let text = "";
  command.configureOutput({ writeOut: (part) => (text += part), getOutHelpWidth: () => 80 }).outputHelp();
  return text;
}

/** Reads a command line, and gives the command that it would run. */
async function parse(words: string[]): Promise<Command | undefined> {
  const program = await makeProgram();
  let chosen: Command | undefined;
  for (const command of everyCommand(program).filter((each) => each.commands.length === 0)) {
    command.action(() => void (chosen = command));
  }
  await program.parseAsync(withHelpInPlace(program, words), { from: "user" });
  return chosen;
}

test.each(commands.map((command) => [fullName(command), command] as const))(
  "%s --help has examples, and each is a command line that it takes",
  async (name, command) => {
    const shown = /\nExamples?:\n((?: {2}.*\n)+)/.exec(helpOf(command))?.[1] ?? "";
    const lines = shown.match(/\bmayfly (?!help ).*/g) ?? [];
    expect(lines).not.toEqual([]);
    for (const line of lines) {
      const chosen = (await parse(split(line).slice(1)))!;
      expect(`${fullName(chosen)} `, line).toMatch(new RegExp(`^${name} `));
      if (chosen.registeredArguments.length === 0) expect(chosen.args, line).toEqual([]);
    }
    expect(command.description()).toMatch(/^[A-Z]/);
  },
);

test("the list of commands fits a terminal of 80 columns, and each is under a heading", () => {
  const help = helpOf(commands[0]!);
  expect(help.split("\n").filter((line) => line.length > 80)).toEqual([]);
  expect(help).toMatch(/\nMore:\n {2}help .*\n\n/);
});

test.each([
  ["help dev wp", "dev wp"],
  ["help dev", "dev"],
  ["help migrate vm", "migrate"],
])("mayfly %s shows the help of %s", async (line, name) => {
  const { exitCode, stdout } = await mayfly(split(line));
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(`^Usage: mayfly ${name} \\[`)]);
});

test("a common option has one form and one meaning in every command that takes it", () => {
  const differing = Object.values(common).flatMap((make) => {
    const { long, flags, description, argChoices } = make();
    return commands.flatMap((command) =>
      command.options
        .filter((option) => option.long === long)
        .filter((option) => {
          expect([option.flags, option.argChoices]).toEqual([flags, argChoices]);
          return option.description !== description;
        })
        .map(() => `${command.name()} ${long}`),
    );
  });
  // The first two may be repeated, and the last says what is replaced.
  expect(differing).toEqual(["manifest --site", "manifest --env-file", "restore --force"]);
  const taking = (long: string) => commands.filter(({ options }) => options.some((option) => option.long === long));
  expect(taking("--json")).toEqual(expect.arrayContaining(taking("--dry-run")));
});

test("every command takes --site", () => {
  const lacking = commands.filter(
    (command) => command.commands.length === 0 && !command.options.some(({ long }) => long === "--site"),
  );
  expect(lacking.map(fullName)).toEqual([]);
});

test.each([
  ["stauts", /no command "stauts"\. Did you mean status\?\nmayfly --help/],
  ["help migrat", /no command "migrat"\. Did you mean migrate\?/],
  ["migrat --help", /no command "migrat"\. Did you mean migrate\?/],
  ["dev help lgos", /no command "lgos"\. Did you mean logs\?\nmayfly dev --help/],
  ["help dev lgos", /no command "lgos"\. Did you mean logs\?\nmayfly dev --help/],
  ["Status", /Did you mean status\?/],
  ["build", /Did you mean build-image\?/],
  ["pull", /Did you mean dev pull\?/],
  ["backup", /Did you mean export\?/],
  ["version", /Did you mean --version\?/],
  ["frobnicate", /no command "frobnicate"\.\n/],
  ["status --env .env", /mayfly status has no option --env\. Did you mean --env-file\?\nmayfly status --help/],
  ["status --token=hunter22", /no option --token\.\n/],
  ["status -json", /Did you mean --json\?/],
  ["--env-file .env status", /--env-file comes before the command/],
  ["restore --at now --dryrun", /Did you mean --dry-run\?/],
  ["migrate --form vm", /no option --form\. Did you mean --from\?/],
  ["migrate --from dmup a.sql", /Did you mean dump\?/],
  ["migrate", /^Required option '--from <source>' not specified\.\n/],
  ["manifest kube", /Did you mean kubernetes\?/],
  ["dev --xdebg", /Did you mean --xdebug\?/],
  ["dev logs --folow", /mayfly dev logs has no option --folow\. Did you mean --follow\?/],
  ["convert a.sql", /^Missing required argument 'out\.sqlite'\.\nmayfly convert --help/],
  ["update --site ''", /--site.* It is empty\./],
  ["restore --at now --force --env-file ''", /--env-file.* It is empty\./],
])("mayfly %s is told what is wrong, and what was probably meant", async (line, expected) => {
  const mistake = await parse(split(line)).catch((error) => error);
  expect(mistake).toBeInstanceOf(UsageError);
  const { message, advice } = explainUsageError(mistake);
  expect(`${message}\n${advice}`).toMatch(expected);
});

test("a mistyped subcommand gets a suggestion, as any other failure is printed, and as JSON on request", async () => {
  const { exitCode, stderr, stdout } = await mayfly(["dev", "dwon", "--json"]);
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/^Error: .* Did you mean down\?\nTry: mayfly dev --help .*$/);
  expect(JSON.parse(`${stdout}`).error).toContain("Did you mean down?");
});

test("an empty MAYFLY_SOURCES is an unset one", async () => {
  const { stderr } = await mayfly(["export", "-", "--db", "absent.sqlite"], { env: { MAYFLY_SOURCES: "" } });
  expect(stderr).toMatch(/^Error: There is no file absent.sqlite/);
});
