import { setTimeout as sleep } from "node:timers/promises";
import { packagePath } from "../../../host/package.ts";
import { writingSiteDir } from "../../image/writable/support.ts";
import type { Minio } from "../../support/minio.ts";
import { type Site, type SiteOptions, testImage } from "../../support/site.ts";
import { ask } from "../support/clients.ts";
import { type Faults, siteWorld } from "../support/world.ts";
import type { Outcome } from "./counts.ts";

export type ChaosSite = Awaited<ReturnType<typeof chaosSite>>;

interface Options {
  hasKeptFolders: boolean;
  mounts: SiteOptions["mounts"];
}

const plugin = {
  source: packagePath("test/durability/chaos/plugin.php"),
  target: "/srv/site/wp-content/mu-plugins/chaos.php",
};

/** A start may fail while the store does, and is then repeated, as by a restart policy. */
const startAttempts = 5;

/** A site's two buckets, the proxy before them, and its containers. */
export async function chaosSite(
  name: string,
  minio: Minio,
  outcome: Outcome,
  { hasKeptFolders, mounts = [] }: Options,
) {
  const image = await (hasKeptFolders ? testImage(writingSiteDir) : testImage());
  const world = await siteWorld(minio);
  const uploads = await minio.bucket(`${world.bucket}-public`, "public");
  const containers: Site[] = [];
  /** Those whose port is open, ready or not, the newest last. */
  const targets: Site[] = [];
  const storeFaults = new Set<Faults>();

  const { LITESTREAM_ENDPOINT: proxy } = await world.behind(async (request) => {
    if (request.method === "PUT" && new RegExp(`^/${uploads.name}/.*(secret|htaccess)`).test(request.url)) {
      outcome.violations.push(`${name}: exposed: a private file was sent to ${request.url}`);
    }
    for (const decide of [...storeFaults]) {
      const fault = await decide(request);
      if (fault !== undefined) return fault;
    }
    return undefined;
  });
  /** The settings that lead straight to the store. */
  const env = {
    ...world.env,
    UPLOADS_BUCKET: uploads.name,
    UPLOADS_ENDPOINT: minio.endpoint,
    UPLOADS_ACCESS_KEY_ID: minio.accessKey,
    UPLOADS_SECRET_ACCESS_KEY: minio.secretKey,
    UPLOADS_PUBLIC_URL: `${minio.endpoint}/${uploads.name}`,
  };
  const pace = { MAYFLY_POLL_SECONDS: "1", MAYFLY_HEARTBEAT_SECONDS: "4", MAYFLY_WORKERS: "4" };

  /** Starts a container, and does not wait for it. */
  async function launch(): Promise<Site> {
    const container = await world.start({
      image,
      env: { ...env, ...pace, LITESTREAM_ENDPOINT: proxy, UPLOADS_ENDPOINT: proxy },
      mounts: [plugin, ...mounts],
      wait: false,
    });
    containers.push(container);
    void addOnceOpen(container);
    outcome.effects.add("containers started");
    return container;
  }

  async function addOnceOpen(container: Site): Promise<void> {
    while (containers.includes(container) && (await ask(container, "GET", "/_mayfly/live")).status === 0)
      await sleep(50);
    if (containers.includes(container)) targets.push(container);
  }

  async function remove(container: Site): Promise<void> {
    await container.kill();
    for (const list of [containers, targets]) {
      if (list.includes(container)) list.splice(list.indexOf(container), 1);
    }
    await container.remove();
  }

  async function start(): Promise<Site> {
    for (let attempt = 1; ; attempt++) {
      const container = await launch();
      try {
        await container.ready();
        return container;
      } catch (error) {
        if (attempt === startAttempts) throw error;
        outcome.effects.add("starts that failed, and were repeated");
        await remove(container);
      }
    }
  }

  return {
    ...{ name, hasKeptFolders, world, uploads, env, containers, targets, storeFaults, launch, start, remove },
    /** Between faults there is one container. */
    only: () => containers[0] as Site,
    async [Symbol.asyncDispose]() {
      containers.length = 0;
      await world[Symbol.asyncDispose]();
    },
  };
}
