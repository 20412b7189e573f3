import type { Env } from "../../host/env.ts";
import { UserError } from "../../host/errors.ts";
import type { Certificates } from "../caddy.ts";
import { type Deployment, environmentOf, type Files, memoryMegabytes } from "../deployment.ts";
import type { Settings } from "../settings.ts";
import { siteCaddyfile } from "./proxy.ts";

/** A new site is installed from this machine, so its administrator's password never reaches the server. Caddy sets the port. */
const staysHere = /^(MAYFLY_(INSTALL|ADMIN_\w+)|PORT)$/;

/** The settings with their values, as the container will see them. */
export function valuesOf({ plain, secrets }: Settings): Env {
  return { ...plain, ...Object.fromEntries(Object.entries(secrets).map(([name, read]) => [name, read()])) };
}

/** The files of a release on the server that are not about its image. */
export function settingsFiles(site: Deployment, certificates: Certificates): Files {
  const forServer = <T>(values: Record<string, T>) =>
    Object.fromEntries(Object.entries(values).filter(([name]) => !staysHere.test(name)));
  const settings = { plain: forServer(site.plain), secrets: forServer(site.secrets) };
  const variables = Object.entries(environmentOf(settings)).map(([name, value]) => `${name}=${value}\n`);
  return {
    env: variables.join(""),
    ...Object.fromEntries(Object.entries(settings.secrets).map(([name, read]) => [`secrets/${name}`, `${read()}\n`])),
    url: site.url.origin,
    memory: `${memoryMegabytes}m`,
    "site.caddy": siteCaddyfile(site, certificates),
  };
}

export function refuseUnsupported({ usesMysql, plain, secrets }: Deployment, envFile: string): void {
  if (usesMysql) {
    throw new UserError(
      `${envFile} sets WORDPRESS_DB_HOST, and deploy runs only sites whose database is in their bucket.`,
      "use mayfly manifest compose (see docs/mysql.md).",
    );
  }
  if ("MAYFLY_DATABASE_FILE" in { ...plain, ...secrets }) {
    throw new UserError(
      `${envFile} sets MAYFLY_DATABASE_FILE, and a deployed container has no such file.`,
      "adopt the database first (see docs/switch.md), and take that line out.",
    );
  }
}
