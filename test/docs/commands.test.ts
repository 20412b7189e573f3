import { readdirSync } from "node:fs";
import { Command } from "commander";
import { split } from "shlex";
import { expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { codeIn, nodesIn, pages, readPage, rowsUnder, textOf } from "./pages.ts";

const program = new Command("mayfly");
for (const file of readdirSync(packagePath("scripts/commands"))) {
  (await import(packagePath("scripts/commands", file))).register(program);
}

const andBelow = (command: Command): Command[] => [command, ...command.commands.flatMap(andBelow)];
const optionOf = (command: Command, flag: string) =>
  command.options.find(({ long, short }) => flag === long || flag === short);

test.each(pages)("every mayfly command and option in %s exists", async (page) => {
  expect(await unknownIn(readPage(page))).toEqual([]);
});

test("a wrong command, option or choice is found, in a block, a sentence or a table", async () => {
  const markdown = [
    "```sh\nmayfly status --json # --note\ncd x && pnpm migrate --from vm \\\n  --hots a\nout=$(mayfly drill 2>&1)\n```",
    "`pnpm mayfly migrate --from ftp`, `pnpm dev --xdbg`, `mayfly dev wp user list --role=editor`, `mayfly manifest helm`",
    "| Option | Use |\n| - | - |\n| `--force`, `--gently N` | |",
  ].join("\n\n");
  const found = ["migrate --hots", "drill", "migrate --from ftp", "up --xdbg", "manifest helm", "--gently"];
  expect(await unknownIn(markdown)).toEqual(found);
});

test("the manual shows every command", async () => {
  const shown = (await Promise.all(pages.map((page) => commandsIn(readPage(page))))).flat().map(([name]) => name);
  expect(program.commands.map((command) => command.name()).filter((name) => !shown.includes(name))).toEqual([]);
});

async function unknownIn(markdown: string): Promise<string[]> {
  const listed = (await rowsUnder("Option", markdown)).flatMap(([cell]) => codeIn(cell));
  const isTaken = (flag: string) => andBelow(program).some((command) => optionOf(command, flag));
  return [
    ...(await commandsIn(markdown)).flatMap((words) => unknownWords(program, words)),
    ...listed.map((option) => option.split(" ")[0]!).filter((flag) => !isTaken(flag)),
  ];
}

/** The words after `mayfly` in each command, or after `pnpm` where a site has a script of that name. */
async function commandsIn(markdown: string): Promise<string[][]> {
  const call =
    /(?:^|[$;&|(] *|pnpm |npx |scripts\/)mayfly +((?:'[^'\n]*'|[^\n#|;&<>)`])+)|pnpm ((?:build-image|migrate|dev)\b[^\n#|;&<>)`]*)/gm;
  return (await nodesIn(markdown, "code", "inlineCode"))
    .filter(({ lang }) => !lang || lang === "sh" || lang === "console")
    .flatMap((code) => [...textOf(code).replaceAll("\\\n", "").matchAll(call)])
    .map(([, long, short]) => split(long ?? short ?? ""));
}

function unknownWords(command: Command, words: string[]): string[] {
  const [first = "", ...rest] = words;
  const inner = (name: string) => command.commands.find((each) => each.name() === name);
  if (command.commands.length > 0) {
    if (["", "…", "--help", "--version"].includes(first)) return [];
    // `dev` with options alone is `dev up`.
    const [next, after] = first.startsWith("-") ? [inner("up"), words] : [inner(first), rest];
    return next ? unknownWords(next, after) : [first];
  }
  // What follows is WP-CLI's.
  if (command.name() === "wp") return [];
  const isWrong = (word: string | undefined, choices?: string[]) => word && choices && !choices.includes(word);
  const unknown = words.flatMap((word, index) => {
    if (index === 0 && isWrong(word, command.registeredArguments[0]?.argChoices)) return [word];
    if (!/^-./.test(word) || word === "--help") return [];
    const option = optionOf(command, word.split("=")[0]!);
    if (!option) return [word];
    return isWrong(words[index + 1], option.argChoices) ? [`${word} ${words[index + 1]}`] : [];
  });
  return unknown.map((what) => `${command.name()} ${what}`);
}
