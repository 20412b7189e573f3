import { randomBytes } from "node:crypto";
import { execa } from "execa";
import { afterAll, beforeAll, expect, test } from "vitest";
import { silentReport } from "../../host/report.ts";
import { ensureBucket } from "../../local/buckets.ts";
import { makeBuckets } from "../../operate/buckets.ts";
import type { Check } from "../../operate/checks.ts";
import { writeJson } from "../../replica/objects.ts";
import { storesFromEnv } from "../../replica/stores.ts";
import { failureOf, folderOf } from "../site/support.ts";
import { mayfly } from "../support/cli.ts";
import { startFaultProxy } from "../support/fault-proxy.ts";
import { keyUnder } from "../support/minio-keys.ts";
import { type Minio, startMinio } from "../support/minio.ts";

let minio: Minio;

beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio.stop());

/** Settings for two buckets that do not exist yet, each with a prefix. */
async function newSettings() {
  const id = randomBytes(4).toString("hex");
  const [secret, open] = [`private-${id}`, `public-${id}`];
  const names = { LITESTREAM_BUCKET: `${secret}/one`, UPLOADS_BUCKET: `${open}/one`, UPLOADS_PUBLIC_URL: "" };
  return { secret, open, env: { ...(await minio.stores()).env, ...names } };
}

const failing = (checks: readonly Check[]) =>
  Object.fromEntries(
    checks.filter(({ result }) => /problem|warning/.test(result)).map(({ name, detail }) => [name, detail]),
  );
const faultsOf = async (env: Record<string, string>) => failing((await makeBuckets(env, false, silentReport)).checks);
const statusOf = async (path: string) => (await fetch(`${minio.endpoint}/${path}`)).status;

test("it makes both buckets, opens only the uploads, leaves nothing behind, and can be run again", async () => {
  const { secret, open, env } = await newSettings();
  expect(await makeBuckets(env, true, silentReport)).toMatchObject({ made: [secret, open] });
  expect(await minio.client.bucketExists(secret)).toBe(false);

  const { stdout, exitCode } = await mayfly(["buckets"], { env });
  expect(exitCode).toBe(0);
  expect(String(stdout).match(/^ok /gm)).toHaveLength(4);
  const printed = String(stdout)
    .match(/^\{[^]*?^\]\}/gm)!
    .map((policy) => JSON.parse(policy));
  for (const name of [secret, open]) expect(await minio.client.listObjectsV2(name, "", true).toArray()).toEqual([]);
  for (const key of ["one/uploads/a.jpg", "one/other"]) await minio.client.putObject(open, key, "a");
  expect([await statusOf(`${open}/one/uploads/a.jpg`), await statusOf(`${open}/one/other`)]).toEqual([200, 403]);

  const own = {
    ...env,
    ...(await keyUnder(minio, "LITESTREAM", printed[0])),
    ...(await keyUnder(minio, "UPLOADS", printed[1])),
  };
  expect(await faultsOf(own)).toEqual({});
  const stores = storesFromEnv(own);
  for (const elsewhere of [
    { ...stores.private, prefix: "two/" },
    { ...stores.public, bucket: secret },
  ]) {
    expect(await failureOf(writeJson(elsewhere, "uploads/a", "{}"))).toMatch(/may not PutObject/);
  }
  expect(await failureOf(faultsOf({ ...own, LITESTREAM_BUCKET: "Bad_Name" }))).toMatch(/Bad_Name/);
});

test("a second site in the same buckets does not close the first", async () => {
  const { secret, open, env } = await newSettings();
  await faultsOf(env);
  expect(await faultsOf({ ...env, LITESTREAM_BUCKET: `${secret}/two`, UPLOADS_BUCKET: `${open}/two` })).toEqual({});
  await minio.client.putObject(open, "one/uploads/a.jpg", "a");
  expect(await statusOf(`${open}/one/uploads/a.jpg`)).toBe(200);
});

test("a public database, a wrong public URL and an expiry rule are each found", async () => {
  const { secret, open, env } = await newSettings();
  await ensureBucket(minio.client, secret, "public");
  await minio.client.setBucketLifecycle(secret, {
    Rule: [{ ID: "tidy", Status: "Enabled", Filter: { Prefix: "one/epochs/" }, Expiration: { Days: 30 } }],
  });
  const { exitCode, stdout } = await mayfly(["buckets", "--json"], {
    env: { ...env, UPLOADS_PUBLIC_URL: `${minio.endpoint}/${open}` },
  });
  expect(exitCode).toBe(2);
  expect(failing(JSON.parse(String(stdout)).checks)).toEqual({
    "Database is private": expect.stringContaining("Anyone can read"),
    "Media is public": expect.stringContaining("is not served from"),
    "Expiry rules": expect.stringContaining('"tidy"'),
  });
});

test("a policy that opens only the epochs is found", async () => {
  const { env, replica } = await minio.stores();
  await replica.write("wp/epochs/1/0000/a.ltx", "pages");
  const Resource = [`arn:aws:s3:::${replica.name}/wp/epochs/*`];
  const Statement = [{ Effect: "Allow", Principal: { AWS: ["*"] }, Action: ["s3:GetObject"], Resource }];
  await minio.client.setBucketPolicy(replica.name, JSON.stringify({ Version: "2012-10-17", Statement }));
  expect(await faultsOf(env)).toEqual({ "Database is private": expect.stringContaining("a.ltx") });
});

test("a store that has neither conditional writes nor bucket policies is told of both", async () => {
  const { env } = await newSettings();
  using proxy = await startFaultProxy(minio.port, ({ url, headers }) =>
    headers["if-none-match"] || url.includes("?policy") ? 501 : undefined,
  );
  expect(await faultsOf({ ...env, LITESTREAM_ENDPOINT: proxy.endpoint, UPLOADS_ENDPOINT: proxy.endpoint })).toEqual({
    "Conditional writes": expect.stringContaining("does not honour"),
    "Media is public": expect.stringContaining("HTTP 403"),
  });
});

test("doctor goes on past each problem, and shows no secret", async () => {
  const { env } = await minio.stores();
  const settings = { ...env, UPLOADS_SECRET_ACCESS_KEY: "a-wrong-secret", SITENAME: minio.endpoint };
  const cwd = folderOf({
    "mayfly.yaml": "name: blog\nthemes: [./nowhere]\n",
    ".env": Object.entries(settings)
      .map((pair) => pair.join("="))
      .join("\n"),
  });
  await execa("git", ["init", "--quiet"], { cwd });
  await execa("git", ["add", "--force", ".env"], { cwd });
  const { exitCode, stdout } = await mayfly(["doctor", "--env-file", ".env", "--json"], { cwd });
  expect(exitCode).toBe(2);
  expect(failing(JSON.parse(String(stdout)).checks)).toMatchObject({
    "mayfly.yaml": expect.stringMatching(/line 2: \.\/nowhere does not exist/),
    "Env file": ".env is in git.",
    "Public store": expect.stringContaining("refused UPLOADS_SECRET_ACCESS_KEY"),
  });
  expect(stdout).not.toMatch(new RegExp(`a-wrong-secret|${minio.secretKey}`));
});
