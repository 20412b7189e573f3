import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { decodeText } from "../host/text.ts";
import type { PackageKind } from "./catalog.ts";

/** A field of the comment that opens a theme's style.css or a plugin's main file, found as WordPress finds it. */
export function headerField(file: string, field: string): string | undefined {
  const start = decodeText(readFileSync(file)).slice(0, 8192);
  const value = new RegExp(String.raw`^(?:[ \t]*<\?php)?[ \t/*#@]*${field}:(.*)$`, "mi").exec(start)?.[1];
  return value?.replace(/\s*(\*\/|\?>).*/, "").trim() || undefined;
}

/** The file that makes a folder a theme or a plugin, if it has one. */
export function mainFile(kind: PackageKind, folder: string): string | undefined {
  if (kind === "theme") return [path.join(folder, "style.css")].find(existsSync);
  return readdirSync(folder)
    .filter((name) => name.endsWith(".php") && !name.startsWith("."))
    .sort()
    .map((name) => path.join(folder, name))
    .find((file) => statSync(file, { throwIfNoEntry: false })?.isFile() && headerField(file, "Plugin Name"));
}

export function versionOf(kind: PackageKind, folder: string): string | undefined {
  const file = mainFile(kind, folder);
  return file && headerField(file, "Version");
}
