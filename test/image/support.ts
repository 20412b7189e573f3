import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { type Build, buildImage } from "../../image/build.ts";
import { parentImage } from "../../image/parent-image.ts";
import { listTree } from "../../image/tree.ts";
import { driverSlug, hostArchitecture, testedVersions } from "../../site/catalog.ts";
import { parseSite } from "../../site/config.ts";
import { startPublishers } from "../site/publishers.ts";
import { fetchSite, folderOf, listeningReport, themeHeader } from "../site/support.ts";
import { testEngine } from "../support/engine.ts";
import { testImage } from "../support/image.ts";
import { installEnv } from "../support/site.ts";

export const trialEnv = { MAYFLY_TRIAL: "true", ...installEnv };

/** A theme whose every page says what runs it. */
export const tellingTheme = {
  "theme/style.css": themeHeader(),
  "theme/index.php": `<?php echo json_encode([
    'php' => PHP_VERSION, 'sapi' => PHP_SAPI, 'extensions' => get_loaded_extensions(), 'title' => get_the_title(1),
  ]);`,
};

/** A tag that is removed after the test. */
export async function ownTag(): Promise<string> {
  const [engine, tag] = [await testEngine(), `localhost/mayfly-test:${randomUUID()}`];
  onTestFinished(async () => void (await engine.run(["rmi", tag], { reject: false })));
  return tag;
}

export async function build(siteDir: string, options: Partial<Build> = {}) {
  // Test files would otherwise each make the first base, at the same time.
  await testImage();
  const report = listeningReport();
  const defaults = { engine: await testEngine(), tag: options.tag ?? (await ownTag()), sources: "packages" } as const;
  return { ...(await buildImage({ ...defaults, siteDir, report, ...options })), said: report.said };
}

/** Mayfly's default base, changed by those instructions. */
export async function derivedBase(tag: string, instructions: string, files: Record<string, string> = {}) {
  await testImage();
  const engine = await testEngine();
  const builder = { engine, architecture: hostArchitecture(), report: listeningReport() };
  const { image } = await parentImage(parseSite("name: a", "."), "packages", builder, false);
  const context = folderOf({ ...files, Dockerfile: `FROM ${image}\n${instructions}\n` });
  const format = engine.name === "podman" ? ["--format=docker"] : [];
  await engine.run(["build", ...format, "--network=none", "--tag", tag, context]);
  return tag;
}

export async function shellIn(image: string, script: string): Promise<string> {
  const flags = ["--rm", "--network=none", "--no-healthcheck", "--entrypoint=sh"];
  return (await (await testEngine()).run(["run", ...flags, image, "-ec", script])).stdout;
}

export async function inspected(image: string) {
  return JSON.parse((await (await testEngine()).run(["image", "inspect", image])).stdout)[0];
}

/** Starts the stand-in for the publishers, with the real parts. Each architecture's Litestream is this machine's. */
export async function publishRealParts() {
  const { parts } = await fetchSite(folderOf({ "mayfly.yaml": "name: a" }), "packages");
  const filesOf = (folder: string) =>
    Object.fromEntries(listTree(folder).files.map((file) => [file.path, readFileSync(path.join(folder, file.path))]));
  const web = await startPublishers();
  const core = filesOf(parts.wordpress.path);
  web.wordpress(testedVersions.wordpress, core);
  web.release("plugin", driverSlug, testedVersions.driver, { files: filesOf(parts.driver.path) });
  web.wpCli(readFileSync(parts.wpCli.path));
  await web.litestream(() => readFileSync(parts.litestream.path));
  return { ...web, core };
}
