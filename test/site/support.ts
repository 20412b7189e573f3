import { onTestFinished } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { UserError } from "../../host/errors.ts";
import { type Report, silentReport } from "../../host/report.ts";
import type { Architecture } from "../../site/catalog.ts";
import { catalogOf } from "../../site/components.ts";
import { loadSite } from "../../site/config.ts";
import { Lock } from "../../site/lock.ts";
import { fetchParts } from "../../site/parts.ts";
import type { Sources } from "../../site/sources.ts";
import { writeFiles } from "../support/archives.ts";

/** A folder of those files that lasts for one test. */
export function folderOf(files: Record<string, string | Buffer> = {}): string {
  const folder = temporaryFolder();
  onTestFinished(() => folder[Symbol.dispose]());
  writeFiles(folder.path, files);
  return folder.path;
}

export const themeHeader = (more = "") => `/*\nTheme Name: A theme\nVersion: 1.0\n${more}\n*/\n`;
export const pluginHeader = (version = "1.0") => `<?php\n/**\n * Plugin Name: A plugin\n * Version: ${version}\n */\n`;

export function listeningReport(): Report & { said: string[] } {
  const said: string[] = [];
  return {
    ...silentReport,
    said,
    step: async (title, work) => (said.push(title), work()),
    note: (message) => void said.push(message),
    warn: (message) => void said.push(`Warning: ${message}`),
  };
}

/** What the user would read of a failure. Any other kind of error, or none, fails the test. */
export async function failureOf(work: Promise<unknown> | (() => unknown)): Promise<string> {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    if (error instanceof UserError) return `${error.message}\nTry: ${error.advice}`;
    throw error;
  }
  throw new Error("It did not fail");
}

/** The part of a build that needs no engine. */
export async function fetchSite(dir: string, sources: Sources, architecture: Architecture = "amd64") {
  const report = listeningReport();
  const [site, lock, catalog] = [await loadSite(dir), await Lock.load(dir), await catalogOf(sources, report)];
  const parts = await fetchParts({ site, lock, catalog, report }, architecture);
  await lock.save();
  return { site, parts, lock, report };
}
