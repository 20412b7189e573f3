// wordpress.org is a local server here, with replies shaped on what WP-CLI's checksum commands expect.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { silentReport } from "../../../host/report.ts";
import { zipOf } from "../../support/archives.ts";
import { type Files, plugin, theme, under } from "./files.ts";
import { oldSite } from "./old-site.ts";

const md5 = (text: string | Buffer) => createHash("md5").update(text).digest("hex");
const forms = { "forms.php": plugin("Forms", "2.1"), "é/lib.php": "<?php", "readme.txt": "Tested up to 7" };
const base = { "style.css": theme("Base", "1.4"), "index.php": "<?php" };
const checksums = (files: Files) =>
  JSON.stringify({
    files: Object.fromEntries(Object.entries(files).map(([name, text]) => [name, { md5: md5(text) }])),
  });

const replies: Record<string, string | Buffer> = {};
const asked: string[] = [];
const server = createServer(({ url = "" }, response) => {
  asked.push(url);
  response.writeHead(url.includes("outage") ? 503 : url in replies ? 200 : 404).end(replies[url]);
});
const cache = temporaryFolder();

beforeAll(async () => {
  Object.assign(replies, {
    "/downloads.wordpress.org/plugin-checksums/forms/2.1.json": checksums(forms),
    "/downloads.wordpress.org/plugin-checksums/closed/2.1.json": checksums(forms),
    "/downloads.wordpress.org/plugin/forms.2.1.zip": zipOf(under("forms", forms)),
    "/downloads.wordpress.org/theme/base.1.4.zip": zipOf(under("base", base)),
    "/api.wordpress.org/core/checksums/1.0/?version=7.1.1&locale=en_US": JSON.stringify({
      checksums: { "wp-includes/post.php": md5("<?php"), "wp-includes/user.php": md5("<?php") },
    }),
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  vi.stubEnv("MAYFLY_UPSTREAM_MIRROR", `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  vi.stubEnv("MAYFLY_CACHE", cache.path);
});

afterAll(() => {
  server.close();
  cache[Symbol.dispose]();
});

test("what matches its release is pinned and not copied, though its readme differs or it has a log", async () => {
  using site = oldSite({
    ...under("wp-content/plugins/forms", { ...forms, "readme.txt": "Tested up to 6", error_log: "oops" }),
    ...under("wp-content/themes/base", base),
    "wp-content/languages/admin-de_DE.mo": "Hallo",
  });
  expect(await site.carry({ sources: "upstream" })).toEqual({
    pinned: ["base@1.4", "forms@2.1"],
    copied: ["languages"],
    warnings: [],
  });
  expect(site.settings()).toMatchObject({
    themes: ["base@1.4"],
    plugins: ["forms@2.1"],
    languages: ["de_DE", "./languages"],
  });
});

test.each([
  ["an edited plugin", "plugins/forms", { ...forms, "é/lib.php": "<?php // mine" }, "2.1 in é/lib.php"],
  ["a plugin with a file added", "plugins/forms", { ...forms, "mine.php": "" }, "2.1 in mine.php"],
  ["a plugin with a file removed", "plugins/forms", { "forms.php": forms["forms.php"] }, "2.1 in é/lib.php"],
  ["an edited theme", "themes/base", { ...base, "index.php": "<?php // mine" }, "1.4 in index.php"],
  ["a plugin that is not on wordpress.org", "plugins/ours", forms, "has no plugin named ours"],
  ["a plugin whose download has gone", "plugins/closed", forms, "has no plugin named closed"],
  ["a plugin that cannot be checked just now", "plugins/outage", forms, "responded with HTTP 503"],
  ["a plugin with no version", "plugins/forms", { "forms.php": plugin("Forms", "") }, "name or version"],
])("%s is copied, and the reason given", async (_name, folder, files, reason) => {
  using site = oldSite(under(`wp-content/${folder}`, files));
  const notes: string[] = [];
  const report = { ...silentReport, note: (note: string) => notes.push(note) };
  expect(await site.carry({ sources: "upstream", report })).toMatchObject({ pinned: [], copied: [folder] });
  expect(site.repository()).toMatchObject(under(folder, files));
  expect(notes.join("\n")).toContain(reason);
});

test("a pinned plugin that is edited before the last run becomes a copy", async () => {
  using site = oldSite(under("wp-content/plugins/forms", forms));
  await site.carry({ sources: "upstream" });
  site.editOld({ "wp-content/plugins/forms/mine.php": "<?php" });
  await site.carry({ sources: "upstream" });
  expect(site.settings().plugins).toEqual(["./plugins/forms"]);
});

test("edits to WordPress itself are reported", async () => {
  using site = oldSite({ "wp-includes/post.php": "<?php // mine", "wp-includes/user.php": "<?php" });
  expect((await site.carry({ sources: "upstream" })).warnings).toEqual([
    expect.stringMatching(/: wp-includes\/post.php.$/),
  ]);
});

test("with --sources packages nothing is asked of wordpress.org", async () => {
  using site = oldSite(under("wp-content/plugins/forms", forms));
  asked.length = 0;
  expect(await site.carry({ sources: "packages" })).toMatchObject({ pinned: [], copied: ["plugins/forms"] });
  expect(asked).toEqual([]);
});
