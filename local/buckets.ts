import type { Client } from "minio";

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
