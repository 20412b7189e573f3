// A server with what the manifests expect of the world, made with no image registry.
import { randomBytes } from "node:crypto";
import { mkdirSync } from "node:fs";
import path from "node:path";
import type { Engine } from "../../host/engine.ts";
import { goBinary, pypiFolder } from "../../host/package-clients.ts";
import { silentReport } from "../../host/report.ts";
import { debianImage } from "../../image/debian-image.ts";
import { debianServers, minio } from "../../host/pins.ts";
import { caddyPackage } from "../support/docker-hub.ts";
import { installEnv, noCallingOut } from "../support/site.ts";
import { keys } from "./support.ts";

export const newSite = { ...installEnv, WORDPRESS_CONFIG_EXTRA: noCallingOut };

export const uniqueName = (): string => `t${randomBytes(4).toString("hex")}`;

/** Debian's MariaDB and Redis stand in for their images, and the real Caddy and MinIO are mounted into the same one. */
export async function standIns(engine: Engine, data: string) {
  const caddy = await pypiFolder(caddyPackage, silentReport);
  const server = await goBinary({ ...minio.module, os: "linux" }, silentReport);
  for (const bucket of ["private", "public"]) mkdirSync(path.join(data, bucket), { recursive: true });
  return {
    image: await debianImage({ ...debianServers, engine, report: silentReport }),
    caddyVolume: `${caddy}/bin/caddy:/usr/local/bin/caddy:ro`,
    minio: {
      command: ["/minio", "server", "/data", "--quiet"],
      volumes: [`${server}:/minio:ro`, `${data}:/data`],
      environment: {
        ...{ MINIO_ROOT_USER: keys.access, MINIO_ROOT_PASSWORD: keys.secret },
        ...{ MINIO_UPDATE: "off", MINIO_BROWSER: "off" },
      },
    },
  };
}
