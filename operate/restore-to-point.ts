import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { integrityFaults } from "../host/sqlite.ts";
import { firstFew } from "../host/words.ts";
import { epochFolder } from "../replica/litestream.ts";
import {
  earliestTime,
  momentOf,
  pointAt,
  shortfallOf,
  type RestorePoint,
  type Shortfall,
} from "../replica/restore-points.ts";
import { restoreReplica } from "../replica/restore.ts";
import { StoreError } from "../replica/store-error.ts";
import { locationOf, type Store } from "../replica/store.ts";
import { withTimeline, type Timeline } from "../replica/timeline.ts";
import { isoTime, localTime } from "./time.ts";

export interface RestoredPoint {
  readonly timeline: Timeline;
  readonly point: RestorePoint;
  readonly shortfall: Shortfall | undefined;
}

interface Task {
  store: Store;
  litestream: string;
  time: number;
  output: string;
  report: Report;
}

/** Restores the latest point that is not after `time`, and checks it in full. A failure never settles for an older one. */
export async function restoreToPoint(task: Task): Promise<RestoredPoint> {
  const { store, time, report } = task;
  const found = await report.step(`Find the restore point for ${localTime(time)}`, () => find(store, time));
  return report.step(`Restore epoch ${found.point.epoch.epoch}, and check it`, async () => {
    try {
      return await restore(task, found);
    } catch {
      // A live owner may have merged and deleted a file that was about to be read.
      const again = await find(store, time);
      return restore(task, again).catch(async (error: unknown) => {
        throw await withAdvice(error, again);
      });
    }
  });
}

function find(store: Store, time: number): Promise<RestoredPoint> {
  return withTimeline(store, async (timeline) => {
    const point = await pointAt(timeline, time);
    if (point) return { timeline, point, shortfall: await shortfallOf(timeline, point, time) };
    const earliest = await earliestTime(timeline);
    throw earliest === undefined
      ? new UserError(
          `No epoch in ${locationOf(store)} has the files that a restore needs.`,
          "use a backup of the bucket.",
        )
      : new UserError(
          `The site's history does not go back to ${localTime(time)}: it begins at ${localTime(earliest)}.`,
          `--at ${isoTime(earliest)}, or another time from mayfly history.`,
        );
  });
}

async function restore({ store, litestream, report, output }: Task, found: RestoredPoint): Promise<RestoredPoint> {
  const { epoch, txid } = found.point;
  await restoreReplica(
    { store, litestream, report, folder: epochFolder(epoch.epoch) },
    { output, upTo: txid, atLeast: txid },
  );
  const faults = integrityFaults(output);
  if (faults.length === 0) return found;
  throw new UserError(`The database of that time is damaged: ${firstFew(faults)}.`, "choose an earlier time.");
}

async function withAdvice(error: unknown, { timeline, point }: RestoredPoint): Promise<unknown> {
  if (!(error instanceof UserError) || error instanceof StoreError) return error;
  const earlier = [await pointAt(timeline, momentOf(point) - 1), await pointAt(timeline, point.epoch.start - 1)];
  const options = [...new Set(earlier.flatMap((each) => (each ? [`--at ${isoTime(momentOf(each))}`] : [])))];
  if (options.length === 0) return error;
  return new UserError(
    `${error.message} Nothing was changed.`,
    `if the S3 provider is up and the restore fails again, go back further, with ${options.join(" or, to the epoch before, ")}.`,
    { cause: error },
  );
}
