// What is known of popular plugins is in known-plugins.json, which explains its fields.
import { readFileSync } from "node:fs";
import { packagePath } from "../host/package.ts";
import type { SiteSettings } from "./schema.ts";

export interface KnownPlugin {
  readonly redundant?: "cache" | "backup";
  readonly limit?: "writes-code" | "offloads-media" | "needs-real-uploads" | "forgets-firewall";
  readonly writable?: SiteSettings["writable"];
  readonly constants?: SiteSettings["constants"];
  readonly filters?: Record<string, unknown>;
  readonly checksAccess?: boolean;
}

const table = JSON.parse(readFileSync(packagePath("site/known-plugins.json"), "utf8")) as {
  plugins: Record<string, KnownPlugin>;
  themes: Record<string, KnownPlugin>;
};

/** Empty for a plugin that is not in the table. */
export function knownPlugin(slug: string): KnownPlugin {
  const matches = (name: string): boolean => (name.endsWith("*") ? slug.startsWith(name.slice(0, -1)) : slug === name);
  return Object.entries(table.plugins).find(([name]) => matches(name))?.[1] ?? {};
}

export function knownTheme(slug: string): KnownPlugin {
  return Object.entries(table.themes).find(([name]) => name === slug)?.[1] ?? {};
}
