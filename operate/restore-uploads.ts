import pMap from "p-map";
import type { Report } from "../host/report.ts";
import { copyObject, placeOf, type Stores } from "../migrate/uploads/transfer.ts";
import { heldAt, trashKey, type Discarded } from "../replica/trash.ts";
import type { Library } from "./database.ts";
import { holds, type Holdings } from "./stores.ts";

type DiscardedUpload = Discarded & { side: "public" | "private" };

export interface UploadsPlan {
  readonly toPutBack: readonly (DiscardedUpload & { overwrites: boolean })[];
  /** Attachments that are neither in the stores nor in the trash. */
  readonly missing: readonly string[];
}

/** What it takes for the uploads of `time` to be there. Newer ones stay, since nothing records when they came. */
export function planUploads(
  all: readonly Discarded[],
  holdings: Holdings,
  time: number,
  library: Library,
): UploadsPlan {
  const discarded = all.filter((entry): entry is DiscardedUpload => entry.side !== "salts");
  const wanted = heldAt(discarded, time) as DiscardedUpload[];
  const covered = new Set(wanted.map(({ path }) => path));
  const isAbsent = (key: string): boolean => !covered.has(key) && !holds(holdings, key);

  // A file can go a moment before the database hears of it. So what the library names comes back whenever it went.
  for (const entry of discarded.toReversed()) {
    const isNamed = library.attachments.has(entry.path) || library.sizes.has(entry.path);
    if (!isNamed || !isAbsent(entry.path) || entry.size === 0) continue;
    wanted.push(entry);
    covered.add(entry.path);
  }
  const toPutBack = wanted.flatMap((entry) => {
    const present = holdings[entry.side].get(entry.path);
    return present?.etag === entry.etag ? [] : [{ ...entry, overwrites: present !== undefined }];
  });
  return {
    toPutBack: toPutBack.sort((a, b) => (a.path < b.path ? -1 : 1)),
    missing: [...library.attachments].filter(isAbsent).sort(),
  };
}

/** What is overwritten goes to the trash first, as of `now`. */
export async function putBackUploads(
  stores: Stores,
  { toPutBack }: UploadsPlan,
  now: number,
  report: Report,
): Promise<void> {
  using progress = report.progress("files", toPutBack.length);
  const putBack = async ({ key, side, path, overwrites }: UploadsPlan["toPutBack"][number]): Promise<void> => {
    const place = placeOf(stores, { side, key: path });
    if (overwrites) await copyObject(place, { store: stores.private, key: trashKey(now, side, path) });
    await copyObject({ store: stores.private, key }, place);
    progress.advance(1);
  };
  await pMap(toPutBack, putBack, { concurrency: 8 });
}
