import { readFileSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import type { Culprit, Finding, Remedy } from "../../rehearsal/finding.ts";
import { fixSettings } from "../../rehearsal/fix/fix.ts";
import { writeSighting } from "../../rehearsal/tour/writes.ts";
import { testedVersions } from "../../site/catalog.ts";
import { type Publishers, startPublishers } from "../site/publishers.ts";
import { fetchSite, folderOf, listeningReport, pluginHeader, themeHeader } from "../site/support.ts";

let publishers: Publishers;
beforeEach(async () => void (publishers = await startPublishers()));

function finding(kind: Culprit["kind"], name: string, remedy: Remedy): Finding {
  return { kind: "fatal", severity: "fault", culprit: { kind, name }, problem: "", try: "", where: [], remedy };
}

const broken = (name: string) => finding("plugin", name, { kind: "replace" });

/** Gives mayfly.yaml afterwards, which must still be one that can be built. */
async function fixed(settings: string, findings: Finding[], files: Record<string, string> = {}) {
  const dir = folderOf({ ...files, "mayfly.yaml": `name: club\n${settings}` });
  const report = listeningReport();
  const fixes = await fixSettings(dir, findings, "upstream", report);
  await fetchSite(dir, "upstream");
  return { text: readFileSync(`${dir}/mayfly.yaml`, "utf8").replace("name: club\n", ""), fixes, said: report.said };
}

test("a broken plugin moves to its current release, and one that has it already is taken out", async () => {
  for (const version of ["1.0", "2.0"]) publishers.release("plugin", "forms", version);
  for (const slug of ["slider", "gallery", "sound"]) publishers.release("plugin", slug, "1.0");
  const { text, fixes } = await fixed(
    "plugins:\n  - slider@1.0\n  - gallery\n  - forms@1.0 # the contact page\n  - sound\n",
    ["slider", "forms", "gallery", "forms"].map(broken),
  );
  expect(text).toBe("plugins:\n  - forms@2.0 # the contact page\n  - sound\n");
  expect(fixes.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    "removed slider",
    "updated forms",
    "removed gallery",
  ]);
});

test.each([
  ["a copy of wordpress.org's", { "load.php": pluginHeader(), "readme.txt": "" }, "[forms@2.0]"],
  ["the site's own, under the same name", { "load.php": pluginHeader() }, "[]"],
  ["one with another main file", { "forms.php": pluginHeader(), "readme.txt": "" }, "[]"],
  ["one that is updated elsewhere", { "load.php": `${pluginHeader()}// Update URI: false`, "readme.txt": "" }, "[]"],
])("in the repository, %s", async (_, files, plugins) => {
  publishers.release("plugin", "forms", "2.0");
  const placed = Object.fromEntries(Object.entries(files).map(([name, text]) => [`plugins/forms/${name}`, text]));
  expect((await fixed("plugins: [./plugins/forms]\n", [broken("forms")], placed)).text).toBe(`plugins: ${plugins}\n`);
});

test("a theme stays, and so does a plugin that fails only on a screen of its own", async () => {
  publishers.release("plugin", "shop", "1.0");
  const settings = "themes: [./own]\nplugins: [shop]\n";
  const findings = [finding("theme", "own", { kind: "update" }), finding("plugin", "shop", { kind: "update" })];
  expect(await fixed(settings, findings, { "own/style.css": themeHeader() })).toMatchObject({
    text: settings,
    fixes: [],
  });
});

test("a must-use plugin and a drop-in are taken out", async () => {
  const findings = [
    finding("mu-plugin", "host", { kind: "replace" }),
    finding("drop-in", "object-cache.php", { kind: "replace" }),
  ];
  const settings = "mu-plugins: [./host.php]\ndrop-ins: [./object-cache.php]\n";
  const { text } = await fixed(settings, findings, { "host.php": "<?php", "object-cache.php": "<?php" });
  expect(text).toBe("mu-plugins: []\ndrop-ins: []\n");
});

test("a language is added only if the source has it", async () => {
  publishers.translation("core", "wordpress", testedVersions.wordpress, "uk");
  const findings = ["uk", "xx_XX", "../etc"].map((locale) => finding("site", "", { kind: "language", locale }));
  const { text, said } = await fixed("", findings);
  expect(text).toBe("languages:\n  - uk\n");
  expect(said).toContainEqual(expect.stringMatching(/^Warning: .* no language xx_XX/));
});

const own = "wp-content/plugins/cache-tool";

test.each([
  ["wp-content/gallery/2026/a.jpg", "wp-content", false, { path: "wp-content/gallery/", keep: true }],
  ["wp-content/cache/css/", "wp-content", false, { path: "wp-content/cache/", keep: false }],
  ["wp-content/uploads/forms/a/b.css", "wp-content", false, { path: "wp-content/uploads/forms/", keep: true }],
  ["wp-content/uploads/forms.css", "wp-content", false, { path: "wp-content/uploads/forms.css", keep: true }],
  [`${own}/data/a.json`, `${own}/data`, false, { path: `${own}/data/`, keep: true }],
  [`${own}/inc/style.css`, `${own}/inc/style.css`, true, { path: `${own}/inc/style.css`, keep: true }],
  [`${own}/debug.log`, own, true, { path: `${own}/debug.log`, keep: false }],
  ["llms.txt", "", true, { path: "llms.txt", keep: true }],
  [`${own}/data/settings.php`, `${own}/data`, false, undefined],
  [`${own}/error_log`, own, true, undefined],
  ["wp-content/uploads/2026/a.jpg", "wp-content", false, undefined],
  ["wp-content/uploads/", "wp-content", false, undefined],
  ["wp-admin/a.txt", "wp-admin", true, undefined],
  [".htaccess", "", true, undefined],
])("a refused write of %s", (path, existing, isBesideCode, wanted) => {
  const { remedy } = writeSighting({ kind: "write", path, existing, isBesideCode, files: [] });
  expect(remedy).toEqual(wanted && { kind: "writable", ...wanted });
});
