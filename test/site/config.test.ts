import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { loadSite, parseSite } from "../../site/config.ts";
import { parseReference } from "../../site/reference.ts";
import { failureOf, folderOf } from "./support.ts";

const parse = (text: string) => parseSite(text, ".");

test("a name is enough", () => {
  expect(parse("name: brochure")).toMatchObject({
    format: 1,
    name: "brochure",
    base: "debian:trixie",
    themes: [],
    php: { settings: {}, extensions: [] },
  });
});

test("what looks like a number stays as it was typed", () => {
  const site = parse("name: 2024\nwordpress: 7.10\ncontact: 0123456\nphp:\n  settings:\n    precision: 1.50\n");
  expect(site).toMatchObject({ name: "2024", wordpress: "7.10", contact: "0123456" });
  expect(site.php.settings).toEqual({ precision: "1.50" });
});

test("constants keep the types that PHP would give them, and a version keeps its digits", () => {
  const { constants } = parse("name: a\nconstants: {A: 5, B: false, C: '5', D: 7.10, E: 0644, F: 1.5, G: 09123}");
  expect(constants).toEqual({ A: 5, B: false, C: "5", D: "7.10", E: 0o644, F: 1.5, G: "09123" });
});

test("a key whose lines are all commented out counts as left out", () => {
  expect(parse("name: a\nplugins:\n#  - akismet\nphp:\n  extensions:\n")).toMatchObject({
    plugins: [],
    php: { extensions: [] },
  });
});

test("text that was pasted from a web page, with no-break spaces, reads as if typed", () => {
  expect(parse("name:\u00a0a\nplugins:\n\u00a0\u00a0-\u00a0akismet")).toMatchObject({
    name: "a",
    plugins: ["akismet"],
  });
});

const text = "name: brochure\r\nwordpress: 7.10\r\ncontact: Zoë\r\nthemes:\r\n  - ./themes/a\r\n";

test.each([
  ["UTF-8 with a mark", iconv.encode(text, "utf8", { addBOM: true })],
  ["UTF-16LE", iconv.encode(text, "utf-16le", { addBOM: true })],
  ["UTF-16BE", iconv.encode(text, "utf-16be", { addBOM: true })],
  ["Windows-1252", iconv.encode(text, "windows-1252")],
])("a file saved as %s with CRLF reads as a clean one", async (_encoding, bytes) => {
  const site = await loadSite(folderOf({ "mayfly.yaml": bytes }));
  expect(site).toMatchObject({ name: "brochure", wordpress: "7.10", contact: "Zoë", themes: ["./themes/a"] });
});

test.each([
  ["name: a\n\nplugin:\n  - akismet", "mayfly.yaml, line 3: there is no key plugin. Did you mean plugins?"],
  ["name: a\nplugin:\n", "line 2: there is no key plugin. Did you mean plugins?"],
  ["name: a\nWordPress: 7.1", "line 2: there is no key WordPress. Did you mean wordpress?"],
  ["name: a\nphp:\n  extentions: [gd]", "line 3: there is no key extentions. Did you mean extensions?"],
  ["name: a\nthemes:\n  - from: ./a\n    slog: b", "line 4: there is no key slog. Did you mean slug?"],
  ["name: a\nsomething-else: 1", "The keys here are format, name,"],
  ["", "mayfly.yaml: name is missing."],
  ["- a", "the file must be lines of key: value."],
  ["name: My Site", "line 1: name must be lower-case letters"],
  ["name: a\nwordpress: latest", "line 2: wordpress must be a version, such as 7.1.5."],
  ["name: a\nplugins: akismet", "line 2: plugins must be a list"],
  ["name: a\nplugins:\n  - akismet\n  - Contact Form 7", "line 4: this item of plugins must be a path"],
  ["name: a\nplugins:\n  - git@example.org:a/b.git", "line 3: this item of plugins must be a path"],
  ["name: a\nplugins:\n  -\n", "line 3: this item of plugins"],
  ["name: a\nthemes:\n  - {from: ./a, slug: ../b}", "themes.slug must be a folder's name"],
  ["name: a\nlanguages: [de-de]", "line 2: this item of languages must be a locale"],
  ["name: a\nfiles:\n  - {from: ./a, to: ../../etc/a}", "line 3: files.to must stay inside the web root."],
  ["name: a\nprivate-uploads: [../themes]", "line 2: this item of private-uploads must be a folder or file within"],
  ["name: a\nprivate-uploads: [/]", "line 2: this item of private-uploads must be a folder or file within"],
  ["name: a\nprivate-uploads: [members/*.pdf]", "line 2: this item of private-uploads must be a folder or file within"],
  ["name: a\nwritable: [wp-content/../..]", "line 2: this item of writable must stay inside the web root"],
  ["name: a\nwritable: [/wp-content/]", "line 2: this item of writable must be a folder or file below that"],
  ["name: a\nwritable: [wp-content/Plugins/new]", "line 2: this item of writable holds code"],
  ["name: a\nwritable:\n  - {path: wp-content/mu-plugins/a}", "line 3: writable.path holds code"],
  ["name: a\nwritable: [wp-content/advanced-cache.php]", "line 2: this item of writable is PHP"],
  ["name: a\nwritable: [.user.ini]", "line 2: this item of writable must have no name that begins with a dot"],
  ["name: a\nwritable: ['a${PORT}']", "line 2: this item of writable must be a plain path"],
  ["name: a\nwritable:\n  - {path: wp-content/uploads/, keep: false}", "must keep the uploads"],
  ["name: a\npage-cache:\n  exclude: [shop]", "line 3: this item of page-cache.exclude must be a path with no query"],
  ["name: a\npage-cache:\n  ignore-cookies: [a=b]", "line 3: this item of page-cache.ignore-cookies must be a cookie"],
  ["name: a\nimage-format: png", "line 2: image-format must be webp or avif."],
  ["name: a\nconstants:\n  DB_PASSWORD: hunter22", "line 3: constants.DB_PASSWORD is set by the container"],
  ["name: a\nconstants:\n  A: [1]", "line 3: constants.A must be a single value."],
  ['name: a\nphp:\n  settings:\n    a: "1\\nb=2"', "line 4: php.settings.a must be one line."],
  ["name: a\nphp:\n  extensions: ['gd; true']", "line 3: this item of php.extensions must be an extension's name"],
  ["name: a\nname: b", "line 2, is not valid YAML"],
  ["name: a\nthemes:\n\t- ./a", "line 3, is not valid YAML"],
  ["name: a\ncontact: *me", "starts with *"],
  ["format: 2\nname: a\nnew-key: 1", "line 1: format 2 is newer than this Mayfly reads.\nTry: update Mayfly."],
])("%j is refused with its line and cause", async (yaml, expected) => {
  const failure = await failureOf(() => parse(yaml));
  expect(failure).toContain(expected);
  expect(failure).not.toContain("hunter22");
});

test("several mistakes come at once, in the file's order", async () => {
  expect(await failureOf(() => parse("thems: []\nname: A\nmultisite: yes"))).toMatch(
    /line 1:.*\n.*line 2:.*\n.*line 3:/,
  );
});

test("a missing file says how to get one, and mayfly.yml is noticed", async () => {
  expect(await failureOf(loadSite(folderOf()))).toContain("mayfly init");
  expect(await failureOf(loadSite(folderOf({ "mayfly.yml": "name: a" })))).toContain("rename mayfly.yml");
});

test.each([
  ["akismet", { kind: "wordpress.org", slug: "akismet" }],
  ["akismet@5.10", { kind: "wordpress.org", slug: "akismet", version: "5.10" }],
  ["forms.ZIP", { kind: "path", path: "forms.ZIP" }],
  [".\\themes\\a", { kind: "path", path: "./themes/a" }],
  ["https://example.org/a.zip", { kind: "url", url: "https://example.org/a.zip" }],
  ["ftp://example.org/a.zip", undefined],
])("%s is understood", (reference, expected) => {
  expect(parseReference(reference)).toEqual(expected);
});
