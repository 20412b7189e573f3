import { secret } from "../../host/secrets.ts";
import { isReservedConstant } from "../../site/schema.ts";
import type { CarryContext } from "./carry.ts";
import { forProduction } from "./development.ts";
import { carrySecrets } from "./secrets-file.ts";

/** These describe the old machine, or something that the container decides. */
const leftBehind = new RegExp(
  `^(${[
    "WPINC|DB_.*|MYSQL_.*|FS_.*|FTP_.*|WP_TEMP_DIR|WP_CLI.*",
    "UPLOADS|UPLOADBLOGSDIR|BLOGUPLOADDIR|WP_(CONTENT|PLUGIN|LANG)_(DIR|URL)|WPMU_PLUGIN_URL|PLUGINDIR|MUPLUGINDIR",
    "COOKIE_DOMAIN|(SITE|ADMIN_|PLUGINS_)?COOKIE_?PATH|FORCE_SSL_(ADMIN|LOGIN)|RELOCATE",
    "WP_ALLOW_REPAIR|WP_CACHE.*|WPCACHEHOME|WP_REDIS_.*|WP_PROXY_.*",
    "DISABLE_WP_CRON|ALTERNATE_WP_CRON|DISALLOW_FILE_(EDIT|MODS)|AUTOMATIC_UPDATER_DISABLED|WP_AUTO_UPDATE_CORE",
    "WP_CORE_UPDATE|CORE_UPGRADE_SKIP_NEW_BUNDLED|WFWAF_.*",
    "(WP_ALLOW_)?MULTISITE|SUBDOMAIN_INSTALL|VHOST|SUNRISE|(DOMAIN|PATH)_CURRENT_SITE",
  ].join("|")})$`,
);

/** The site's own constants go into mayfly.yaml, and those that may be secrets into a file that git ignores. */
export async function carryConstants({ site, repository }: CarryContext): Promise<void> {
  const secrets = new Map<string, string>();
  const skip = (name: string, why: string) => repository.warnings.push(`The constant ${name} was left behind: ${why}.`);
  const { constants, warning } = forProduction(site.constants);
  if (warning) repository.warnings.push(warning);
  // Bedrock's name for the folder, which its themes build paths from.
  if (site.layout.movedContentPath && constants.CONTENT_DIR === site.layout.movedContentPath)
    constants.CONTENT_DIR = "/wp-content";
  for (const [name, value] of Object.entries(constants)) {
    if (isReservedConstant(name) || leftBehind.test(name)) continue;
    if (/^(SITE|BLOG)_ID_CURRENT_SITE$/.test(name) && Number(value) === 1) continue;
    if (!/^[A-Za-z_]\w*$/.test(name)) skip(name, "mayfly.yaml cannot hold its name");
    else if (typeof value === "object") skip(name, "it is an array or null, so define it in a must-use plugin");
    else if (typeof value === "string" && looksSecret(name, value)) secrets.set(name, secret(value));
    else if (typeof value === "string" && isOldPath(value, site.layout.root))
      skip(name, "it is a path on the old machine");
    else repository.set(["constants", name], value);
  }
  await carrySecrets(repository, secrets);
}

/** It errs towards yes: a harmless value among the secrets costs little, and a key in git cannot be taken back. */
function looksSecret(name: string, value: string): boolean {
  const words = /key|secret|pass|pwd|(^|_)pw($|_)|token|salt|licen[cs]e|credential|auth|dsn|private|webhook|serial/i;
  const hasToken = value.match(/[\w+=-]{20,}/g)?.some((run) => /\d/.test(run) && /[a-z]/i.test(run)) ?? false;
  const holdsSettings = /^(a:\d+:)?\{/.test(value) && words.test(value);
  return value !== "" && (words.test(name) || hasToken || holdsSettings || /:\/\/[^/\s]+@/.test(value));
}

function isOldPath(value: string, root: string): boolean {
  return value.startsWith(root) || /^\/(var|home|srv|opt|usr|etc)\//.test(value);
}
