import { createHash } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import path from "node:path";
import type { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { GetObjectCommand } from "@aws-sdk/client-s3";
import { temporaryFolder } from "../../host/cleanup.ts";
import { digestOf, md5Of } from "../../host/digest.ts";
import { codeOf, UserError } from "../../host/errors.ts";
import { removeObject, unquotedEtag } from "../../replica/objects.ts";
import { storeError } from "../../replica/store-error.ts";
import { locationOf } from "../../replica/store.ts";
import { named, type ObjectLocation, partSize, putInParts, putWhole } from "../../replica/uploads.ts";
import { type Move, urlRewriter } from "../../site/database/address/urls.ts";
import { holdsAddresses, originHeader, originOf, type SourceFile } from "./plan-files.ts";

/** What the target should now hold. */
export interface Sent {
  readonly size: number;
  readonly md5: string;
  /** An ETag that is known to stand for these bytes. */
  readonly etag: string;
}

const readAttempts = 3;

/** Copies one file through this machine, whole or not at all. */
export async function sendFile(file: SourceFile, to: ObjectLocation, moves: readonly Move[]): Promise<Sent> {
  // The file may have been written again since it was listed.
  const metadataOf = (etag: string, size: number) => ({ [originHeader]: originOf({ ...file, etag, size }, moves) });

  if (file.size <= partSize || holdsAddresses(file, moves)) {
    const { result: bytes, etag } = await read(file.from, buffer);
    const body = holdsAddresses(file, moves) ? readdressed(bytes, moves) : bytes;
    const md5 = md5Of(body);
    await putWhole(to, body, md5, metadataOf(etag, bytes.length));
    return { size: body.length, md5, etag: md5 };
  }

  // On disk between the two, so that a slow target does not leave the source's connection idle until it is cut.
  using scratch = temporaryFolder();
  const spool = path.join(scratch.path, "file");
  const source = await read(file.from, (body) => pipeline(body, createWriteStream(spool)));
  const [{ size }, md5] = [await stat(spool), await digestOf(spool, "md5")];
  const etag = await putInParts(to, {
    body: createReadStream(spool),
    size,
    md5,
    metadata: metadataOf(source.etag, size),
  });
  await checkByReading(to, md5);
  return { size, md5, etag };
}

/** For an object whose ETag is no MD5. One that differs is removed, or the next run would trust its metadata. */
export async function checkByReading(place: ObjectLocation, md5: string): Promise<void> {
  const { result } = await read(place, async (body) => {
    const hash = createHash("md5");
    await pipeline(body, hash);
    return hash.digest("hex");
  });
  if (result === md5) return;
  await removeObject(place.store, place.key);
  throw new UserError(
    `${locationOf(place.store, place.key)} differs from what was sent, so the copy was not published.`,
    "run the command again; if it happens again, try another S3 provider.",
  );
}

function readdressed(bytes: Buffer, moves: readonly Move[]): Buffer {
  return Buffer.from(urlRewriter(moves).rewrite(bytes.toString("latin1")), "latin1");
}

/** The SDK repeats a request that fails, but not one whose body is cut off. */
async function read<T>(place: ObjectLocation, take: (body: Readable) => Promise<T>) {
  for (let attempt = 1; ; attempt++) {
    const { Body, ETag } = await place.store.client.send(new GetObjectCommand(named(place)));
    try {
      return { result: await take(Body as Readable), etag: unquotedEtag(ETag) };
    } catch (error) {
      if (!/^(ECONNRESET|ETIMEDOUT|ERR_STREAM_PREMATURE_CLOSE)$/.test(codeOf(error) ?? "")) throw error;
      if (attempt === readAttempts) throw storeError(place.store, error);
    }
  }
}
