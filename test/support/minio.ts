import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { Client } from "minio";
import { temporaryFolder } from "../../host/cleanup.ts";
import { goBinary } from "../../host/package-clients.ts";
import { terminalReport } from "../../host/report.ts";
import { ensureBucket } from "../../local/buckets.ts";
import { minio } from "../../host/pins.ts";
import { identityKey, markKey } from "../../replica/site-mark.ts";
import { startDaemon } from "./daemon.ts";
import { freePort } from "./ports.ts";

export type Minio = Awaited<ReturnType<typeof startMinio>>;
export type Stores = Awaited<ReturnType<Minio["stores"]>>;

/** A real MinIO on loopback, or on another address of this machine. Start one for a test file, and give each test `stores()` of its own. */
export async function startMinio(host = "127.0.0.1") {
  const binary = await goBinary(minio.module, terminalReport());
  const data = temporaryFolder();
  const port = await freePort();
  const endpoint = `http://${host}:${port}`;
  const [accessKey, secretKey] = ["test-access-key", randomBytes(16).toString("hex")];
  const client = new Client({ endPoint: host, port, useSSL: false, accessKey, secretKey, region: "us-east-1" });
  const server = await startDaemon([binary, "server", data.path, "--quiet", "--address", `${host}:${port}`], {
    env: { MINIO_ROOT_USER: accessKey, MINIO_ROOT_PASSWORD: secretKey, MINIO_UPDATE: "off", MINIO_BROWSER: "off" },
    ready: async () => (await fetch(`${endpoint}/minio/health/cluster`)).ok && client.listBuckets(),
  });

  async function bucket(name: string, access: "private" | "public") {
    await ensureBucket(client, name, access);
    return {
      name,
      /** Less the two objects that say whose the public store is. */
      keys: async (prefix = ""): Promise<string[]> =>
        (await client.listObjectsV2(name, prefix, true).toArray())
          .map((object) => object.name as string)
          .filter((key) => !key.endsWith(markKey) && !key.endsWith(`/${identityKey}`)),
      read: async (key: string) => buffer(await client.getObject(name, key)),
      write: (key: string, body: string | Buffer) => client.putObject(name, key, body),
    };
  }

  /** Two new buckets, and the settings that lead a container or the CLI to them. The replica is under `wp/`. */
  async function stores() {
    const id = randomBytes(4).toString("hex");
    const [replica, uploads] = [await bucket(`litestream-${id}`, "private"), await bucket(`uploads-${id}`, "public")];
    const env = {
      LITESTREAM_BUCKET: `${replica.name}/wp`,
      LITESTREAM_ENDPOINT: endpoint,
      LITESTREAM_ACCESS_KEY_ID: accessKey,
      LITESTREAM_SECRET_ACCESS_KEY: secretKey,
      UPLOADS_BUCKET: uploads.name,
      UPLOADS_ENDPOINT: endpoint,
      UPLOADS_ACCESS_KEY_ID: accessKey,
      UPLOADS_SECRET_ACCESS_KEY: secretKey,
      UPLOADS_PUBLIC_URL: `${endpoint}/${uploads.name}`,
    };
    return { replica, uploads, env };
  }

  async function stop() {
    await server.stop();
    data[Symbol.dispose]();
  }

  return {
    ...{ endpoint, port, accessKey, secretKey, client, bucket, stores, stop },
    /** Requests hang until `resume`. */
    pause: () => void process.kill(server.pid, "SIGSTOP"),
    resume: () => void process.kill(server.pid, "SIGCONT"),
    [Symbol.asyncDispose]: stop,
  };
}
