import { readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

// This file is host/package.ts under the tests, and dist/host/package.js once compiled.
const root = fileURLToPath(new URL(import.meta.url.endsWith(".ts") ? ".." : "../..", import.meta.url));

/** A file that ships with Mayfly, by its path from the package's root. */
export function packagePath(...parts: string[]): string {
  return path.join(root, ...parts);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}
