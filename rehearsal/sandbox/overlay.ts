import { createHash, randomUUID } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { GetObjectCommand, HeadObjectCommand, ListObjectsV2Command } from "@aws-sdk/client-s3";
import { type ListedObject, listedObject, unquotedEtag } from "../../replica/objects.ts";
import { StoreError } from "../../replica/store-error.ts";
import type { Store } from "../../replica/store.ts";

/** Bytes on this machine's disk. */
export interface Blob {
  readonly file: string;
  readonly size: number;
  readonly etag: string;
}

export interface StoredObject extends ListedObject {
  /** Its type and metadata. */
  readonly headers: Readonly<Record<string, string>>;
  /** `range` is of bytes, with both ends included. */
  read(range?: { start: number; end: number }): Promise<Readable>;
}

export interface Listing {
  objects: ListedObject[];
  folders: string[];
  /** Set if there is another page. */
  token?: string;
}

/** What an overlay shows of a real store: whole folders at its top, and single keys. */
export interface Base {
  store: Store;
  folders: readonly string[];
  keys?: readonly string[];
  hidden?: readonly string[];
}

/** A store whose changes stay on this machine. It sends the real one nothing but GET and HEAD. */
export class Overlay {
  /** Null for a key that has been deleted. */
  readonly #changed = new Map<string, StoredObject | null>();

  constructor(
    private readonly folder: string,
    private readonly base: Base | undefined,
  ) {}

  async find(key: string): Promise<StoredObject | undefined> {
    const stored = this.#showsStored(key) && this.base ? await findStored(this.base.store, key) : undefined;
    // It may have been written meanwhile.
    return this.#changed.has(key) ? (this.#changed.get(key) ?? undefined) : stored;
  }

  async receive(bytes: AsyncIterable<Buffer>): Promise<Blob> {
    const [file, hash] = [path.join(this.folder, randomUUID()), createHash("md5")];
    const output = createWriteStream(file);
    await pipeline(
      Readable.from(bytes).map((piece: Buffer) => (hash.update(piece), piece)),
      output,
    );
    return { file, size: output.bytesWritten, etag: hash.digest("hex") };
  }

  /** Writes nothing, and gives false, unless `allows` accepts what is there. */
  async put(key: string, blob: Blob, headers: StoredObject["headers"], allows?: (old?: StoredObject) => boolean) {
    if (allows) {
      const found = await this.find(key);
      if (!allows(this.#changed.has(key) ? (this.#changed.get(key) ?? undefined) : found)) return false;
    }
    const read: StoredObject["read"] = (range) => Promise.resolve(createReadStream(blob.file, range));
    this.#changed.set(key, { key, size: blob.size, etag: blob.etag, modified: Date.now(), headers, read });
    return true;
  }

  remove(key: string): void {
    this.#changed.set(key, null);
  }

  /** A page of the real store's listing, with the changes that sort into it. */
  async list(prefix: string, delimiter: string, token?: string): Promise<Listing> {
    const { after, next } = (token ? JSON.parse(atob(token)) : {}) as { after?: string; next?: string };
    const stored = await this.#listStored(prefix, delimiter, next);
    const from = decodeURIComponent(after ?? "");
    const last = [from, ...stored.objects.map(({ key }) => key), ...stored.folders].sort(byBytes).at(-1) ?? "";
    const objects = stored.objects.filter(({ key }) => this.#showsStored(key));
    const folders = new Set(stored.folders);
    for (const [key, object] of this.#changed) {
      if (!object || !key.startsWith(prefix)) continue;
      const cut = delimiter ? key.indexOf(delimiter, prefix.length) : -1;
      const name = cut < 0 ? key : key.slice(0, cut + delimiter.length);
      if (byBytes(name, from) <= 0 || (stored.token && byBytes(name, last) > 0)) continue;
      if (cut < 0) objects.push(object);
      else folders.add(name);
    }
    return {
      objects: objects.sort((a, b) => byBytes(a.key, b.key)),
      folders: [...folders].sort(byBytes),
      token: stored.token && btoa(JSON.stringify({ after: encodeURIComponent(last), next: stored.token })),
    };
  }

  #showsStored(key: string): boolean {
    const { folders = [], keys = [], hidden = [] } = this.base ?? {};
    const isShown = keys.includes(key) || folders.some((folder) => key.startsWith(folder));
    return isShown && !hidden.includes(key) && !this.#changed.has(key);
  }

  async #listStored(prefix: string, delimiter: string, token: string | undefined): Promise<Listing> {
    if (!this.base?.folders.some((folder) => prefix.startsWith(folder))) return { objects: [], folders: [] };
    const { store } = this.base;
    const query = { Prefix: store.prefix + prefix, Delimiter: delimiter || undefined, ContinuationToken: token };
    const page = await store.client.send(new ListObjectsV2Command({ Bucket: store.bucket, ...query }));
    return {
      objects: (page.Contents ?? []).map((object) => listedObject(store, object)),
      folders: (page.CommonPrefixes ?? []).map(({ Prefix = "" }) => Prefix.slice(store.prefix.length)),
      token: page.IsTruncated ? page.NextContinuationToken : undefined,
    };
  }
}

async function findStored({ client, bucket, prefix }: Store, key: string): Promise<StoredObject | undefined> {
  const place = { Bucket: bucket, Key: prefix + key };
  try {
    const { ContentLength = 0, ETag, LastModified, ...head } = await client.send(new HeadObjectCommand(place));
    const metadata = Object.entries(head.Metadata ?? {}).map(([name, value]) => [`x-amz-meta-${name}`, value] as const);
    return {
      ...{ key, size: ContentLength, etag: unquotedEtag(ETag), modified: Number(LastModified) },
      headers: { ...Object.fromEntries(metadata), "content-type": head.ContentType ?? "application/octet-stream" },
      async read(range) {
        const Range = range && `bytes=${range.start}-${range.end}`;
        return (await client.send(new GetObjectCommand({ ...place, Range }))).Body as Readable;
      },
    };
  } catch (error) {
    // MinIO answers 400 for a key that it could never hold, such as one with two slashes in a row.
    if (error instanceof StoreError && (error.status === 404 || error.status === 400)) return undefined;
    throw error;
  }
}

/** The order of S3's listings. */
function byBytes(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}
