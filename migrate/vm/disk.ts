import type { Disk, Entry } from "../code/old-files.ts";
import type { Upload, UploadContents } from "../source.ts";
import type { Connection, Frame } from "./connection.ts";

/** How many files one request asks for. A request is one round trip, and is held in memory at both ends. */
const batchSize = 2000;

/** The old machine's files. */
export function remoteDisk(connection: Connection): Disk {
  return {
    entries: (folder) => connection.call<Entry[]>("entries", [folder]),
    tree: (folder) => ({ list: () => list(connection, folder), read: (paths) => read(connection, folder, paths) }),
  };
}

async function* list(connection: Connection, folder: string): AsyncGenerator<Upload> {
  for await (const { kind, bytes } of connection.frames("list", [folder])) {
    if (kind !== "d") continue;
    for (const line of bytes.toString("latin1").split("\n").slice(0, -1)) {
      yield { md5: line.slice(0, 32), ...parseHeader(line.slice(33)) };
    }
  }
}

async function* read(connection: Connection, folder: string, paths: Iterable<Buffer>): AsyncGenerator<UploadContents> {
  for (const batch of batches(paths)) {
    const frames = connection.frames("read", [folder, batch]);
    for await (const { kind, bytes } of frames) {
      if (kind !== "f") continue;
      const header = parseHeader(bytes.toString("latin1"));
      yield { ...header, body: body(frames, header.size) };
    }
  }
}

async function* body(frames: AsyncIterator<Frame, void>, size: number): AsyncGenerator<Buffer> {
  for (let left = size; left > 0;) {
    const { value: frame } = await frames.next();
    if (frame?.kind !== "d") throw new Error("The old machine sent less of a file than it announced.");
    left -= frame.bytes.length;
    yield frame.bytes;
  }
}

function parseHeader(line: string): Omit<Upload, "md5"> {
  const [size, mtime, name = ""] = line.split(" ");
  const path = Buffer.from(name, "base64");
  // Paths become files and keys here, and the old machine may have been broken into.
  if (/(^|\/)\.{0,2}(\/|$)|\0/.test(path.toString("latin1"))) {
    throw new Error(`The old machine named a file outside the folder that was asked for: ${path.toString()}`);
  }
  return { path, size: Number(size), mtime: Number(mtime) };
}

function* batches(paths: Iterable<Buffer>): Generator<string[]> {
  let batch: string[] = [];
  for (const path of paths) {
    if (batch.push(path.toString("base64")) < batchSize) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
