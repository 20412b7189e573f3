import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { silentReport } from "../../host/report.ts";
import { openFetchContext } from "../../operate/updates.ts";
import { testedVersions } from "../../site/catalog.ts";
import { findOutdated } from "../../site/outdated.ts";
import { updateSite } from "../../site/update.ts";
import { compareVersions } from "../../site/versions.ts";
import { mayfly } from "../support/cli.ts";
import { startPublishers } from "./publishers.ts";
import { failureOf, fetchSite, folderOf, pluginHeader } from "./support.ts";

const yaml = `# The club's site
name: club
wordpress: 7.0 # until the fair
themes: [ "plain@1.9" ]
plugins:
  - forms@1.0   # forms@1.0 has the survey
  - gallery
  - { from: 'maps@2.0', slug: map }
  - ./own.php
`;

const infoOf = (slug: string) => `/api.wordpress.org/plugins/info/1.2/?action=plugin_information&request[slug]=${slug}`;

/** A site that was built when all of it was new. */
async function builtSite(text = yaml) {
  const publishers = await startPublishers();
  const standings = (all: object) =>
    publishers.routes.set("/api.wordpress.org/core/stable-check/1.0/", JSON.stringify(all));
  publishers.wordpress("7.0");
  standings({ "7.0": "latest" });
  publishers.release("theme", "plain", "1.9");
  for (const [slug, version] of Object.entries({ forms: "1.0", gallery: "3.0", maps: "2.0" })) {
    publishers.release("plugin", slug, version);
  }
  const dir = folderOf({ "mayfly.yaml": text, "own.php": pluginHeader() });
  await fetchSite(dir, "upstream");
  const supply = () => openFetchContext({ site: dir, sources: "upstream" }, silentReport);
  return {
    ...{ publishers, standings, dir },
    files: () => ["mayfly.yaml", "mayfly.lock"].map((name) => readFileSync(path.join(dir, name), "utf8")),
    run: (...args: string[]) => mayfly([...args, "--site", dir, "--sources", "upstream"]),
    outdated: async () => findOutdated(await supply()),
    update: async (names: string[] = [], dryRun = false) => updateSite(await supply(), names, dryRun),
    releaseAll() {
      publishers.wordpress("7.10");
      publishers.release("theme", "plain", "1.10");
      for (const slug of ["forms", "gallery", "maps"]) publishers.release("plugin", slug, "4.0");
    },
  };
}

test("outdated exits with 0, then 3 for a newer release, then 2 for an insecure core or a closed plugin", async () => {
  const { publishers, standings, run } = await builtSite();
  expect((await run("outdated")).exitCode).toBe(0);
  publishers.release("plugin", "gallery", "3.1");
  expect(await run("outdated")).toMatchObject({
    exitCode: 3,
    stdout: expect.stringMatching(/gallery +3\.0 +3\.1 +outdated/),
  });

  publishers.wordpress("7.0.1");
  standings({ "7.0": "insecure", "7.0.1": "latest" });
  const closed = { error: "closed", closed: true, closed_date: "2026-01-30", reason_text: "Security Issue" };
  publishers.routes.set(infoOf("maps"), (_request, response) => response.writeHead(404).end(JSON.stringify(closed)));
  const { exitCode, stdout } = await run("outdated", "--json");
  expect(exitCode).toBe(2);
  expect(JSON.parse(String(stdout)).parts.slice(0, 6)).toMatchObject([
    { name: "wordpress", version: "7.0", newest: "7.0.1", state: "insecure" },
    { name: "plain", state: "current" },
    { name: "forms", state: "current" },
    { name: "gallery", state: "outdated" },
    { name: "maps", state: "closed", note: "closed on 2026-01-30: Security Issue" },
    { name: "./own.php", state: "unchecked" },
  ]);
  expect(await run("update")).toMatchObject({
    exitCode: 2,
    stdout: expect.stringMatching(/7\.0 -> 7\.0\.1[^]*maps +stays at 2\.0/),
  });
});

test.each(["\n", "\r\n"])(
  "update moves each pin and the lock, and changes no other byte (line end %j)",
  async (end) => {
    const site = await builtSite(yaml.replaceAll("\n", end));
    site.releaseAll();
    const before = site.files();
    expect((await site.update([], true)).moved).toHaveLength(5);
    expect(site.files()).toEqual(before);

    await site.update();
    const expected = yaml
      .replace("7.0", "7.10")
      .replace("@1.9", "@1.10")
      .replace("@1.0", "@4.0")
      .replace("@2.0", "@4.0");
    expect(site.files()[0]).toBe(expected.replaceAll("\n", end));
    const { parts, lock } = await fetchSite(site.dir, "upstream");
    expect(lock.changes()).toEqual([]);
    expect([parts.wordpress.version, ...parts.plugins.map(({ release }) => release?.version)]).toEqual([
      "7.10",
      "4.0",
      "4.0",
      "4.0",
      undefined,
    ]);
  },
);

test("update moves only what is named, and refuses a name that the site lacks", async () => {
  const site = await builtSite();
  site.releaseAll();
  expect((await site.update(["gallery"])).moved).toEqual([{ kind: "plugin", name: "gallery", from: "3.0", to: "4.0" }]);
  expect(site.files()[0]).toBe(yaml);
  expect(await failureOf(site.update(["galery"]))).toMatch(/nothing named galery.*\nTry: .*gallery/);
});

test("a release that cannot be downloaded leaves both files as they were", async () => {
  const site = await builtSite();
  site.releaseAll();
  site.publishers.routes.set("/downloads.wordpress.org/plugin/maps.4.0.zip", (_request, response) =>
    response.writeHead(503).end(),
  );
  const before = site.files();
  expect(await failureOf(site.update())).toMatch(/line 8: .*503/);
  expect(site.files()).toEqual(before);
});

test("nothing moves backwards, or to a release that needs a newer PHP or WordPress than the site will have", async () => {
  const site = await builtSite();
  site.publishers.wordpress("7.1");
  site.publishers.release("plugin", "maps", "1.5");
  site.publishers.routes.set(infoOf("forms"), JSON.stringify({ version: "2.0", requires: false, requires_php: "8.5" }));
  site.publishers.routes.set(
    infoOf("gallery"),
    JSON.stringify({ version: "4.0", requires: "7.1", requires_php: "8.4.1" }),
  );
  const { moved, left } = await site.update([], true);
  expect(moved.map(({ name }) => name)).toEqual(["wordpress", "gallery"]);
  expect(left).toMatchObject([{ name: "forms", state: "held", note: "2.0 needs PHP 8.5" }]);
  expect(await failureOf(site.update(["gallery"]))).toMatch(
    /needs WordPress 7\.1.*\nTry: mayfly update wordpress gallery/,
  );
});

test("a runtime part that an older Mayfly locked is outdated, and moves", async () => {
  const site = await builtSite();
  const [, lock = ""] = site.files();
  writeFileSync(
    path.join(site.dir, "mayfly.lock"),
    lock.replaceAll(`version: ${testedVersions.litestream}`, "version: 0.5.1"),
  );
  expect(await site.outdated()).toContainEqual(expect.objectContaining({ name: "litestream", state: "outdated" }));
  await site.update();
  expect(site.files()[1]).toBe(lock);
});

test("a proxy's page in place of wordpress.org's answer is an error, not a closed plugin", async () => {
  const site = await builtSite();
  site.publishers.routes.set(infoOf("forms"), (_request, response) => response.writeHead(404).end("<html>"));
  expect(await failureOf(site.outdated())).toMatch(/did not respond with the JSON/);
});

test("versions are ordered as people mean them", () => {
  const ordered = ["1.9", "1.10", "2.0-beta2", "2.0-beta10", "2.0-RC1", "2.0", "2.0.1", "v2.1"];
  expect(ordered.toReversed().sort(compareVersions)).toEqual(ordered);
  expect(compareVersions("7.1", "7.1.0")).toBe(0);
});
