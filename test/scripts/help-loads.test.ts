import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { mayfly } from "../support/cli.ts";

const asModule = (code: string) => `data:text/javascript,${encodeURIComponent(code)}`;

/** The libraries, and the folders of Mayfly's own, that a command line imports from. */
async function importedBy(...args: string[]) {
  using folder = temporaryFolder();
  const log = `${folder.path}/imports`;
  const hook = `import { appendFileSync } from "node:fs";
    export const load = (url, context, next) => (appendFileSync(${JSON.stringify(log)}, url + "\\n"), next(url, context));`;
  const register = `import { register } from "node:module"; register(${JSON.stringify(asModule(hook))});`;
  const { exitCode } = await mayfly(args, { env: { NODE_OPTIONS: `--import=${asModule(register)}` } });
  expect(exitCode).toBe(0);
  const urls = readFileSync(log, "utf8").split("\n");
  const named = (list: string[], pattern: RegExp) =>
    [...new Set(list.flatMap((url) => pattern.exec(url)?.[1] ?? []))].sort();
  const own = urls.filter((url) => !url.includes("/node_modules/"));
  return { libraries: named(urls, /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/), folders: named(own, /.*\/dist\/(\w+)\//) };
}

test.each(["--help", "--version", "migrate --help", "dev pull --help"])(
  "mayfly %s loads no heavy library",
  async (line) => {
    const { libraries, folders } = await importedBy(...line.split(" "));
    const light = ["commander", "cli-progress", "pretty-bytes", "fastest-levenshtein"];
    expect(libraries).toContain("commander");
    expect(light).toEqual(expect.arrayContaining(libraries));
    expect(folders).toEqual(["host", "scripts"]);
  },
);
