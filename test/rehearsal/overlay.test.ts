// The stores of a rehearsal, through AWS's own client, in front of MinIO.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { GetObjectCommand } from "@aws-sdk/client-s3";
import { Upload } from "@aws-sdk/lib-storage";
import pMap from "p-map";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Overlay } from "../../rehearsal/sandbox/overlay.ts";
import { s3Server } from "../../rehearsal/sandbox/s3-server.ts";
import { listFolders, listObjects, readObject, removeObject, writeJson } from "../../replica/objects.ts";
import { storeFromEnv } from "../../replica/store.ts";
import { folderOf } from "../site/support.ts";
import { type Minio, startMinio } from "../support/minio.ts";

let minio: Minio;
beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio.stop());

async function overlaid(keys: string[]) {
  const { replica, env } = await minio.stores();
  await pMap(keys, (key) => replica.write(`wp/${key}`, `stored ${key}`), { concurrency: 16 });
  const overlay = new Overlay(folderOf(), { store: storeFromEnv(env, "LITESTREAM"), folders: ["files/"] });
  const server = s3Server({ private: overlay }, (error) => expect.unreachable(error.message));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const store = storeFromEnv({ ...env, LITESTREAM_ENDPOINT: endpoint, LITESTREAM_BUCKET: "private" }, "LITESTREAM");
  return { store, replica };
}

test("it shows only its folders of the real store, and keeps each change to itself", async () => {
  const { store, replica } = await overlaid(["site.json", "files/a", "files/b é+%.txt", "files/c"]);
  await writeJson(store, "files/a", "changed");
  await removeObject(store, "files/c");
  await writeJson(store, "files/new/d", "new", { IfNoneMatch: "*" });
  await expect(writeJson(store, "files/b é+%.txt", "", { IfNoneMatch: "*" })).rejects.toMatchObject({ status: 412 });

  const keys = ["site.json", "files/a", "files/b é+%.txt", "files/c", "files/new/d"];
  const texts = await Promise.all(keys.map(async (key) => (await readObject(store, key))?.text));
  expect(texts).toEqual([undefined, "changed", "stored files/b é+%.txt", undefined, "new"]);
  expect(await listFolders(store, "files/")).toEqual(["new"]);
  expect(await replica.keys()).toHaveLength(4);
  expect(String(await replica.read("wp/files/a"))).toBe("stored files/a");
});

test("a listing of several pages has each key once, in order", async () => {
  const stored = Array.from({ length: 1005 }, (_, index) => `files/${1000 + index}`);
  const { store } = await overlaid(stored);
  const added = ["files/0", "files/1500x", "files/1999x", "files/9"];
  for (const key of [...added, "files/1999", "files/2001"]) await writeJson(store, key, "");
  await removeObject(store, "files/2000");
  const listed: string[] = [];
  for await (const { key } of listObjects(store, "files/")) listed.push(key);
  expect(listed).toEqual([...stored.filter((key) => key !== "files/2000"), ...added].sort());
});

test("an object that is sent in parts is whole, and any range of it can be read", async () => {
  const { store } = await overlaid([]);
  const [place, bytes] = [{ Bucket: "private", Key: "big" }, randomBytes(11 << 20)];
  await new Upload({ client: store.client, params: { ...place, Body: bytes } }).done();
  const { Body } = await store.client.send(new GetObjectCommand({ ...place, Range: "bytes=100-" }));
  expect(bytes.subarray(100).equals(await Body!.transformToByteArray())).toBe(true);
});
