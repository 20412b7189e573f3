import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { undeployedChanges } from "../../../deploy/update/parts.ts";
import { planUpdate } from "../../../deploy/update/plan.ts";
import { loadRejections, type Rejection, saveRejections } from "../../../deploy/update/rejected.ts";
import { silentReport } from "../../../host/report.ts";
import { contentsLabel, contentsOf } from "../../../image/contents.ts";
import { openFetchContext } from "../../../operate/updates.ts";
import { updateSite } from "../../../site/update.ts";
import { writeFiles } from "../../support/archives.ts";
import { startPublishers } from "../../site/publishers.ts";
import { failureOf, fetchSite, folderOf, pluginHeader } from "../../site/support.ts";

const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000);
const infoOf = (slug: string) => `/api.wordpress.org/plugins/info/1.2/?action=plugin_information&request[slug]=${slug}`;

/** A site that went live when all of it was new. */
async function liveSite(more = "", { baseDays = 0, forms = "forms@1.0" } = {}) {
  const web = await startPublishers();
  const core = (statuses: Record<string, string>) =>
    web.routes.set("/api.wordpress.org/core/stable-check/1.0/", JSON.stringify(statuses));
  web.wordpress("8.0");
  core({ "8.0": "latest" });
  web.release("theme", "plain", "1.9");
  web.release("plugin", "forms", "1.0");
  web.release("plugin", "maps", "2.0");
  const yaml = `name: club\nthemes: [plain]\nplugins: [${forms}, maps, ./own]\n${more}\n`;
  const dir = folderOf({ "mayfly.yaml": yaml, "own/own.php": pluginHeader() });
  const { site, parts } = await fetchSite(dir, "upstream");
  const [name = "", value = ""] = contentsLabel(site, parts, daysAgo(baseDays)).split("=");
  const contents = contentsOf({ [name]: value })!;
  const context = () => openFetchContext({ site: dir, sources: "upstream" }, silentReport);
  const plan = async (names: string[] = []) => planUpdate(await context(), contents, await loadRejections(dir), names);
  return {
    ...{ web, core, dir, yaml, contents, context, plan },
    updates: async (names?: string[]) => (await plan(names)).updates.map(({ name, to }) => `${name} ${to}`),
    changes: async () => undeployedChanges(await context(), contents, (await plan()).parts),
    releaseAll() {
      core({ "8.0": "insecure", "8.0.1": "insecure", "8.0.10": "outdated", "8.1": "insecure", "8.1.1": "latest" });
      web.release("theme", "plain", "1.10");
      web.release("plugin", "forms", "1.1");
      web.release("plugin", "maps", "3.0");
    },
  };
}

test.each([
  ["auto-update: off", []],
  ["auto-update: security", ["wordpress 8.0.10"]],
  ["", ["wordpress 8.0.10", "plain 1.10", "forms 1.1"]],
  ["auto-update: all", ["wordpress 8.0.10", "wordpress 8.1.1", "plain 1.10", "forms 1.1", "maps 3.0"]],
])("%j takes %j, and finds out with no download", async (level, expected) => {
  const site = await liveSite(level);
  expect(await site.plan()).toMatchObject({ updates: [], renewsBase: false, unrecorded: [], problems: [] });
  site.releaseAll();
  site.web.requests.length = 0;
  expect(await site.updates()).toEqual(expected);
  expect(site.web.requests.filter((url) => !url.startsWith("/api."))).toEqual([]);
});

test("a branch of WordPress that gets no more fixes is left for the next that does", async () => {
  const site = await liveSite("auto-update: security");
  site.core({ "7.9.9": "outdated", "8.0": "insecure", "8.1.3": "insecure", "8.2.2": "outdated", "8.3": "latest" });
  expect(await site.updates()).toEqual(["wordpress 8.2.2"]);
});

test("a plugin's own level wins over the site's, and a name over both", async () => {
  const site = await liveSite("", { forms: "{ from: forms@1.0, auto-update: off }" });
  site.releaseAll();
  expect(await site.updates()).toEqual(["wordpress 8.0.10", "plain 1.10"]);
  expect(await site.updates(["forms", "maps"])).toEqual(["forms 1.1", "maps 3.0"]);
  expect(await failureOf(site.updates(["form"]))).toContain("nothing named form");
});

test("a release that needs a WordPress beyond the level waits", async () => {
  const site = await liveSite();
  site.releaseAll();
  site.web.routes.set(infoOf("forms"), JSON.stringify({ version: "1.1", requires: "8.1" }));
  expect(await site.updates()).toEqual(["wordpress 8.0.10", "plain 1.10"]);
});

test("a plugin that is closed, or cannot be asked about, is reported and holds nothing back", async () => {
  const site = await liveSite();
  site.releaseAll();
  site.web.routes.set(infoOf("forms"), (_request, response) => response.writeHead(503).end());
  site.web.routes.set(infoOf("maps"), JSON.stringify({ error: "closed", reason_text: "Security Issue" }));
  expect(await site.updates()).toEqual(["wordpress 8.0.10", "plain 1.10"]);
  expect((await site.plan()).problems.map(({ problem }) => problem)).toEqual([
    expect.stringMatching(/^forms was not checked: .*503/),
    "maps gets no more fixes: closed: Security Issue.",
  ]);
});

test.each([
  ["", 29, false],
  ["auto-update: security", 30, true],
  ["auto-update: off", 300, false],
])("with %j, a base of %i days is renewed: %s", async (level, baseDays, renewsBase) => {
  expect(await (await liveSite(level, { baseDays })).plan()).toMatchObject({ renewsBase });
});

test("a lock that is ahead of the live site goes out, though it is beyond the level", async () => {
  const site = await liveSite("auto-update: security");
  site.web.release("plugin", "maps", "3.0");
  await updateSite(await site.context(), ["maps"], false);
  expect(await site.updates()).toEqual(["maps 3.0"]);
  expect(await site.changes()).toEqual([]);
});

test("what has failed is tried the next day, then weekly, or when named; what failed live, only when named", async () => {
  const site = await liveSite("", { baseDays: 40 });
  site.web.release("plugin", "forms", "1.1");
  const failed = (days: number, attempts: number, live = false): Rejection => ({
    ...{ kind: "plugin", name: "forms", version: "1.1", reason: "It said: no\n# twice" },
    ...{ tried: daysAgo(days).toISOString(), attempts, live },
  });
  const after = async (rejection: Rejection, names?: string[]) => {
    await saveRejections(site.dir, [rejection]);
    const { updates, skipped } = await site.plan(names);
    expect(skipped).toEqual(updates.length > 0 ? [] : [rejection]);
    return updates.length > 0;
  };
  expect([await after(failed(0, 1)), await after(failed(0.99, 1))]).toEqual([false, true]);
  expect([await after(failed(6, 2)), await after(failed(7, 2))]).toEqual([false, true]);
  expect([await after(failed(90, 1, true)), await after(failed(0, 1, true), ["forms"])]).toEqual([false, true]);
  site.web.release("plugin", "forms", "1.2");
  expect(await site.updates()).toEqual(["forms 1.2"]);

  const { kind, name, to } = (await site.plan()).base;
  await saveRejections(site.dir, [{ ...failed(0, 1), kind, name, version: to }]);
  expect(await site.plan()).toMatchObject({ renewsBase: false, skipped: [{ name: "base" }] });
});

test("the keeper's edits are undeployed changes; comments, levels, line ends and litter are not", async () => {
  const site = await liveSite();
  writeFiles(site.dir, {
    "mayfly.yaml": `# A comment\nauto-update: all\n${site.yaml.replace("maps,", "{ from: maps@2.0, auto-update: off },")}`,
    "own/own.php": pluginHeader().replaceAll("\n", "\r\n"),
    "own/.DS_Store": "",
    "notes.txt": "",
  });
  expect(await site.changes()).toEqual([]);

  const file = `${site.dir}/mayfly.yaml`;
  writeFileSync(file, `${readFileSync(file, "utf8").replace("maps@2.0", "maps@1.9")}contact: me\n`);
  writeFiles(site.dir, { "own/more.php": "<?php" });
  expect(await site.changes()).toEqual(["mayfly.yaml", "./own", "the version of maps"]);
});
