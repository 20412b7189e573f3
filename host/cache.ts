import { existsSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { keyOf } from "./digest.ts";
import { codeOf } from "./errors.ts";
import { createWhole } from "./files.ts";

/** A path in the cache, which is safe to delete: `$MAYFLY_CACHE`, else `mayfly` in the user's cache folder. */
export function cachePath(...parts: string[]): string {
  const { MAYFLY_CACHE, XDG_CACHE_HOME } = process.env;
  return path.resolve(MAYFLY_CACHE || path.join(XDG_CACHE_HOME || path.join(homedir(), ".cache"), "mayfly"), ...parts);
}

/** A name for something that is kept: `label` is for people, and `recipe` is all else that decides what it holds. */
export function nameAfter(label: string, ...recipe: unknown[]): string {
  return `${label}-${keyOf(...recipe).slice(0, 16)}`;
}

/**
 * The path of a cached file or folder. `make` creates it the first time, at the path that it is given. Every version of
 * Mayfly shares the cache, so `name` must change whenever what `make` makes does.
 */
export async function cached(name: string, make: (draft: string) => Promise<unknown>): Promise<string> {
  const target = cachePath(name);
  if (existsSync(target)) return target;
  try {
    await createWhole(target, make);
  } catch (error) {
    const anotherProcessWasFirst = codeOf(error) === "ENOTEMPTY" && existsSync(target);
    if (!anotherProcessWasFirst) throw error;
  }
  return target;
}
