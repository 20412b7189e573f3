import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { installedFolder } from "../../host/manual.ts";
import { packagePath } from "../../host/package.ts";
import { productFiles } from "../support/shipped.ts";
import { nodesIn, pages, readPage, textOf } from "./pages.ts";

test.each(pages)("every relative link and anchor in %s resolves", async (page) => {
  expect(await brokenLinks(page, readPage(page))).toEqual([]);
});

test("a link to a missing file or heading is found", async () => {
  const markdown = "# It's `here`\n[a](gone.md) [b](site.md#gone) [c](#gone) [d](#its-here) [e](site.md#mayflylock)";
  expect(await brokenLinks("docs/new.md", markdown)).toEqual(["gone.md", "site.md#gone", "#gone"]);
});

test("the README leads to every page of the manual", async () => {
  const linked = (await nodesIn(readPage("README.md"), "link")).map(({ url }) => url);
  expect(pages.filter((page) => page.startsWith("docs/") && !linked.includes(page))).toEqual([]);
});

test("the packaged manual links only to files of the package, but for those that a contributor reads in a clone", async () => {
  const packaged = ["LICENSE", "README.md", ...(await productFiles()).filter((file) => !file.endsWith(".ts"))];
  const isForContributors = (file: string) => file === "CONTRIBUTING.md" || file.startsWith("test/sql/");
  const outside: string[] = [];
  for (const page of pages.filter((page) => /^(README|docs\/|site\/starter\/)/.test(page))) {
    for (const { url = "" } of await nodesIn(readPage(page), "link", "image", "definition")) {
      const [file] = url.split("#");
      if (!file || URL.canParse(url)) continue;
      const target = targetOf(page, file);
      if (!packaged.includes(target) && !isForContributors(target)) outside.push(`${page}: ${url}`);
    }
  }
  expect(outside).toEqual([]);
});

async function brokenLinks(page: string, markdown: string): Promise<string[]> {
  const broken: string[] = [];
  const ownAnchors = await anchorsIn(markdown);
  for (const { url = "" } of await nodesIn(markdown, "link", "image", "definition")) {
    if (URL.canParse(url)) continue;
    const [file, anchor] = url.split("#");
    const target = file && targetOf(page, file);
    if (target && !existsSync(packagePath(target))) broken.push(url);
    else if (anchor && !(target ? await anchorsIn(readPage(target)) : ownAnchors).includes(anchor)) broken.push(url);
  }
  return broken;
}

/** The starter's README is read in a site, where this package is installed. */
function targetOf(page: string, file: string): string {
  return page === "site/starter/README.md" ? path.relative(installedFolder, file) : path.join(path.dirname(page), file);
}

/** As GitHub names them. */
async function anchorsIn(markdown: string): Promise<string[]> {
  const titles = (await nodesIn(markdown, "heading")).map((heading) => textOf(heading).toLowerCase());
  return titles.map((title) => title.replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}
