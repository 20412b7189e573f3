import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { explain } from "../../host/errors.ts";
import { probeConditions } from "../../replica/conditional.ts";
import { listObjects } from "../../replica/objects.ts";
import { readRecord } from "../../replica/record-store.ts";
import { storeFromEnv } from "../../replica/store.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";
import { freePort } from "../support/ports.ts";
import { type Fault, type Request, startFaultProxy } from "../support/fault-proxy.ts";

let minio: Minio;
let stores: Stores;
beforeAll(async () => {
  minio = await startMinio();
  stores = await minio.stores();
});
afterAll(() => minio.stop());
afterEach(() => vi.unstubAllEnvs());

const store = (env: Record<string, string> = {}, timeout?: number) =>
  storeFromEnv({ ...stores.env, ...env }, "LITESTREAM", { timeout });

async function failure(work: () => unknown): Promise<string> {
  try {
    await work();
  } catch (error) {
    return Object.values(explain(error)).join(" Try: ");
  }
  return "It did not fail.";
}

describe("a store's settings", () => {
  test("give a bucket, a prefix, an https endpoint and a region", () => {
    const env = { LITESTREAM_BUCKET: " sites//a/b/ ", LITESTREAM_ENDPOINT: "s3.example.org/" };
    expect(store(env)).toMatchObject({
      bucket: "sites",
      prefix: "a/b/",
      endpoint: "https://s3.example.org",
      region: "us-east-1",
    });
  });

  test.each([
    [{ LITESTREAM_BUCKET: "" }, /LITESTREAM_BUCKET is not set.*--env-file/],
    [{ LITESTREAM_BUCKET: "s3://sites/a" }, /no s3:\/\/ in front/],
    [{ LITESTREAM_BUCKET: "sites/../a" }, /is not a bucket's name/],
    [{ LITESTREAM_ENDPOINT: "https://key:hunter2@s3.example.org" }, /^(?!.*hunter2)LITESTREAM_ENDPOINT is not/],
    [{ LITESTREAM_REGION: "EU (Frankfurt)" }, /is not a region/],
    [{ LITESTREAM_SECRET_ACCESS_KEY: "" }, /LITESTREAM_SECRET_ACCESS_KEY is not set/],
    [{ LITESTREAM_ACCESS_KEY_ID: "", LITESTREAM_SECRET_ACCESS_KEY: "" }, /ACCESS_KEY_ID is not set.*USE_ROLE/],
  ])("%j are refused by name", async (env, message) => {
    expect(await failure(() => store(env))).toMatch(message);
  });

  test("are not overridden by AWS_* variables", async () => {
    const nowhere = `http://127.0.0.1:${await freePort()}`;
    for (const name of ["ACCESS_KEY_ID", "SECRET_ACCESS_KEY", "SESSION_TOKEN", "REGION"])
      vi.stubEnv(`AWS_${name}`, "x");
    for (const name of ["AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_S3"]) vi.stubEnv(name, nowhere);
    vi.stubEnv("AWS_USE_FIPS_ENDPOINT", "true");
    vi.stubEnv("AWS_USE_DUALSTACK_ENDPOINT", "true");
    expect(await probeConditions(store())).toBe("quoted");
  });

  test("take the platform's keys on request", async () => {
    vi.stubEnv("AWS_PROFILE", undefined);
    vi.stubEnv("AWS_SESSION_TOKEN", undefined);
    vi.stubEnv("AWS_ACCESS_KEY_ID", minio.accessKey);
    vi.stubEnv("AWS_SECRET_ACCESS_KEY", minio.secretKey);
    const env = { LITESTREAM_ACCESS_KEY_ID: "", LITESTREAM_SECRET_ACCESS_KEY: "", LITESTREAM_USE_ROLE: "true" };
    expect(await probeConditions(store(env))).toBe("quoted");
  });
});

describe("a failed request names the setting to check", () => {
  test.each([
    [{ LITESTREAM_BUCKET: "no-such-bucket" }, /no bucket "no-such-bucket".*check LITESTREAM_BUCKET/],
    [{ LITESTREAM_ACCESS_KEY_ID: "stranger" }, /does not know LITESTREAM_ACCESS_KEY_ID/],
    [{ LITESTREAM_SECRET_ACCESS_KEY: "wrong-secret" }, /^(?!.*wrong-secret).*refused LITESTREAM_SECRET_ACCESS_KEY/],
  ])("for %j", async (env, message) => {
    expect(await failure(() => readRecord(store(env)))).toMatch(message);
  });

  test("when nothing listens", async () => {
    const env = { LITESTREAM_ENDPOINT: `http://127.0.0.1:${await freePort()}` };
    expect(await failure(() => readRecord(store(env)))).toMatch(/does not respond.*ECONNREFUSED.*LITESTREAM_ENDPOINT/);
  });

  test("when a plain HTTP store is named without its scheme", async () => {
    const env = { LITESTREAM_ENDPOINT: `127.0.0.1:${minio.port}` };
    expect(await failure(() => readRecord(store(env)))).toMatch(/does not speak HTTPS.*http:\/\//);
  });

  test("when the endpoint is a web page, which must not pass for an empty bucket", async () => {
    using proxy = await startFaultProxy(minio.port, () => 404);
    const env = { LITESTREAM_ENDPOINT: proxy.endpoint };
    expect(await failure(() => readRecord(store(env)))).toMatch(/unexpected response.*LITESTREAM_ENDPOINT/);
  });

  test("when the store hangs", async () => {
    using proxy = await startFaultProxy(minio.port, () => "hang");
    const silent = store({ LITESTREAM_ENDPOINT: proxy.endpoint }, 200);
    expect(await failure(() => readRecord(silent))).toMatch(/does not respond \(it timed out\)/);
    expect(await failure(() => listObjects(silent, "").next())).toMatch(/does not respond \(it timed out\)/);
  });
});

describe("the probe", () => {
  async function probeThrough(fault: (request: Request) => Fault, env = {}) {
    using proxy = await startFaultProxy(minio.port, fault);
    return await probeConditions(store({ LITESTREAM_ENDPOINT: proxy.endpoint, ...env }));
  }

  test("passes MinIO, and leaves nothing behind", async () => {
    expect(await probeConditions(store())).toBe("quoted");
    expect(await stores.replica.keys()).toEqual([]);
  });

  test("finds that a store wants its ETags unquoted", async () => {
    expect(await probeThrough(({ headers }) => (headers["if-match"]?.includes('"') ? 412 : undefined))).toBe(
      "unquoted",
    );
  });

  test("waits out more 429s than the SDK would", async () => {
    let refusals = 0;
    expect(await probeThrough(({ method }) => (method === "PUT" && ++refusals <= 4 ? 429 : undefined))).toBe("quoted");
  });

  test("is not misled when the first reply to each write is lost", async () => {
    const seen = new Set<string>();
    const loseFirst = ({ method, body }: Request): Fault =>
      method === "PUT" && !seen.has(String(body)) && seen.add(String(body)) ? "lose" : undefined;
    expect(await probeThrough(loseFirst)).toBe("quoted");
  });

  test("refuses a store that answers 501, unless it is accepted as unsafe", async () => {
    const notImplemented = ({ headers }: Request) => (headers["if-none-match"] ? 501 : undefined);
    expect(await failure(() => probeThrough(notImplemented))).toMatch(/conditional writes.*MAYFLY_UNSAFE_STORE/);
    expect(await probeThrough(notImplemented, { MAYFLY_UNSAFE_STORE: "true" })).toBe("none");
  });

  test.each(["if-match", "if-none-match"])("refuses a store that ignores %s", async (header) => {
    const { name } = await minio.bucket(`ignores-${header}`, "private");
    const Statement = [{ Effect: "Allow", Principal: "*", Action: "s3:PutObject", Resource: `arn:aws:s3:::${name}/*` }];
    await minio.client.setBucketPolicy(name, JSON.stringify({ Version: "2012-10-17", Statement }));
    const ignore = ({ headers }: Request): Fault => {
      if (headers[header]) for (const each of [header, "authorization"]) delete headers[each];
    };
    expect(await failure(() => probeThrough(ignore, { LITESTREAM_BUCKET: name }))).toMatch(/does not honour/);
  });
});
