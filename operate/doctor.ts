import { existsSync } from "node:fs";
import { statfs } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { execa } from "execa";
import prettyBytes from "pretty-bytes";
import { findEngine, type EngineName } from "../host/engine.ts";
import type { Report } from "../host/report.ts";
import { counted, firstFew } from "../host/words.ts";
import { catalogOf, hostLitestream } from "../site/components.ts";
import { hostArchitecture, testedVersions } from "../site/catalog.ts";
import { hasSite, loadSite } from "../site/config.ts";
import { findEnvFile } from "../site/env-file.ts";
import { Lock } from "../site/lock.ts";
import { fetchParts } from "../site/parts.ts";
import { chooseSources, type Sources } from "../site/sources.ts";
import { check, checkLines, ok, problem, skipped, warning, type Check, type Verdict } from "./checks.ts";
import { checkDeployment } from "./doctor-deployment.ts";

export interface DoctorTask {
  site: string;
  envFile?: string;
  engine?: EngineName;
  sources?: Sources;
  report: Report;
}

const enoughSpace = 2e9;

/** Looks at the machine, the site's repository and its stores, and goes on past whatever is wrong. */
export async function doctor(task: DoctorTask): Promise<Check[]> {
  const { report } = task;
  // A wrong --site is one of the findings below.
  const envFile = hasSite(task.site) ? findEnvFile(task, report) : task.envFile;
  const sources = await chooseSources(task.sources, report);
  const machine = await report.step("Check this machine", async () => [
    await check("Container engine", async () => ok((await findEngine(task.engine, report)).name)),
    await check("Litestream", () => litestreamRuns(sources, report)),
    await check("Disk space", diskSpace),
  ]);
  const repository = await report.step("Check the site's repository", async () => [
    await check("mayfly.yaml", () => siteParts(task.site, sources, report)),
    await check("Env file", () => envFileIsUntracked(envFile)),
  ]);
  return [...machine, ...repository, ...(await report.step("Check the buckets", () => checkDeployment(envFile)))];
}

export function doctorLines(checks: readonly Check[]): string[] {
  const count = (result: Check["result"]): number => checks.filter((each) => each.result === result).length;
  return [
    ...checkLines(checks),
    "",
    `${counted(count("problem"), "problem")}, ${counted(count("warning"), "warning")}.`,
  ];
}

async function litestreamRuns(sources: Sources, report: Report): Promise<Verdict> {
  const program = await hostLitestream(sources, report);
  const { failed } = await execa(program, ["version"], { reject: false, stdin: "ignore", timeout: 30_000 });
  if (!failed) return ok(`${testedVersions.litestream}, from the ${sources} source`);
  return problem(
    `${program} does not run.`,
    "delete its folder, or set MAYFLY_CACHE to a place where programs may run.",
  );
}

async function diskSpace(): Promise<Verdict> {
  const { bavail, bsize } = await statfs(tmpdir());
  const free = `${prettyBytes(bavail * bsize)} free in ${tmpdir()}`;
  return bavail * bsize >= enoughSpace ? ok(free) : warning(`Only ${free}.`, "free some, or set TMPDIR.");
}

/** The part of a build that needs no engine. The lock is not saved. */
async function siteParts(dir: string, sources: Sources, report: Report): Promise<Verdict> {
  if (dir === "." && !hasSite(dir)) {
    return skipped("this folder is not a site's repository; --site names one");
  }
  const [site, lock, catalog] = [await loadSite(dir), await Lock.load(dir), await catalogOf(sources, report)];
  await fetchParts({ site, lock, catalog, report }, hostArchitecture());
  if (lock.changes().length === 0) return ok(`all that ${site.name} names is there, and matches mayfly.lock`);
  return warning(
    lock.isNew ? "There is no mayfly.lock." : `mayfly.lock is out of date: ${firstFew(lock.changes())}.`,
    "run mayfly build-image, and commit mayfly.lock.",
  );
}

async function envFileIsUntracked(file: string | undefined): Promise<Verdict> {
  if (file === undefined || !existsSync(file)) return skipped("none was read");
  const args = [
    "-C",
    path.dirname(file),
    "--literal-pathspecs",
    "ls-files",
    "--error-unmatch",
    "--",
    path.basename(file),
  ];
  if ((await execa("git", args, { reject: false, stdin: "ignore" })).failed) return ok(`${file} is not in git`);
  return warning(`${file} is in git.`, "if it holds keys, take it out with git rm --cached, and change them.");
}
