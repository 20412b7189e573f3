import dns from "node:dns";
import path from "node:path";
import { execa } from "execa";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { md5Of } from "../../host/digest.ts";
import { messageOf } from "../../host/errors.ts";
import { packagePath } from "../../host/package.ts";
import { writeJson } from "../../replica/objects.ts";
import { providers } from "../../replica/providers.ts";
import { publishDatabase } from "../../replica/publish.ts";
import { defaultPublicUrl, storeUrl } from "../../replica/store-url.ts";
import { addressFromEnv, storeFromEnv } from "../../replica/store.ts";
import { putWhole } from "../../replica/uploads.ts";
import { codeIn, readPage, rowsUnder, textOf } from "../docs/pages.ts";
import { litestream, openSite } from "../operate/support.ts";
import { failureOf, folderOf } from "../site/support.ts";
import { type Request, startFaultProxy } from "../support/fault-proxy.ts";
import { type Minio, startMinio } from "../support/minio.ts";

type Env = Record<string, string>;

const php = async (env: Env, ...args: string[]) =>
  (await execa("php", [packagePath("test/protocol/store-objects.php"), ...args], { env })).stdout;

let minio: Minio;
beforeAll(async () => {
  vi.stubEnv("MINIO_DOMAIN", "store.test");
  minio = await startMinio();
});
afterEach(() => void (vi.unstubAllEnvs(), vi.restoreAllMocks()));
afterAll(() => minio.stop());

// No request is made: each client only says where it would send one.
test.each<[string, string, Env, string]>([
  ["", "media", {}, "https://media.s3.us-east-1.amazonaws.com/ https://media.s3.us-east-1.amazonaws.com"],
  ["", "a.b", {}, "https://s3.us-east-1.amazonaws.com/a.b/ https://s3.us-east-1.amazonaws.com/a.b"],
  ["s3.example.org", "media/é", {}, "https://s3.example.org/media/ https://s3.example.org/media/%C3%A9"],
  ["T3.storage.dev/", "media/wp", {}, "https://media.t3.storage.dev/ https://media.t3.tigrisfiles.io/wp"],
  ["not3.storage.dev", "media", {}, "https://not3.storage.dev/media/ https://not3.storage.dev/media"],
  ["s3.gra.io.cloud.ovh.net", "abc", {}, "https://abc.s3.gra.io.cloud.ovh.net/ https://abc.s3.gra.io.cloud.ovh.net"],
  ["t3.storage.dev", "abc", { UPLOADS_PATH_STYLE: "yes" }, "https://t3.storage.dev/abc/ https://t3.storage.dev/abc"],
  ["http://s3.lan:9000", "abc", { UPLOADS_PATH_STYLE: "False" }, "http://abc.s3.lan:9000/ http://abc.s3.lan:9000"],
  ["http://127.0.0.1:9000", "abc", { UPLOADS_PATH_STYLE: "false" }, "do not make a host's name"],
  ["s3.example.org", "a.b", { UPLOADS_PATH_STYLE: "false" }, "do not make a host's name"],
  ["s3.example.org", "abc", { UPLOADS_PATH_STYLE: "virtual" }, "neither true nor false"],
  ["s3.example.org", "abc", { UPLOADS_ACL: "public-read-write" }, 'UPLOADS_ACL is "public-read-write"'],
])("both clients agree on the endpoint '%s', the bucket %s and %o", async (endpoint, bucket, more, expected) => {
  const keys = { UPLOADS_ACCESS_KEY_ID: "id", UPLOADS_SECRET_ACCESS_KEY: "secret" };
  const env = { UPLOADS_ENDPOINT: endpoint, UPLOADS_BUCKET: bucket, ...keys, ...more };
  function typescript(): string {
    try {
      const store = addressFromEnv(env, "UPLOADS");
      return `${storeUrl({ ...store, prefix: "" }, "")} ${defaultPublicUrl(store)}`;
    } catch (error) {
      return messageOf(error);
    }
  }
  const wanted = expected.startsWith("http") ? expected : expect.stringContaining(expected);
  expect([await php(env), typescript()]).toEqual([wanted, wanted]);
});

/** Each writes a key twice, the second time with "second". */
const writers: Record<string, (env: Env, key: string) => Promise<unknown>> = {
  PHP: async (env, key) => expect(await php(env, key)).toBe("written"),
  async "TypeScript's SDK"(env, key) {
    for (const text of ["first", "second"]) await writeJson(storeFromEnv(env, "UPLOADS"), key, text);
  },
  async "TypeScript's bare PUT"(env, key) {
    const store = storeFromEnv(env, "UPLOADS");
    for (const body of [Buffer.from("first"), Buffer.from("second")]) await putWhole({ store, key }, body, md5Of(body));
  },
};

describe.each(Object.entries(writers))("%s", (_, write) => {
  async function writeThrough(decide: (request: Request) => number | void, key = "uploads/a.txt", more: Env = {}) {
    const { env, uploads } = await minio.stores();
    using proxy = await startFaultProxy(minio.port, decide);
    await write({ ...env, UPLOADS_ENDPOINT: proxy.endpoint, ...more }, key);
    return String(await uploads.read(key));
  }

  test("signs Content-Type, as Ceph demands", async () => {
    const signed: boolean[] = [];
    await writeThrough(({ headers }) => void signed.push(/SignedHeaders=\S*content-type/.test(headers.authorization!)));
    expect(signed).toEqual([true, true]);
  });

  test("goes on after more 429s than it would take of any other failure", async () => {
    let requests = 0;
    expect(await writeThrough(() => (++requests >= 2 && requests <= 6 ? 429 : undefined))).toBe("second");
  });

  test("gives uploads the ACL of UPLOADS_ACL, and nothing else", async () => {
    const acls: unknown[] = [];
    const note = ({ headers }: Request) => void acls.push(headers["x-amz-acl"]);
    await writeThrough(note, "uploads/a.txt", { UPLOADS_ACL: "public-read" });
    await writeThrough(note, "other.txt", { UPLOADS_ACL: "public-read" });
    await writeThrough(note);
    expect(acls).toEqual(["public-read", "public-read", undefined, undefined, undefined, undefined]);
  });
});

test("the CLI gives up on 429s at its deadline, and names the status", async () => {
  using proxy = await startFaultProxy(minio.port, () => 429);
  const env = { ...(await minio.stores()).env, UPLOADS_ENDPOINT: proxy.endpoint };
  const [store, body] = [storeFromEnv(env, "UPLOADS", { timeout: 2000 }), Buffer.from("a")];
  expect(await failureOf(putWhole({ store, key: "a" }, body, md5Of(body)))).toMatch(/HTTP 429/);
});

// The container's client and its Litestream do the same in test/operate/copy.container.test.ts.
test("the CLI and its Litestream work on a store that takes only virtual-hosted addresses", async () => {
  const { env, replica, uploads } = await minio.stores();
  const hosts = new Set<string>();
  using proxy = await startFaultProxy(minio.port, ({ headers }) => void hosts.add(headers.host!.replace(/:\d+$/, "")));
  // Every name leads to the proxy: in this process by a lookup of our own, and for Litestream as its HTTP proxy.
  const { lookup } = dns;
  vi.spyOn(dns, "lookup").mockImplementation(((_: string, options: object, done: () => void) =>
    lookup("127.0.0.1", options, done)) as typeof lookup);
  for (const name of ["HTTP_PROXY", "http_proxy"]) vi.stubEnv(name, proxy.endpoint);
  for (const name of ["NO_PROXY", "no_proxy"]) vi.stubEnv(name, "");
  const endpoint = proxy.endpoint.replace("127.0.0.1", "store.test");
  const byHost = { LITESTREAM_PATH_STYLE: "false", UPLOADS_PATH_STYLE: "false" };
  const settings = { ...env, ...byHost, LITESTREAM_ENDPOINT: endpoint, UPLOADS_ENDPOINT: endpoint };

  const database = path.join(folderOf(), "site.sqlite");
  openSite(database).close();
  const store = storeFromEnv(settings, "LITESTREAM");
  await publishDatabase({ store, litestream, database, reason: "migrate", tablePrefix: "blog_" });
  await writers["TypeScript's bare PUT"]!(settings, "uploads/a.txt");
  expect(await replica.keys("wp/epochs/1/")).not.toEqual([]);
  expect(String(await uploads.read("uploads/a.txt"))).toBe("second");
  expect([...hosts]).toEqual([replica, uploads].map(({ name }) => `${name}.store.test`));
});

test("the manual's table of stores says what the data says", async () => {
  const opened = {
    policy: "A policy",
    "unblock-and-policy": "A policy, once unblocked",
    "bucket-acl": "The bucket's ACL",
    "object-acl": "UPLOADS_ACL",
    console: "You",
  };
  const rows = await rowsUnder("Provider", readPage("docs/buckets.md"));
  expect(rows.map((cells) => cells.map((cell, index) => (index === 2 ? codeIn(cell) : textOf(cell))))).toEqual(
    providers.map(({ name, conditionalWrites, hosts, publicAccess, knownFrom }, index) => {
      const UPLOADS_ENDPOINT = index === 0 ? "" : `s3.${hosts[0] ?? "example.org"}`;
      const { isPathStyle } = addressFromEnv({ UPLOADS_BUCKET: "media", UPLOADS_ENDPOINT }, "UPLOADS");
      const place = isPathStyle ? "The path" : "The host";
      return [name, conditionalWrites ? "Yes" : "No", hosts, place, opened[publicAccess], knownFrom];
    }),
  );
});
