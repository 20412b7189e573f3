import { statSync } from "node:fs";
import path from "node:path";
import type { Site } from "../../site/config.ts";
import type { NamedPart } from "../../site/fetch-part.ts";
import { headerField, mainFile } from "../../site/headers.ts";
import { sourceOf } from "../../site/outdated.ts";
import type { Parts } from "../../site/parts.ts";
import { portablePath } from "../../site/reference.ts";
import type { Culprit } from "../finding.ts";

/** A culprit's line in mayfly.yaml. */
export interface Entry {
  culprit: Culprit;
  key: "plugins" | "mu-plugins" | "themes" | "drop-ins";
  index: number;
  /** As it is written there. */
  from: string;
  part: NamedPart;
}

/** Undefined for code that no line of its own brings. */
export function entryOf(culprit: Culprit, site: Site, parts: Parts): Entry | undefined {
  if (culprit.kind === "wordpress" || culprit.kind === "site") return undefined;
  const key = `${culprit.kind}s` as const;
  const dropIns = site["drop-ins"]
    .map((file) => path.resolve(site.dir, portablePath(file)))
    .map((file) => ({ path: file, name: path.basename(file) }));
  const listed = { plugins: parts.plugins, "mu-plugins": parts.muPlugins, themes: parts.themes, "drop-ins": dropIns }[
    key
  ];
  const index = listed.findIndex(({ name }) => name === culprit.name || name === `${culprit.name}.php`);
  const [item, part] = [site[key][index], listed[index]];
  return item && part ? { culprit, key, index, from: sourceOf(item), part } : undefined;
}

/** The file that has its headers. */
export function headerFileOf({ culprit, part }: Entry): string | undefined {
  return statSync(part.path).isFile() ? part.path : mainFile(culprit.kind === "theme" ? "theme" : "plugin", part.path);
}

/** In its author's words, as the end of a sentence. */
export function whatIsLost(entry: Entry): string {
  const file = headerFileOf(entry);
  const [name, description] = ["Plugin Name", "Description"].map((field) => file && headerField(file, field));
  const said = description?.replace(/<[^>]*>/g, "").slice(0, 200);
  return `${name ?? "what it did"}${said ? `: "${said}"` : "."}`;
}
