import { createHash } from "node:crypto";
import type { Readable } from "node:stream";
import { GetObjectCommand } from "@aws-sdk/client-s3";
import pMap from "p-map";
import { StoreError } from "../replica/store-error.ts";
import type { Stores } from "../replica/stores.ts";
import { concurrency, named, uploadLocation } from "../replica/uploads.ts";
import { folderMarker, keptFolder } from "../site/writable.ts";
import type { StoredUploads } from "./stored-uploads.ts";

export interface KeptFiles {
  readonly files: number;
  readonly bytes: number;
  /** Those that do not have the checksum that they were stored with, by their paths in the web root. */
  readonly damaged: readonly string[];
}

/** Downloads the kept files from outside the uploads, as each start does. */
export async function checkKeptFiles(stores: Stores, storedUploads: StoredUploads): Promise<KeptFiles> {
  const objects = [...storedUploads.private.values()].filter(
    ({ key }) => key.startsWith(keptFolder) && !key.endsWith(`/${folderMarker}`),
  );
  const damaged = await pMap(objects, async ({ key }) => ((await isWhole(stores, key)) ? [] : [key]), { concurrency });
  return {
    files: objects.length,
    bytes: objects.reduce((sum, { size }) => sum + size, 0),
    damaged: damaged.flat().map((key) => key.slice(keptFolder.length)),
  };
}

async function isWhole(stores: Stores, key: string): Promise<boolean> {
  const object = named(uploadLocation(stores, { side: "private", key }));
  try {
    const { Body, Metadata } = await stores.private.client.send(new GetObjectCommand(object));
    const hash = createHash("md5");
    for await (const chunk of Body as Readable) hash.update(chunk as Buffer);
    return Metadata?.md5 === undefined || Metadata.md5 === hash.digest("hex");
  } catch (error) {
    // The live site may have deleted it since the listing.
    if (error instanceof StoreError && error.reason === "NoSuchKey") return true;
    throw error;
  }
}
