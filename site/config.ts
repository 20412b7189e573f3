import { existsSync } from "node:fs";
import path from "node:path";
import { readText } from "../host/text.ts";
import { siteFormat, siteSchema, type SiteSettings } from "./schema.ts";
import { parseYamlFile } from "./yaml-file.ts";

/** A site's repository. The settings have the names that they have in mayfly.yaml. */
export interface Site extends SiteSettings {
  /** Absolute. */
  dir: string;
  /** Where a setting is written, for an error: `place("plugins", 2)` is such as `mayfly.yaml, line 9`. */
  place: (...path: PropertyKey[]) => string;
}

/** A mayfly.yml counts, so that loading it can say what it must be called. */
export function hasSite(dir: string): boolean {
  return ["mayfly.yaml", "mayfly.yml"].some((name) => existsSync(path.join(dir, name)));
}

export async function loadSite(dir: string): Promise<Site> {
  const advice = existsSync(path.join(dir, "mayfly.yml"))
    ? "rename mayfly.yml to mayfly.yaml."
    : "run this in a site's repository, name one with --site, or start one with `mayfly init`.";
  return parseSite(await readText(path.join(dir, "mayfly.yaml"), advice), dir);
}

/** Checks the text of a mayfly.yaml, but not that the files it names exist. */
export function parseSite(text: string, dir: string): Site {
  const { value, place } = parseYamlFile(text, path.join(dir, "mayfly.yaml"), {
    schema: siteSchema,
    format: siteFormat,
    numbersUnder: ["format", "constants"],
    advice: "fix that. For each key, see docs/mayfly-yaml.md.",
  });
  return { ...value, dir: path.resolve(dir), place };
}
