import pMap from "p-map";
import { interruption } from "../../host/cleanup.ts";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { counted, firstFew } from "../../host/words.ts";
import { removeObject } from "../../replica/objects.ts";
import { unless } from "../../replica/store-error.ts";
import type { Stores } from "../../replica/stores.ts";
import { trashKey } from "../../replica/trash.ts";
import { concurrency, copyObject, partSize, uploadLocation } from "../../replica/uploads.ts";
import { listStoredUploads } from "../stored-uploads.ts";
import { type FilesPlan, planFiles, type SourceFile, type Upload } from "./plan-files.ts";
import { checkByReading, sendFile, type Sent } from "./send-file.ts";
import type { Snapshot } from "./snapshot.ts";

interface Task {
  readonly source: Stores;
  readonly target: Stores;
  readonly snapshot: Snapshot;
  /** The date in the target's trash of all that this run replaces. It is before the run's epoch. */
  readonly time: number;
  readonly report: Report;
}

/** Each large file has several parts in memory. */
const largeAtOnce = 2;

const mostRounds = 5;

/** Sends what the target lacks, and checks it there. It gives what was done, and what is left to remove. */
export async function sendFiles(task: Task): Promise<FilesPlan> {
  const sent = new Map<SourceFile, Sent>();
  const done = { add: [] as SourceFile[], replace: [] as SourceFile[] };
  for (let round = 1; ; round++) {
    const plan = await planFiles(task.source, task.target, task.snapshot);
    const vanished = await sendRound(task, plan, sent);
    done.add.push(...plan.add.filter((file) => sent.has(file)));
    done.replace.push(...plan.replace.filter((file) => sent.has(file)));
    // A file that went meanwhile is now private, or in the trash, or of no use to the snapshot.
    if (vanished.length === 0) {
      await checkTarget(task.target, plan.keep, sent);
      const sentKeys = new Set([...sent.keys()].map(nameOf));
      return { ...plan, ...done, keep: plan.keep.filter((file) => !sentKeys.has(nameOf(file))) };
    }
    if (round === mostRounds) {
      throw new UserError(
        `The source's files keep disappearing before they can be read: ${firstFew(vanished)}. The copy was not published.`,
        "run the command again when the site is quieter. What was sent is not sent again.",
      );
    }
  }
}

export async function removeFiles(task: Task, uploads: readonly Upload[]): Promise<void> {
  async function remove(upload: Upload): Promise<void> {
    await putInTrash(task, upload);
    const { store, key } = uploadLocation(task.target, upload);
    await removeObject(store, key);
  }
  await inTurn(uploads, remove, concurrency);
}

/** Gives the paths that the source no longer had. */
async function sendRound(task: Task, plan: FilesPlan, sent: Map<SourceFile, Sent>): Promise<string[]> {
  const vanished: string[] = [];
  using progress = task.report.progress("bytes", bytesOf([...plan.add, ...plan.replace]));
  async function send(file: SourceFile): Promise<void> {
    const result = await unless(["NoSuchKey"], sendFile(file, uploadLocation(task.target, file), task.snapshot.moves));
    if (result) sent.set(file, result);
    else vanished.push(file.key);
    progress.advance(file.size);
  }
  async function replace(file: SourceFile): Promise<void> {
    await putInTrash(task, file);
    await send(file);
  }
  // New files first: they change nothing for the database that the target has until the end.
  await bySize(plan.add, send);
  await bySize(plan.replace, replace);
  return vanished;
}

/** Lists the target afresh. A store has checked the MD5 of a small file already, but may have lost it since. */
async function checkTarget(target: Stores, kept: readonly SourceFile[], sent: Map<SourceFile, Sent>): Promise<void> {
  const present = await listStoredUploads(target);
  const absent = [...kept, ...sent.keys()].filter(({ side, key }) => !present[side].has(key)).map(({ key }) => key);
  if (absent.length > 0) {
    throw new UserError(
      `The target lacks ${counted(absent.length, "file")} that it was sent: ${firstFew(absent.sort())}. ` +
        "The copy was not published.",
      "see that nothing else deletes from the target's buckets, and run the command again.",
    );
  }
  const latest = new Map([...sent].map((pair) => [nameOf(pair[0]), pair]));
  async function check([file, { size, md5, etag }]: [SourceFile, Sent]): Promise<void> {
    const found = present[file.side].get(file.key);
    if (found?.size !== size || found.etag !== etag) await checkByReading(uploadLocation(target, file), md5);
  }
  await inTurn([...latest.values()], check, concurrency);
}

async function putInTrash({ target, time }: Task, upload: Upload): Promise<void> {
  const to = { store: target.private, key: trashKey(time, upload.side, upload.key) };
  await copyObject(uploadLocation(target, upload), to);
}

async function bySize(files: readonly SourceFile[], work: (file: SourceFile) => Promise<void>): Promise<void> {
  await inTurn(
    files.filter(({ size }) => size <= partSize),
    work,
    concurrency,
  );
  await inTurn(
    files.filter(({ size }) => size > partSize),
    work,
    largeAtOnce,
  );
}

/** After a failure it starts no more, and waits for those under way: nothing may be written once the claim is gone. */
async function inTurn<T>(items: readonly T[], work: (item: T) => Promise<void>, atOnce: number): Promise<void> {
  const failures: unknown[] = [];
  async function attempt(item: T): Promise<void> {
    if (failures.length > 0 || interruption.aborted) return;
    await work(item).catch((error: unknown) => failures.push(error));
  }
  await pMap(items, attempt, { concurrency: atOnce });
  interruption.throwIfAborted();
  if (failures.length > 0) throw failures[0];
}

export function bytesOf(files: readonly SourceFile[]): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

function nameOf({ side, key }: Upload): string {
  return `${side}/${key}`;
}
