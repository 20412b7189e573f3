import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startMinio } from "../support/minio.ts";
import { installEnv } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";
import { ask, missingFrom, startClients, write } from "./support/clients.ts";
import { kills, overlaps } from "./support/scenarios.ts";
import { type S3Server, startSeaweed } from "./support/servers.ts";
import { emptyWorld, health, reaches, siteWorld } from "./support/world.ts";

describe.each([
  ["MinIO", startMinio],
  ["SeaweedFS", startSeaweed],
])("on %s", (_name, startServer) => {
  let server: S3Server;
  beforeAll(async () => void (server = await startServer()));
  afterAll(() => server[Symbol.asyncDispose]());

  test("kills at random moments lose no acknowledged write", async () => {
    await using world = await siteWorld(server);
    expect(await kills(world.start, 3)).toMatchObject({ lost: [], wrong: [] });
  });

  test("rolling deploys lose no write and fail no read", async () => {
    await using world = await siteWorld(server);
    const outcome = await overlaps(world.start, 2);
    expect(outcome).toMatchObject({ lost: [], wrong: [] });
    expect(outcome.counts.refused).toBeGreaterThan(0);
  });

  test("of several containers that start together, one owns the site and all serve reads", async () => {
    await using world = await siteWorld(server);
    const first = await world.start();
    await using clients = startClients(first);
    await clients.more();
    const others = await Promise.all([1, 2, 3].map(() => world.start({ env: { MAYFLY_GRACE_SECONDS: "600" } })));
    const all = [first, ...others];
    clients.targets.push(...others);
    const statuses = () => Promise.all(all.map(async (site) => (await health(site)).status));
    await waitFor("one owner", async () => (await statuses()).sort().join() === "ok,superseded,superseded,superseded");
    await clients.more();
    await clients.stop();
    expect(clients).toMatchObject({ wrong: [], counts: { unanswered: 0 } });

    await Promise.all(all.map((site) => site.kill()));
    expect(await missingFrom(await world.start(), clients.acknowledged)).toEqual([]);
  });

  test("an owner that is paused, replaced and woken acknowledges nothing more, and harms nothing", async () => {
    await using world = await siteWorld(server);
    // It learns of its loss only by trying to acknowledge.
    const old = await world.start({ env: { MAYFLY_POLL_SECONDS: "600", MAYFLY_GRACE_SECONDS: "1" } });
    await using before = startClients(old);
    await before.more();
    await old.pause();
    const next = await world.start();
    await using after = startClients(next);
    await after.more();
    await old.unpause();

    expect(await write(old)).toMatchObject({ status: 503, headers: { "retry-after": "5" } });
    await waitFor("the old owner to turn unready", async () => (await health(old)).code === 503);
    expect(await health(old, "live")).toEqual({ code: 200, status: "superseded" });
    expect((await ask(old, "GET", "/?peek")).status).toBe(200);
    await after.more();
    await Promise.all([before.stop(), after.stop()]);
    const record = await world.record();
    expect(await old.stop()).toBe(0);
    expect(await world.record()).toMatchObject({ state: "serving", owner: record.owner });

    await next.kill();
    expect(await missingFrom(await world.start(), [...before.acknowledged, ...after.acknowledged])).toEqual([]);
    expect([...before.wrong, ...after.wrong]).toEqual([]);
  });

  test("two containers that install together make one site", async () => {
    await using world = await emptyWorld(server);
    const sites = await Promise.all([1, 2].map(() => world.start({ env: installEnv })));
    await using clients = startClients(...sites);
    await clients.more();
    await clients.stop();
    await Promise.all(sites.map((site) => site.kill()));
    const { current, history } = await world.record();
    expect([...history, current].filter((epoch) => epoch?.reason === "install")).toHaveLength(1);
    expect(await missingFrom(await world.start(), clients.acknowledged)).toEqual([]);
  });

  test("when the new container is rolled back, the latest owner takes the site back with its writes", async () => {
    await using world = await siteWorld(server);
    const env = { MAYFLY_POLL_SECONDS: "2" };
    const oldest = await world.start({ env });
    const old = await world.start({ env });
    const next = await world.start({ env });
    await using clients = startClients(oldest, old, next);
    await clients.more();
    expect(await next.stop()).toBe(0);
    await reaches(old, "ok");
    await clients.more();
    await clients.stop();
    expect((await health(oldest)).status).toBe("superseded");
    expect(await missingFrom(old, clients.acknowledged)).toEqual([]);
    expect(clients.wrong).toEqual([]);
  });
});
