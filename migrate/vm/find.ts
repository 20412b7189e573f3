import path from "node:path";
import { UserError } from "../../host/errors.ts";
import { choose } from "../../host/prompt.ts";
import type { Report } from "../../host/report.ts";
import type { Connection } from "./connection.ts";
import type { Host, Text } from "./web-server.ts";

export interface Install {
  /** What `--path` takes to choose it. */
  path: string;
  /** WordPress's own folder, its ABSPATH. */
  root: string;
  /** The wp-config.php that it loads. */
  config: string;
  /** The host name that chooses its settings, under Debian's package. */
  host?: string;
}

const usualRoots = [
  ...["/var/www", "/var/www/vhosts/*", "/srv", "/usr/share/nginx", "/usr/local/www", "/www/wwwroot"],
  ...["/opt/bitnami/wordpress", "/opt/bitnami/apps/*/htdocs", "/opt/lampp/htdocs", "/usr/share/wordpress"],
  ...["~", "~/domains/*", "/home/*/public_html", "/home/*/www", "/home/*/htdocs"],
];

/** The one site on the machine, or at `wanted`. */
export async function findInstall(
  connection: Connection,
  hosts: Host[],
  wanted: string | undefined,
  report: Report,
): Promise<Install> {
  const isDebians = wanted?.startsWith("/etc/wordpress/");
  const places = wanted && !isDebians ? [escapeGlob(wanted.replace(/\/wp-config\.php$/, ""))] : usualRoots;
  const served = wanted ? [] : hosts.flatMap(({ root }) => (root?.startsWith("/") ? [escapeGlob(root)] : []));
  const found = await connection.call<Found[]>("find", [[...places, ...served]]);
  const installs: Install[] = [];
  for (const { root, config } of found) {
    if (config) installs.push(...(await sitesOf(connection, { path: root, root, config })));
  }
  const named = installs.filter((install) => install.path === wanted);
  // A site may have a staging copy inside it.
  const outermost = installs.filter(({ root }) => !installs.some((other) => root.startsWith(`${other.root}/`)));
  const [only, ...others] = !wanted ? installs : named.length > 0 || isDebians ? named : outermost;
  if (only && others.length === 0) return only;
  if (!only) throw noSite(found, wanted);
  const chosen = await choose(
    "The machine has several sites. Which one?",
    [only, ...others],
    report,
    ({ path }) => path,
  );
  if (chosen) return chosen;
  const list = [only, ...others].map((install) => `  ${install.path}`).sort();
  throw new UserError(`There are ${list.length} WordPress sites:\n${list.join("\n")}`, "choose one with --path.");
}

interface Found {
  root: string;
  config: string | null;
}

/** Debian's package serves a site for each /etc/wordpress/config-HOST.php, from one copy of WordPress. */
async function sitesOf(connection: Connection, install: Install): Promise<Install[]> {
  const [config] = await connection.call<Text[]>("texts", [[escapeGlob(install.config)]]);
  if (!config?.text.includes("/etc/wordpress/config-")) return [install];
  const entries = await connection.call<{ name: string }[]>("entries", ["/etc/wordpress"]);
  return entries.flatMap(({ name }) => {
    const host = /^config-(.+)\.php$/.exec(name)?.[1];
    if (!host) return [];
    return { ...install, path: path.posix.join("/etc/wordpress", name), ...(host !== "default" && { host }) };
  });
}

function noSite([bare]: Found[], wanted: string | undefined): UserError {
  if (bare && !bare.config) {
    return new UserError(
      `${bare.root} holds WordPress, but no wp-config.php is in it or in the folder above.`,
      "give --path the folder of the live site, or add --sudo.",
    );
  }
  return new UserError(
    `No WordPress site was found ${wanted ? `at ${wanted}` : "in the usual places"} on the old machine.`,
    "give --path the folder that holds wp-load.php, and add --sudo if your user may not read it.",
  );
}

/** A path as a glob pattern that matches only itself. */
export function escapeGlob(file: string): string {
  return file.replace(/[*?[\]\\]/g, "\\$&");
}
