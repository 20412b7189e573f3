// Litestream says nothing while it restores. But it writes the pages in order, to a file whose final size is known.
import { statSync } from "node:fs";
import type { Progress } from "../host/report.ts";
import { readHeader } from "./ltx.ts";
import type { ListedObject } from "./objects.ts";
import type { Store } from "./store.ts";

/** The size of a replica's database at the TXID `upTo`, or at its end. Undefined if it cannot be told. */
export async function sizeAt(store: Store, objects: readonly ListedObject[], upTo = "g"): Promise<number | undefined> {
  const lastOf = ({ key }: ListedObject): string => /-([0-9a-f]{16})\.ltx$/.exec(key)?.[1] ?? "";
  const candidates = objects.filter((object) => lastOf(object) !== "" && lastOf(object) <= upTo);
  const newest = candidates.sort((a, b) => (lastOf(a) < lastOf(b) ? -1 : 1)).at(-1);
  // A fault is left for the restore itself to meet.
  return newest && (await readHeader(store, newest).catch(() => undefined))?.databaseBytes;
}

/** Follows the file that is being restored. Disposing of it also ends `progress`. */
export function showGrowth(database: string, progress: Progress): { look(): void } & Disposable {
  let seen = 0;
  function look(): void {
    const sizes = [`${database}.tmp`, database].map((file) => statSync(file, { throwIfNoEntry: false })?.size ?? 0);
    const size = Math.max(seen, ...sizes);
    progress.advance(size - seen);
    seen = size;
  }
  const timer = setInterval(look, 200);
  return {
    look,
    [Symbol.dispose]() {
      clearInterval(timer);
      progress[Symbol.dispose]();
    },
  };
}
