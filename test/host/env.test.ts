import { writeFileSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { flag, loadEnv, parseEnv, secretSetting } from "../../host/env.ts";
import { printable } from "../../host/report.ts";

const text = "# settings\nSITENAME=https://example.org\nexport KEY='pä#s $x'\nRAW=a#b\\n=c\n";

test.each([
  ["UTF-8", Buffer.from(text)],
  ["a byte-order mark and CRLF", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16 from PowerShell", iconv.encode(text, "utf-16le", { addBOM: true })],
  ["big-endian UTF-16 with no mark", iconv.encode(text, "utf-16be")],
  ["Windows-1252", iconv.encode(text, "windows-1252")],
  ["UTF-8 with one line in Windows-1252", Buffer.concat([Buffer.from(text), iconv.encode("# é\n", "windows-1252")])],
])("an env file saved as %s reads as a clean one does", async (_name, bytes) => {
  using folder = temporaryFolder();
  writeFileSync(`${folder.path}/env`, bytes);
  expect(await loadEnv(`${folder.path}/env`)).toMatchObject({
    SITENAME: "https://example.org",
    KEY: "pä#s $x",
    RAW: "a#b\\n=c",
  });
});

test("a broken line is named by its number, and its text is not shown", () => {
  expect(() => parseEnv("A=1\nSECRET: hunter22\n", "prod.env")).toThrow(/^prod.env, line 2, is not NAME=value.$/);
});

test("a comment is not taken for a part of a bucket's prefix", () => {
  expect(() => parseEnv("LITESTREAM_BUCKET=shop/wp  # live\n", ".env")).toThrow(/line 1, has a comment after/);
  expect(parseEnv("MAYFLY_ADMIN_PASSWORD=number #1", ".env")).toEqual({ MAYFLY_ADMIN_PASSWORD: "number #1" });
});

test("the _FILE form wins, less its last newline, and a secret is never printed", () => {
  using folder = temporaryFolder();
  writeFileSync(`${folder.path}/key`, "from-the-file\r\n");
  expect(secretSetting({ KEY: "plain", KEY_FILE: `${folder.path}/key` }, "KEY")).toBe("from-the-file");
  expect(printable("key from-the-file\x1b[2J")).toBe("key [redacted]\uFFFD[2J");
});

test("a flag is true, false or an error", () => {
  expect([flag({ A: "TRUE" }, "A"), flag({ A: "false" }, "A"), flag({}, "A")]).toEqual([true, false, false]);
  expect(() => flag({ A: "ture" }, "A")).toThrow('A is "ture"');
});
