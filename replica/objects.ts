import {
  type _Object,
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
} from "@aws-sdk/client-s3";
import { StoreError, storeError } from "./store-error.ts";
import { aclFor, type Store } from "./store.ts";

// Keys here are relative to the store's prefix, and ETags have no quotes.

export interface SmallObject {
  readonly text: string;
  readonly etag: string;
  /** Seconds since it was written, by the store's own clock. */
  readonly age: number;
}

export interface ListedObject {
  readonly key: string;
  readonly size: number;
  readonly etag: string;
  /** When it was written, in milliseconds by the store's own clock. */
  readonly modified: number;
}

export async function readObject(store: Store, key: string): Promise<SmallObject | undefined> {
  const command = new GetObjectCommand({ Bucket: store.bucket, Key: store.prefix + key });
  let now = Date.now();
  command.middlewareStack.add(
    (next) => async (args) => {
      const result = await next(args);
      now = Date.parse((result.response as { headers: Record<string, string> }).headers.date ?? "") || now;
      return result;
    },
    { step: "deserialize" },
  );
  try {
    const { Body, ETag, LastModified } = await store.client.send(command, promptly(store));
    const age = Math.max(0, (now - (LastModified?.getTime() ?? now)) / 1000);
    return { text: (await Body?.transformToString()) ?? "", etag: unquotedEtag(ETag), age };
  } catch (error) {
    if (error instanceof StoreError && error.reason === "NoSuchKey") return undefined;
    throw storeError(store, error);
  }
}

export async function writeJson(
  store: Store,
  key: string,
  text: string,
  condition: { IfMatch?: string; IfNoneMatch?: "*" } = {},
): Promise<void> {
  // The SDK gives an empty string no length, and prints a warning about that.
  const Body = Buffer.from(text);
  const object = { Bucket: store.bucket, Key: store.prefix + key, Body, ContentType: "application/json" };
  const headers = { CacheControl: "no-store", ACL: aclFor(store, key), ...condition };
  await store.client.send(new PutObjectCommand({ ...object, ...headers }), promptly(store));
}

export async function removeObject(store: Store, key: string): Promise<void> {
  await store.client.send(new DeleteObjectCommand({ Bucket: store.bucket, Key: store.prefix + key }));
}

/** Every object below `folder`, which is empty or ends in `/`. */
export async function* listObjects(store: Store, folder: string): AsyncGenerator<ListedObject> {
  for await (const page of pages(store, folder)) {
    for (const object of page.Contents ?? []) yield listedObject(store, object);
  }
}

export function listedObject(store: Store, { Key = "", Size = 0, ETag, LastModified }: _Object): ListedObject {
  return { key: Key.slice(store.prefix.length), size: Size, etag: unquotedEtag(ETag), modified: Number(LastModified) };
}

/** The names of the folders directly in `folder`. */
export async function listFolders(store: Store, folder: string): Promise<string[]> {
  const names: string[] = [];
  for await (const page of pages(store, folder, "/")) {
    for (const { Prefix = "" } of page.CommonPrefixes ?? []) names.push(Prefix.split("/").at(-2) ?? "");
  }
  return names;
}

export function unquotedEtag(etag = ""): string {
  return etag.replace(/^(W\/)?"|"$/g, "");
}

async function* pages(store: Store, folder: string, Delimiter?: string) {
  let ContinuationToken: string | undefined;
  do {
    const input = { Bucket: store.bucket, Prefix: store.prefix + folder, Delimiter, ContinuationToken };
    const page = await store.client.send(new ListObjectsV2Command(input));
    yield page;
    ContinuationToken = page.IsTruncated ? page.NextContinuationToken : undefined;
  } while (ContinuationToken);
}

/** A limit on a small request as a whole, with its retries and its body. */
function promptly(store: Store): { abortSignal: AbortSignal } {
  return { abortSignal: AbortSignal.timeout(store.timeout) };
}

/** A key in a URL, as S3 signs it: all but the unreserved characters and `/` are escaped. */
export function encodeKey(key: string): string {
  return encodeURIComponent(key)
    .replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll("%2F", "/");
}
