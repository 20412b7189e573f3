import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { create } from "tar";
import { createWhole, writeWhole } from "../host/files.ts";
import { packagePath, packageVersion } from "../host/package.ts";
import { nameFor } from "./name.ts";

export interface Started {
  name: string;
  created: string[];
  /** Those that were there already, and are left as they were. */
  kept: string[];
}

/** Starts a site's repository. It overwrites nothing, so it also completes one that a migration began. */
export async function initSite(dir: string): Promise<Started> {
  const name = nameFor(dir);
  const tarball = `vendor/wp-mayfly-${packageVersion()}.tgz`;
  const starter = (file: string) => (target: string) =>
    writeWhole(target, readFileSync(packagePath("site/starter", file), "utf8").replaceAll("__NAME__", name));
  const isThere = (file: string): boolean => existsSync(path.join(dir, file));

  // A file comes after those that it names, so that a rerun finishes an interrupted run.
  const makers: Record<string, (target: string) => Promise<void>> = {
    ...(!isThere("mayfly.yaml") && {
      [`themes/${name}-child/style.css`]: starter("theme/style.css"),
      [`themes/${name}-child/functions.php`]: starter("theme/functions.php"),
    }),
    "mayfly.yaml": starter("mayfly.yaml"),
    ...(!isThere("package.json") && { [tarball]: packMayfly }),
    "package.json": (target) => writeWhole(target, manifest(name, tarball)),
    ".env.example": starter("env.example"),
    ".gitignore": starter("gitignore"),
    "README.md": starter("README.md"),
    ".github/workflows/site.yml": starter("workflow.yml"),
  };
  const started: Started = { name, created: [], kept: [] };
  for (const [file, make] of Object.entries(makers)) {
    if (isThere(file)) {
      started.kept.push(file);
    } else {
      await make(path.join(dir, file));
      started.created.push(file);
    }
  }
  return started;
}

function manifest(name: string, tarball: string): string {
  // Without `--`, Node 20 takes an --env-file argument for its own.
  const mayfly = "node -- node_modules/wp-mayfly/dist/scripts/cli.js";
  const short = ["build-image", "migrate", "dev"].map((command) => [command, `${mayfly} ${command}`] as const);
  const fields = {
    name,
    private: true,
    scripts: { mayfly, ...Object.fromEntries(short) },
    devDependencies: { "wp-mayfly": `file:${tarball}` },
    pnpm: { onlyBuiltDependencies: ["better-sqlite3"] },
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}

/** The package is not published, so each site keeps the Mayfly that it was made with. */
async function packMayfly(target: string): Promise<void> {
  const { files } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { files: string[] };
  await createWhole(target, (file) =>
    create({ file, cwd: packagePath(), prefix: "package", gzip: true, portable: true }, [
      "package.json",
      "LICENSE",
      ...files,
    ]),
  );
}
