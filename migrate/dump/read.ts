import { on, once } from "node:events";
import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { packagePath } from "../../host/package.ts";
import type { Batch } from "./batch.ts";
import type { ReadOptions, DumpSummary } from "./reader.ts";
import { Refusal } from "./refusal.ts";
import { BATCHES_DONE, CHUNKS_SENT, type FromReader, type Setup, type ToReader } from "./threads.ts";
import { UnpackError } from "./unpack.ts";

/** Parses SQL on another core, while `write` deals with each batch on this one. */
export async function readDump(
  sql: AsyncIterable<Buffer>,
  options: ReadOptions,
  write: (batch: Batch) => void,
): Promise<DumpSummary> {
  const { port1: port, port2: input } = new MessageChannel();
  const counters = new Int32Array(new SharedArrayBuffer(8));
  const workerData: Setup = { input, counters, options };
  const worker = new Worker(packagePath("dist/migrate/dump/worker.js"), {
    workerData,
    transferList: [input],
    execArgv: [],
  });
  feed(sql, port, counters).catch((error: unknown) => worker.listenerCount("error") > 0 && worker.emit("error", error));
  try {
    for await (const [message] of on(worker, "message") as AsyncIterable<[FromReader]>) {
      if ("summary" in message) return message.summary;
      if ("refusal" in message) throw new Refusal(message.refusal.message, message.refusal.advice);
      write(message.batch);
      bump(counters, BATCHES_DONE);
    }
    throw new Error("The dump's reader stopped and gave no reason.");
  } finally {
    port.close();
    await worker.terminate();
  }
}

const bytesAhead = 4 * 2 ** 20;

async function feed(sql: AsyncIterable<Buffer>, port: MessagePort, counters: Int32Array): Promise<void> {
  let unread = 0;
  port.on("message", (taken: number) => (unread -= taken));
  const send = (message: ToReader, transfer?: ArrayBuffer[]): void => {
    port.postMessage(message, transfer);
    bump(counters, CHUNKS_SENT);
  };
  try {
    for await (const chunk of sql) {
      // A stream's chunk may share its memory with others, so only a copy can be given away.
      const copy = Buffer.allocUnsafeSlow(chunk.length);
      unread += chunk.copy(copy);
      send(copy, [copy.buffer]);
      while (unread > bytesAhead) await once(port, "message");
    }
    send("end");
  } catch (error) {
    if (!(error instanceof UnpackError)) throw error;
    // Only the reader knows which line this came to.
    send({ damage: error.message });
  }
}

function bump(counters: Int32Array, index: number): void {
  Atomics.add(counters, index, 1);
  Atomics.notify(counters, index);
}
