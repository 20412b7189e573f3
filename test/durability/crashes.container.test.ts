import { afterAll, beforeAll, expect, test } from "vitest";
import type { Request } from "../support/fault-proxy.ts";
import { type Minio, startMinio } from "../support/minio.ts";
import type { Site } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";
import { ask, missingFrom, startClients, write } from "./support/clients.ts";
import { health, reaches, recordWrite, signalProcess, siteWorld } from "./support/world.ts";

let minio: Minio;
beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio.stop());

const isLtx = (method: string) => (request: Request) => request.method === method && request.url.includes(".ltx");
const writes = (state: string) => (request: Request) => recordWrite(request) === state;

test("a kill at each step of a start or a stop loses nothing, whether or not the step's request lands", async () => {
  await using world = await siteWorld(minio);
  let owner = await world.start();
  await using clients = startClients(owner);
  const steps = [
    [isLtx("GET"), "hang"],
    [writes("claimed"), "lose"],
    [isLtx("PUT"), "lose"],
    [writes("serving"), "hang"],
    [writes("serving"), "lose"],
    [writes("released"), "hang"],
    [writes("released"), "lose"],
  ] as const;
  for (const [index, [isStep, fault]] of steps.entries()) {
    await clients.more(3);
    let isReached = false;
    // From that step on, the container hears nothing more from the store.
    const env = await world.behind((request) => {
      if (isReached) return "hang";
      isReached = isStep(request);
      return isReached ? fault : undefined;
    });
    const victim = await world.start({ env, wait: false });
    clients.targets.push(victim);
    if (index >= 5) {
      await reaches(victim, "ok");
      await clients.more(3);
      await victim.signal("TERM");
    }
    await waitFor(`step ${index}`, () => isReached);
    await Promise.all([victim.remove(), owner.remove()]);
    owner = await world.start();
    clients.targets.splice(0, 2, owner);
  }
  await clients.stop();
  expect(await missingFrom(owner, clients.acknowledged)).toEqual([]);
  const { history } = await world.record();
  // The victims that claimed epochs 4, 6 and 8 did not publish them. Only the last ten are sure to be kept.
  expect(history.slice(-10).map(({ epoch }) => epoch)).toEqual([2, 3, 5, 7, 9, 10, 11, 12, 13, 14]);
});

test("a stop under load drains, syncs and releases before Docker would kill it", async () => {
  await using world = await siteWorld(minio);
  const site = await world.start();
  await using clients = startClients(site);
  await clients.more();
  expect(await site.stop(10)).toBe(0);
  await clients.stop();
  expect(await world.record()).toMatchObject({ state: "released", current: { clean: true } });
  expect(await missingFrom(await world.start(), clients.acknowledged)).toEqual([]);
  expect(clients.wrong).toEqual([]);
});

test("a stop between claim and publish gives the site back to the old owner", async () => {
  await using world = await siteWorld(minio);
  const old = await world.start();
  await using clients = startClients(old);
  const env = await world.behind((request) => (isLtx("PUT")(request) ? "hang" : undefined));
  const next = await world.start({ env, wait: false });
  await reaches(old, "superseded");
  expect(await next.stop(10)).toBe(0);
  await reaches(old, "ok", 20);
  await clients.more();
  await clients.stop();
  await old.kill();
  expect(await missingFrom(await world.start(), clients.acknowledged)).toEqual([]);
});

test("the old owner takes the site back from one that was killed, once its heartbeat is stale", async () => {
  await using world = await siteWorld(minio);
  const old = await world.start();
  const next = await world.start({ env: { MAYFLY_HEARTBEAT_SECONDS: "2" } });
  await using clients = startClients(old, next);
  const { txid } = (await world.record()).current!;
  await waitFor("a heartbeat with a later TXID", async () => (await world.record()).current!.txid > txid);
  await next.kill();
  await reaches(old, "ok");
  await clients.more();
  await clients.stop();
  expect(await missingFrom(old, clients.acknowledged)).toEqual([]);
});

test.each(["KILL", "STOP"])("when Litestream gets SIG%s, replication starts again by itself", async (signal) => {
  await using world = await siteWorld(minio);
  const site = await world.start();
  await using clients = startClients(site);
  await clients.more();
  await signalProcess(site, "litestream", signal);
  if (signal === "STOP") await waitFor("health to say so", async () => (await health(site, "writable")).code === 503);
  await site.waitForLog(/owner of epoch 3/);
  await clients.more();
  await site.kill();
  await clients.stop();
  expect(await missingFrom(await world.start(), clients.acknowledged)).toEqual([]);
  expect(clients.wrong).toEqual([]);
});

test.each(["apache2", "php"])("when %s dies, the container exits with a failure", async (name) => {
  await using world = await siteWorld(minio);
  const site = await world.start();
  await using clients = startClients(site);
  await clients.more();
  await signalProcess(site, name, "KILL").catch(() => {});
  expect(await site.exited(15)).not.toBe(0);
  await clients.stop();
  expect(await missingFrom(await world.start(), clients.acknowledged)).toEqual([]);
});

const smallDisk = { Tmpfs: { "/var/lib/mayfly": "size=48m,mode=1777" } };
const fill = (site: Site, leave = 0) =>
  site.exec(["bash", "-c", `cat /dev/zero >/var/lib/mayfly/filler; truncate -s -${leave} /var/lib/mayfly/filler`]);

test("a full disk acknowledges nothing falsely, shows in health, and is recovered from", async () => {
  await using world = await siteWorld(minio);
  const site = await world.start({ hostConfig: smallDisk });
  await using clients = startClients(site);
  await clients.more();
  await fill(site);
  await reaches(site, "disk-full");
  expect((await health(site)).code).toBe(503);
  expect((await write(site)).status).toBe(503);
  expect((await ask(site, "GET", "/?peek")).status).toBe(200);
  await site.exec(["rm", "/var/lib/mayfly/filler"]);
  await reaches(site, "ok");
  await clients.more();
  await clients.stop();

  // WordPress reports success for an option that SQLite had no room for.
  await fill(site, 3_000_000);
  expect((await write(site, { size: 5_000_000 })).status).toBe(503);
  await site.kill();
  expect(await missingFrom(await world.start(), clients.acknowledged)).toEqual([]);
  expect(clients.wrong).toEqual([]);
});
