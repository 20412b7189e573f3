import { existsSync, lstatSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { UserError } from "../host/errors.ts";
import { writeWhole } from "../host/files.ts";
import { packagePath } from "../host/package.ts";
import { readText } from "../host/text.ts";
import { nameFor } from "./name.ts";
import { keepsMayfly, newPackageFile } from "./package-file.ts";
import { copyOfMayfly } from "./vendor.ts";

export interface InitResult {
  name: string;
  created: string[];
  /** Those that were there already, and are left as they were. */
  kept: string[];
  /** What the kept files lack. */
  warnings: string[];
}

const updateWorkflow = ".github/workflows/update.yml";

/** Starts a site's repository. It overwrites nothing, so it also completes one that a migration began. */
export async function initSite(dir: string): Promise<InitResult> {
  checkSiteFolder(dir);
  const started: InitResult = { name: nameFor(dir), created: [], kept: [], warnings: [] };
  for (const [file, contents] of Object.entries(await starterFiles(dir, started.name))) {
    if (isThere(dir, file)) {
      started.kept.push(file);
    } else {
      await writeWhole(path.join(dir, file), contents);
      started.created.push(file);
    }
  }
  if (await startGit(dir)) started.created.push(".git");
  return { ...started, warnings: await lacks(dir) };
}

/** Gives a site that has workflows the one for updates, if it is from before that. Returns the files that it made. */
export async function addUpdateWorkflow(dir: string): Promise<string[]> {
  if (!isThere(dir, path.dirname(updateWorkflow)) || isThere(dir, updateWorkflow)) return [];
  await writeWhole(path.join(dir, updateWorkflow), readFileSync(packagePath("site/starter/update.yml")));
  return [updateWorkflow];
}

export function checkSiteFolder(dir: string): void {
  if (!existsSync(dir)) return;
  const advice = "name a folder for the site, as in: mayfly init ../brochure";
  if (!statSync(dir).isDirectory()) throw new UserError(`${dir} is a file, not a folder.`, advice);
  if (realpathSync(dir) === realpathSync(packagePath())) {
    throw new UserError(`${path.resolve(dir)} is Mayfly's own folder, not a site's.`, advice);
  }
}

/** A file comes after those that it names, so that a rerun finishes an interrupted run. */
async function starterFiles(dir: string, name: string): Promise<Record<string, string | Buffer>> {
  const starter = (file: string): string =>
    readFileSync(packagePath("site/starter", file), "utf8").replaceAll("__NAME__", name);
  const settings = isThere(dir, "mayfly.yml") ? "mayfly.yml" : "mayfly.yaml";
  const copy = await copyOfMayfly();
  return {
    ...(!isThere(dir, settings) && {
      [`themes/${name}-child/style.css`]: starter("theme/style.css"),
      [`themes/${name}-child/functions.php`]: starter("theme/functions.php"),
    }),
    [settings]: starter("mayfly.yaml"),
    ...(!isThere(dir, "package.json") && { [copy.file]: copy.tarball }),
    "package.json": newPackageFile(name, copy.file),
    "pnpm-workspace.yaml": starter("pnpm-workspace.yaml"),
    ".env.example": starter("env.example"),
    ".gitignore": starter("gitignore"),
    "README.md": starter("README.md"),
    ".github/workflows/site.yml": starter("workflow.yml"),
    [updateWorkflow]: starter("update.yml"),
  };
}

/** A link counts, even one that leads nowhere. */
function isThere(dir: string, file: string): boolean {
  return lstatSync(path.join(dir, file), { throwIfNoEntry: false }) !== undefined;
}

/** False if the folder is within a Git repository already, or there is no Git. */
async function startGit(dir: string): Promise<boolean> {
  const git = async (...args: string[]) => !(await execa("git", args, { cwd: dir, reject: false })).failed;
  if (isThere(dir, ".git") || (await git("rev-parse", "--git-dir"))) return false;
  return git("init", "--quiet", "--initial-branch=main");
}

async function lacks(dir: string): Promise<string[]> {
  const ignores = await readText(path.join(dir, ".gitignore")).catch(() => "");
  const warnings: string[] = [];
  if (!/^(\/|\*|\*\*\/)?\.env\*? *$/m.test(ignores)) {
    warnings.push(".gitignore does not list .env, which will hold the site's keys. Add it, and node_modules/.");
  }
  if (!(await keepsMayfly(dir))) {
    warnings.push(
      "package.json names no copy of Mayfly in vendor/, which the workflow needs. " +
        "To add one, and the scripts, run this again with --upgrade.",
    );
  }
  return warnings;
}
