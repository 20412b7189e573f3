import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { codeIn, readPage, rowsUnder, textOf } from "./pages.ts";

const page = readPage("docs/settings.md");
const code = [
  "deploy",
  "host",
  "image",
  "local",
  "migrate",
  "operate",
  "rehearsal",
  "replica",
  "runtime",
  "scripts",
  "site",
]
  .flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" }).map((file) => packagePath(folder, file)),
  )
  .filter((file) => /\.(php|ts)$/.test(file))
  .map((file) => readFileSync(file, "utf8"))
  .join("\n");

test("docs/settings.md has every variable that the container or the CLI reads, no other, and the right defaults", async () => {
  expect(await compare(page, code)).toEqual({ undocumented: [], unread: [], wrongDefault: [] });
});

test("a new variable, a dropped one and a changed default are each found", async () => {
  const added = `
    Env::get('COLOUR'); Limits::size('MAYFLY_A', 1); Env::flag("{$store}_B");
    setting(env, "SHAPE"); process.env.MAYFLY_C; const { MAYFLY_D, HOME } = process.env;`;
  const changed = code.replaceAll("MAYFLY_NOINDEX", "MAYFLY_CRON") + "Env::number('PORT', 80, 1, 65535)";
  expect(await compare(page, changed + added)).toEqual({
    undocumented: ["COLOUR", "LITESTREAM_B", "MAYFLY_A", "MAYFLY_C", "MAYFLY_D", "SHAPE", "UPLOADS_B"],
    unread: ["MAYFLY_NOINDEX"],
    wrongDefault: ["MAYFLY_CRON is false", "PORT is 80"],
  });
});

async function compare(markdown: string, source: string) {
  const rows = await rowsUnder("Variable", markdown);
  const documented = new Map(rows.flatMap(([names, value]) => codeIn(names).map((name) => [name, textOf(value!)])));
  const read = variablesRead(source);
  const defaults = [...source.matchAll(/Env::(?:flag|number)\('(\w+)'(?:, (\w+))?/g)]
    // Its default is worked out, and the number in the call is never used.
    .filter(([, name]) => name !== "MAYFLY_WORKERS" && documented.has(name!))
    .filter(([, name, value = "false"]) => documented.get(name!) !== value);
  return {
    undocumented: read.filter((name) => !documented.has(name)),
    unread: [...documented.keys()].filter((name) => !read.includes(name)),
    wrongDefault: defaults.map(([, name, value = "false"]) => `${name} is ${value}`).sort(),
  };
}

/** Other programs' variables, such as PATH and the AWS ones, count only if they are read as settings. */
function variablesRead(source: string): string[] {
  const all = (pattern: RegExp): string[] => [...source.matchAll(pattern)].map((match) => match[1]!);
  const isOurs = (name: string): boolean => /^(MAYFLY|WORDPRESS|LITESTREAM|UPLOADS|SMTP)_/.test(name);
  const asSettings = all(/(?:Env::\w+\(|\b(?:setting|secretSetting|flag)\([\w.]+, )["'`]([^"'`]+)["'`]/g);
  const otherwise = [
    // The first argument of any call, which covers the helpers that check a size or a URL.
    ...all(/\b(?!defined?\()\w+\(["']([A-Z_]+)["']/g),
    ...all(/process\.env\.(\w+)/g),
    ...all(/\{ ([\w, ]+) \} = process\.env/g).flatMap((names) => names.split(", ")),
  ];
  const salts = all(/const NAMES = \[([^\]]*AUTH_KEY[^\]]*)\]/g)[0]?.match(/\w+/g) ?? [];

  const spelledOut = (name: string): string[] => {
    const ofStore = /^(?:\{\$\w+\}|\$\{[\w.]+\})(_[A-Z_]+)$/.exec(name)?.[1];
    if (ofStore) return [`LITESTREAM${ofStore}`, `UPLOADS${ofStore}`];
    if (name === "WORDPRESS_$name") return salts.map((salt) => `WORDPRESS_${salt}`);
    if (name === "MAYFLY_CONSTANT_") return ["MAYFLY_CONSTANT_<NAME>"];
    // The rest of the prefixes and templates go over names that are also read one by one.
    return /^[A-Z_]*[A-Z]$/.test(name) ? [name] : [];
  };
  return [...new Set([...asSettings, ...otherwise.filter(isOurs)].flatMap(spelledOut))].sort();
}
