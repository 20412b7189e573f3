import { createCipheriv, pbkdf2Sync, randomBytes } from "node:crypto";
import type { Minio } from "./minio.ts";

/** Settings for one store, with a new key that may do only what `policy` allows. */
export async function keyUnder(minio: Minio, store: "LITESTREAM" | "UPLOADS", policy: unknown) {
  const [accessKey, secretKey] = [randomBytes(8).toString("hex"), randomBytes(16).toString("hex")];
  const body = sealed(JSON.stringify({ accessKey, secretKey, policy }), minio.secretKey);
  // The admin API is signed as S3 is, and lies where a bucket named minio would.
  const request = { method: "PUT", bucketName: "minio", objectName: "admin/v3/add-service-account" };
  (await minio.client.makeRequestAsync(request, body, [200], "us-east-1")).resume();
  return { [`${store}_ACCESS_KEY_ID`]: accessKey, [`${store}_SECRET_ACCESS_KEY`]: secretKey };
}

/** The envelope that the admin API wants around secrets (madmin's PBKDF2 and AES-GCM kind), for up to 16 kB. */
function sealed(text: string, password: string): Buffer {
  const [salt, nonce] = [randomBytes(32), randomBytes(8)];
  const key = pbkdf2Sync(password, salt, 8192, 32, "sha256");
  function seal(sequence: number, plain: string, associated: Buffer): Buffer {
    const cipher = createCipheriv("aes-256-gcm", key, Buffer.concat([nonce, Buffer.of(sequence, 0, 0, 0)]));
    cipher.setAAD(associated);
    return Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
  }
  const lastFragment = Buffer.concat([Buffer.of(0x80), seal(0, "", Buffer.alloc(0))]);
  return Buffer.concat([salt, Buffer.of(2), nonce, seal(1, text, lastFragment)]);
}
