import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import type { z } from "zod";
import { writeWhole } from "../../host/files.ts";

const format = 1;

/** What one migration leaves for the next, in the site's .mayfly folder. Losing it is safe, so a bad file is none. */
export async function readState<T>(siteDir: string, name: string, shape: z.ZodType<T>): Promise<T | undefined> {
  try {
    const state = JSON.parse(await readFile(fileOf(siteDir, name), "utf8")) as { format: number };
    return state.format === format ? shape.parse(state) : undefined;
  } catch {
    return undefined;
  }
}

export async function writeState(siteDir: string, name: string, state: object): Promise<void> {
  const ignore = path.join(siteDir, ".mayfly/.gitignore");
  if (!existsSync(ignore)) await writeWhole(ignore, "*\n");
  await writeWhole(fileOf(siteDir, name), `${JSON.stringify({ format, ...state }, null, 2)}\n`, 0o600);
}

function fileOf(siteDir: string, name: string): string {
  return path.join(siteDir, ".mayfly", `migrate-${name}.json`);
}
