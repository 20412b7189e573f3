// A site's package.json.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import path from "node:path";
import { parseDocument } from "yaml";
import { z } from "zod";
import { messageOf, UserError } from "../host/errors.ts";
import { writeWhole } from "../host/files.ts";
import { onPath } from "../host/programs.ts";
import { readText } from "../host/text.ts";
import { copyNamedBy, copyOfMayfly } from "./vendor.ts";

const table = z.record(z.string(), z.unknown()).optional();
const schema = z.looseObject({ scripts: table, dependencies: table, devDependencies: table, allowScripts: table });

type Fields = z.output<typeof schema>;

/** Without `--`, Node 20 takes an --env-file argument for its own. */
const mayfly = "node -- node_modules/wp-mayfly/dist/scripts/cli.js";
/** None is called `mayfly`. pnpm prints a script's name on standard output, and a bare command's result must be clean. */
const scripts = { "build-image": `${mayfly} build-image`, migrate: `${mayfly} migrate`, dev: `${mayfly} dev` };

/** The one dependency with an install script, which is only for a platform that its package has no binary for. */
const scripted = "@photostructure/sqlite";

export interface Upgraded {
  /** The dependency as it was, if there was one. */
  from: string | null;
  to: string;
}

/** The text for a new site, whose copy of Mayfly is the file `copy`. */
export function newPackageFile(name: string, copy: string): string {
  return `${JSON.stringify(withMayfly({ name, private: true }, copy), null, 2)}\n`;
}

/** Makes a site depend on a copy of this Mayfly, in place of any other. */
export async function upgradeMayfly(dir: string): Promise<Upgraded> {
  const { file, text, fields } = await readPackageFile(dir);
  const copy = await copyOfMayfly();
  const from = dependencyOf(fields);
  const workspace = await upgradedWorkspace(dir);
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2;
  await writeWhole(path.join(dir, copy.file), copy.tarball);
  await writeWhole(file, `${JSON.stringify(withMayfly(fields, copy.file), null, indent)}\n`);
  if (workspace) await writeWhole(workspace.file, workspace.text);
  const old = copyNamedBy(from);
  if (old && old !== copy.file) await rm(path.join(dir, old), { force: true });
  return { from, to: `file:${copy.file}` };
}

/** Whether the site depends on a copy of Mayfly that is in its repository. */
export async function keepsMayfly(dir: string): Promise<boolean> {
  const read = await readPackageFile(dir).catch(() => undefined);
  return read !== undefined && copyNamedBy(dependencyOf(read.fields)) !== undefined;
}

/** The package manager that a site has used, else pnpm if this machine has it. */
export function clientFor(dir: string): "npm" | "pnpm" {
  if (existsSync(path.join(dir, "package-lock.json"))) return "npm";
  return existsSync(path.join(dir, "pnpm-lock.yaml")) || onPath("pnpm") ? "pnpm" : "npm";
}

function dependencyOf({ dependencies, devDependencies }: Fields): string | null {
  const found = devDependencies?.["wp-mayfly"] ?? dependencies?.["wp-mayfly"];
  return typeof found === "string" ? found : null;
}

/** The site's own scripts, and its word on install scripts, win. */
function withMayfly(fields: Fields, copy: string): Fields {
  const section = fields.dependencies?.["wp-mayfly"] === undefined ? "devDependencies" : "dependencies";
  return {
    ...fields,
    scripts: { ...fields.scripts, ...scripts, ...fields.scripts },
    [section]: { ...fields[section], "wp-mayfly": `file:${copy}` },
    allowScripts: { [scripted]: false, ...fields.allowScripts },
  };
}

/** The site's pnpm-workspace.yaml, if it must change: pnpm 11 refuses to install until each install script is decided. */
async function upgradedWorkspace(dir: string): Promise<{ file: string; text: string } | undefined> {
  const file = path.join(dir, "pnpm-workspace.yaml");
  if (!existsSync(file)) return undefined;
  const document = parseDocument(await readText(file));
  try {
    if (document.hasIn(["allowBuilds", scripted])) return undefined;
    document.setIn(["allowBuilds", scripted], false);
    return { file, text: document.toString() };
  } catch (error) {
    const fault = document.errors[0]?.message.split(":\n")[0] ?? messageOf(error);
    throw new UserError(`${file} cannot be read: ${fault}\nNothing was changed.`, "fix the file, and run this again.");
  }
}

async function readPackageFile(dir: string): Promise<{ file: string; text: string; fields: Fields }> {
  const file = path.join(dir, "package.json");
  const text = await readText(file, "name the site's folder, or start a site there with `mayfly init`.");
  try {
    // The schema's own output would have the keys in another order.
    const fields = JSON.parse(text) as Fields;
    schema.parse(fields);
    return { file, text, fields };
  } catch (error) {
    const fault = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new UserError(`${file} cannot be read: ${fault}\nNothing was changed.`, "fix the file, and run this again.");
  }
}
