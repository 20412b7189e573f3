import path from "node:path";
import { flag } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { defaultTag } from "../image/build.ts";
import { qualifiedImageName } from "../image/parent-image.ts";
import { loadSite } from "../site/config.ts";
import { readSettings, type Settings } from "./settings.ts";

/** All that a manifest needs to know of one site. */
export interface Deployment extends Settings {
  /** Fit for a service, a unit and a Kubernetes object, with room for a suffix. */
  name: string;
  image: string;
  url: URL;
  /** The names that the proxy answers for it. */
  hosts: string[];
  port: number;
  usesMysql: boolean;
  replicas: number;
  hasObjectCache: boolean;
}

export interface DeploymentOptions {
  siteDir: string;
  envFile: string;
  image?: string;
  replicas?: number;
  www?: boolean;
}

/** A manifest's files, by name. */
export type Files = Record<string, string>;

/** Eight workers. */
export const memoryMegabytes = 512;

/** A stop takes up to 10 s, when requests are slow to end and the store to answer. */
export const stopSeconds = 30;

export const healthCommand = ["/usr/local/bin/mayfly-entrypoint", "health"];

/** Where a folder of secrets is mounted. Engines and Kubernetes put things of their own in /run/secrets. */
export const secretsMount = "/run/mayfly-secrets";

export async function planDeployment(wanted: DeploymentOptions, report: Report): Promise<Deployment> {
  const site = await loadSite(wanted.siteDir);
  const settings = await readSettings(site.dir, wanted.envFile, report);
  const usesMysql = has(settings, "WORDPRESS_DB_HOST");
  expectComplete(settings, wanted.envFile);
  const url = siteUrl(settings, wanted.envFile);
  if (!usesMysql && (wanted.replicas ?? 1) > 1) {
    throw new UserError(
      `${site.name} is on SQLite, which one container writes at a time.`,
      "leave out --replicas, or move the site to MySQL (see docs/mysql.md).",
    );
  }
  if (site.multisite === "subdomain") {
    report.warn(`${site.name} is a subdomain multisite: add its other sites' domains to the proxy's configuration.`);
  }
  // With https that is the container's default.
  if (url.protocol === "http:") settings.plain.MAYFLY_TRUSTED_PROXIES ??= "private";
  return {
    ...settings,
    name: label(site.name),
    image: wanted.image === undefined ? defaultTag(site) : imageName(wanted.image),
    url,
    hosts: [url.hostname, ...(wanted.www ? [wwwTwin(url.hostname)] : [])],
    port: portOf(settings, wanted.envFile),
    usesMysql,
    replicas: wanted.replicas ?? (usesMysql ? 2 : 1),
    hasObjectCache: site["drop-ins"].some((file) => path.basename(file) === "object-cache.php"),
  };
}

/** The container's variables, with each secret as the path of its file. */
export function environmentOf(site: Settings, fileOf = (name: string) => `${secretsMount}/${name}`) {
  const files = Object.keys(site.secrets).map((name) => [`${name}_FILE`, fileOf(name)] as const);
  return { ...site.plain, ...Object.fromEntries(files) };
}

/** The name with `www.` added or taken off. */
export function wwwTwin(host: string): string {
  return host.startsWith("www.") ? host.slice(4) : `www.${host}`;
}

function has({ plain, secrets }: Settings, name: string): boolean {
  return name in plain || name in secrets;
}

function expectComplete(settings: Settings, envFile: string): void {
  const keysOf = (store: string): string[] =>
    flag(settings.plain, `${store}_USE_ROLE`) ? [] : [`${store}_ACCESS_KEY_ID`, `${store}_SECRET_ACCESS_KEY`];
  const missing = [
    ...["SITENAME", "LITESTREAM_BUCKET", ...keysOf("LITESTREAM"), "UPLOADS_BUCKET", ...keysOf("UPLOADS")],
    ...(has(settings, "WORDPRESS_DB_HOST") ? ["WORDPRESS_DB_USER", "WORDPRESS_DB_PASSWORD"] : []),
  ].filter((name) => !has(settings, name));
  if (missing.length === 0) return;
  throw new UserError(`${envFile} does not set ${missing.join(", ")}.`, "add them (see docs/settings.md).");
}

function siteUrl({ plain }: Settings, envFile: string): URL {
  const text = plain.SITENAME ?? "";
  if (/^https?:\/\/[a-z0-9]([a-z0-9.-]*[a-z0-9])?(:\d+)?\/*$/i.test(text) && URL.canParse(text)) return new URL(text);
  throw new UserError(
    `${envFile}: SITENAME is not a site's address.`,
    "give the scheme and the host and no path, as in SITENAME=https://example.org.",
  );
}

function portOf({ plain }: Settings, envFile: string): number {
  const port = Number(plain.PORT ?? 8080);
  if (Number.isInteger(port) && port >= 1024 && port <= 65535) return port;
  throw new UserError(
    `${envFile}: PORT is "${plain.PORT}".`,
    "set it to a number from 1024 to 65535, or leave it out.",
  );
}

function imageName(image: string): string {
  if (/^[a-z0-9][\w.:/@-]*$/i.test(image)) return qualifiedImageName(image);
  throw new UserError(`--image cannot be ${JSON.stringify(image)}.`, "name it as in registry.example.org/my-site:2.");
}

export function label(name: string): string {
  const lettered = /^(\d|caddy$)/.test(name) ? `site-${name}` : name;
  return lettered.replace(/[._]/g, "-").slice(0, 48).replace(/-+$/, "");
}
