import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Engine } from "../host/engine.ts";
import type { Env } from "../host/env.ts";
import { writeWhole } from "../host/files.ts";
import type { Report } from "../host/report.ts";
import { buildImage } from "../image/build.ts";
import { requireImage } from "../image/inspect.ts";
import { withSecretConstants } from "../site/secret-constants.ts";
import type { Sources } from "../site/sources.ts";
import { type Fix, fixSettings } from "./fix/fix.ts";
import { rehearse, type RehearsalResult } from "./rehearse.ts";
import { checkReportFolder } from "./report/write.ts";
import { show } from "./show.ts";
import { copySite } from "./site-copy.ts";
import { findingLines } from "./summary.ts";

export interface SiteRehearsal {
  siteDir: string;
  env: Env;
  engine: Engine;
  sources: Sources;
  report: Report;
  /** An image that the engine has. Without it, the site is built. */
  image?: string;
  /** Another that it has, to compare the pages with. */
  against?: string;
  /** Edits mayfly.yaml, and rehearses again, until no more can be fixed. It is for a site that is built here. */
  fix?: boolean;
  reportDir?: string;
  pageSeconds?: number;
}

/** An update may fail too, and a plugin that is taken out may have others that need it. */
const mostRounds = 6;

/** The whole of `mayfly rehearse`. The database is copied once, so every round and image has the same data. */
export async function rehearseSite(task: SiteRehearsal): Promise<RehearsalResult> {
  const { siteDir, engine, sources, report, pageSeconds, reportDir } = task;
  if (reportDir !== undefined) await checkReportFolder(reportDir);
  if (task.image !== undefined) await requireImage(engine, task.image);
  // By its id, since the build may move its tag.
  const against =
    task.against === undefined ? undefined : { name: task.against, id: (await requireImage(engine, task.against)).id };
  using copy = await copySite(await withSecretConstants(siteDir, task.env), sources, report);

  const fixes: Fix[] = [];
  const image = task.image ?? (await buildImage({ siteDir, engine, sources, report })).tag;
  for (let round = 1; ; round++) {
    const rehearsal = { engine, image, copy, report, pageSeconds };
    const result = await rehearse(rehearsal);
    const made = task.fix && round < mostRounds ? await fixAndBuild(task, result) : [];
    if (made.length === 0) return await show(rehearsal, withFixes(result, fixes), { against, reportDir });
    fixes.push(...made);
  }
}

/** Changes that cannot be built are taken back. */
async function fixAndBuild(task: SiteRehearsal, { findings }: RehearsalResult): Promise<Fix[]> {
  const { siteDir, engine, sources, report } = task;
  const fixable = findings.filter(({ remedy }) => remedy !== undefined);
  if (fixable.length === 0) return [];
  const file = path.join(siteDir, "mayfly.yaml");
  const before = await readFile(file);
  const fixes = await report.step("Fix mayfly.yaml", () => {
    for (const line of findingLines(fixable, { withAdvice: false })) report.note(line);
    return fixSettings(siteDir, fixable, sources, report);
  });
  if (fixes.length === 0) return [];
  for (const { description } of fixes) report.note(description);
  try {
    await buildImage({ siteDir, engine, sources, report });
  } catch (error) {
    await writeWhole(file, before);
    report.warn("Those changes cannot be built, and have been taken back.");
    throw error;
  }
  return fixes;
}

/** A plugin that was just taken out is not one to add again. */
function withFixes(result: RehearsalResult, fixes: Fix[]): RehearsalResult {
  const removed = fixes.filter(({ kind }) => kind === "removed").map(({ name }) => name);
  const findings = result.findings.filter(
    ({ kind, culprit }) => kind !== "missing-code" || !removed.includes(culprit.name),
  );
  return { ...result, findings, fixes };
}
