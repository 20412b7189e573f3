import { text } from "node:stream/consumers";
import { Client } from "minio";
import { codeOf } from "../host/errors.ts";
import { portsOf } from "./ports.ts";
import { accessKey, type Pulled } from "./settings.ts";
import type { State } from "./state.ts";

/** In the bucket rather than in .mayfly, so that a copy of production cannot outlive the note that says what it is. */
const pulledKey = "pulled.json";

export async function makeBuckets(state: State): Promise<void> {
  await ensureBucket(clientOf(state), "litestream", "private");
  await ensureBucket(clientOf(state), "uploads", "public");
}

/** Makes a bucket in a MinIO of our own, unless it is there. A public one can be read by anyone, but not listed. */
export async function ensureBucket(client: Client, name: string, access: "private" | "public"): Promise<void> {
  if (!(await client.bucketExists(name))) await client.makeBucket(name);
  if (access === "private") return;
  const read = {
    Effect: "Allow",
    Principal: { AWS: ["*"] },
    Action: ["s3:GetObject"],
    Resource: [`arn:aws:s3:::${name}/*`],
  };
  await client.setBucketPolicy(name, JSON.stringify({ Version: "2012-10-17", Statement: [read] }));
}

export async function readPulled(state: State): Promise<Pulled | undefined> {
  try {
    return JSON.parse(await text(await clientOf(state).getObject("litestream", pulledKey))) as Pulled;
  } catch (error) {
    if (codeOf(error) === "NoSuchKey") return undefined;
    throw error;
  }
}

export async function notePulled(state: State, pulled: Pulled): Promise<void> {
  await clientOf(state).putObject("litestream", pulledKey, JSON.stringify({ format: 1, ...pulled }));
}

function clientOf({ port, secret }: State): Client {
  const address = { endPoint: "127.0.0.1", port: portsOf(port).store, useSSL: false, region: "us-east-1" };
  return new Client({ ...address, accessKey, secretKey: secret });
}
