import { afterAll, beforeAll, expect, test } from "vitest";
import { type Minio, startMinio } from "../support/minio.ts";
import { freePort } from "../support/ports.ts";
import { installEnv } from "../support/site.ts";
import { startClients, write } from "./support/clients.ts";
import { siteWorld, type World } from "./support/world.ts";

let minio: Minio;
beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio.stop());

test("a broken container exits, naming the cause, and the old one keeps the site", async () => {
  await using world = await siteWorld(minio);
  const old = await world.start();
  await using clients = startClients(old);
  const unreachable = world.refusal({ env: { LITESTREAM_ENDPOINT: `http://127.0.0.1:${await freePort()}` } });
  const mistakes: [Record<string, string>, RegExp][] = [
    [{ LITESTREAM_BUCKET: "" }, /LITESTREAM_BUCKET is not set/],
    [{ LITESTREAM_BUCKET: `${world.bucket}/typo` }, /There is no site at site-\w+\/typo/],
    [{ LITESTREAM_BUCKET: "nowhere/wp", ...installEnv }, /The bucket "nowhere" does not exist/],
    [{ LITESTREAM_SECRET_ACCESS_KEY: "a-wrong-secret" }, /refused the keys .*SignatureDoesNotMatch/],
    [{ LITESTREAM_ACCESS_KEY_ID: "" }, /LITESTREAM_ACCESS_KEY_ID is not set/],
    [{ SITENAME: "http://laptop.localhost" }, /The site is live as http:\/\/ledger.localhost/],
    [{ SITENAME: "example.org/blog" }, /SITENAME is "example.org\/blog"/],
    [{ PORT: String(old.port) }, /Apache could not start on 127.0.0.1:\d+/],
    [{ WORDPRESS_CONFIG_EXTRA: "no_such_function();" }, /WordPress failed to boot.*no_such_function/],
  ];
  for (const [env, cause] of mistakes) {
    const { code, log } = await world.refusal({ env });
    expect(log).toMatch(new RegExp(`Error: .*${cause.source}.*\\nTry: `));
    expect(log).not.toMatch(new RegExp(`a-wrong-secret|${minio.secretKey}|/opt/mayfly/src|Waiting for`));
    expect(code).toBe(1);
  }
  const waitedOnce =
    /^\S+ mayfly info: Waiting for the S3 provider.* did not respond.*\nError: .* did not respond.*\n.*_ENDPOINT/;
  expect(await unreachable).toMatchObject({ code: 1, log: expect.stringMatching(waitedOnce) });

  await clients.more();
  await clients.stop();
  expect(clients).toMatchObject({ wrong: [], counts: { refused: 0, unanswered: 0 } });
  expect(await world.record()).toMatchObject({ state: "serving", owner: { epoch: 2 } });
});

test("a container with another SITENAME takes a live site when it is told to", async () => {
  await using world = await siteWorld(minio);
  await world.start();
  await world.start({ env: { SITENAME: "https://new.localhost", MAYFLY_TAKEOVER: "true" } });
  expect(await world.record()).toMatchObject({ siteUrl: "https://new.localhost", current: { epoch: 3 } });
});

async function spoil(world: World, key: string) {
  const bytes = await world.get(key);
  await world.put(key, bytes.fill(0x55, bytes.length >> 1, (bytes.length >> 1) + 50));
}

const each = async (keys: Promise<string[]>, act: (key: string) => unknown) => Promise.all((await keys).map(act));

test.each<[string, (world: World) => Promise<unknown>, RegExp]>([
  ["has lost its files", (world) => each(world.keys("epochs/2/"), world.remove), /its files are missing/],
  ["has spoilt files", (world) => each(world.keys("epochs/2/"), (key) => spoil(world, key)), /epochs\/2 is damaged/],
  [
    "has lost its last transaction",
    async (world) => {
      const { txid } = (await world.record()).current!;
      await each(world.keys("epochs/2/"), (key) => key.slice(-20) >= `${txid}.ltx` && world.remove(key));
    },
    /files are missing/,
  ],
  ["has lost its record", (world) => world.remove("site.json"), /its record, site.json, is gone/],
  [
    "has an old copy of its record",
    async (world) => {
      const { owner, history, ...record } = await world.record();
      const current = { ...record.current, ...history[0], txid: "0000000000000001" };
      await world.put("site.json", JSON.stringify({ ...record, owner: { ...owner, epoch: 1 }, current, history: [] }));
    },
    /holds epoch 2, but its record, site.json, is an old copy/,
  ],
  ["has a spoilt record", (world) => world.put("site.json", "{"), /site.json in the bucket is damaged/],
  ["has a newer format", (world) => world.put("site.json", '{"format": 2}'), /format 2, which is newer/],
])("a site that %s is refused, never installed over", async (_name, damage, cause) => {
  await using world = await siteWorld(minio);
  const site = await world.start();
  await write(site);
  await site.stop();
  await damage(world);
  const before = await world.snapshot();
  expect(await world.refusal({ env: installEnv })).toMatchObject({ code: 1, log: expect.stringMatching(cause) });
  expect(await world.snapshot()).toEqual(before);
});
