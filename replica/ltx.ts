// What the names and headers of an epoch's files say, without restoring it.
import { GetObjectCommand } from "@aws-sdk/client-s3";
import { listObjects } from "./objects.ts";
import { storeError } from "./store-error.ts";
import type { Store } from "./store.ts";

/** One of Litestream's files. It holds the pages that the transactions from `first` to `last` changed. */
export interface LtxFile {
  readonly key: string;
  readonly size: number;
  readonly level: number;
  readonly first: number;
  readonly last: number;
}

export interface LtxHeader {
  /**
   * When Litestream read the file's last transaction, in milliseconds; a merged file keeps that of its newest part. A
   * snapshot has the time at which it was made. So nothing in a file happened later than this.
   */
  readonly time: number;
  readonly databaseBytes: number;
}

const ltxKey = /^epochs\/(\d{1,15})\/000(\d)\/([0-9a-f]{16})-([0-9a-f]{16})\.ltx$/;
const headerBytes = 40;

/** The files below `folder`, by epoch. */
export async function listLtxFiles(store: Store, folder = "epochs/"): Promise<Map<number, LtxFile[]>> {
  const epochs = new Map<number, LtxFile[]>();
  for await (const { key, size } of listObjects(store, folder)) {
    const [, epoch, level, first = "", last = ""] = ltxKey.exec(key) ?? [];
    if (epoch === undefined) continue;
    const files = epochs.get(Number(epoch)) ?? [];
    files.push({ key, size, level: Number(level), first: parseInt(first, 16), last: parseInt(last, 16) });
    epochs.set(Number(epoch), files);
  }
  return epochs;
}

/** For each transaction that the files can be restored to, oldest first, a file that ends with it and tells its time. */
export function restorable(files: readonly LtxFile[]): LtxFile[] {
  // Level 0 is soon deleted, and a snapshot's time is not its last transaction's.
  const rank = ({ level }: LtxFile): number => (level === 0 ? 8.5 : level);
  const ends: LtxFile[] = [];
  for (const file of files.toSorted((a, b) => a.last - b.last || rank(a) - rank(b))) {
    const reached = ends.at(-1)?.last ?? 0;
    if (file.last > reached && file.first <= reached + 1) ends.push(file);
  }
  return ends;
}

/** Undefined when the file is not one of Litestream's after all. */
export async function readHeader(
  store: Store,
  { key, size }: Pick<LtxFile, "key" | "size">,
): Promise<LtxHeader | undefined> {
  if (size < headerBytes) return undefined;
  const command = new GetObjectCommand({
    Bucket: store.bucket,
    Key: store.prefix + key,
    Range: `bytes=0-${headerBytes - 1}`,
  });
  try {
    const { Body } = await store.client.send(command, { abortSignal: AbortSignal.timeout(store.timeout) });
    const bytes = Buffer.from((await Body?.transformToByteArray()) ?? []);
    if (bytes.length < headerBytes || bytes.toString("latin1", 0, 4) !== "LTX1") return undefined;
    const time = new Date(Number(bytes.readBigInt64BE(32))).getTime();
    return time > 0 ? { time, databaseBytes: bytes.readUInt32BE(8) * bytes.readUInt32BE(12) } : undefined;
  } catch (error) {
    throw storeError(store, error);
  }
}

export function txidOf(transaction: number): string {
  return transaction.toString(16).padStart(16, "0");
}
