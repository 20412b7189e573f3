// Which env file a command reads. One that only reads the site may find it; one that changes it must be given it.
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { shellWord } from "../host/words.ts";
import { hasSite } from "./config.ts";

interface Options {
  site: string;
  envFile?: string;
}

/** The file that was named; else the site's `.env`, unless the shell has a site's settings. */
export function findEnvFile({ site, envFile }: Options, report: Report): string | undefined {
  if (envFile !== undefined) return envFile;
  const file = path.join(site, ".env");
  const isThere = hasSite(site) && existsSync(file);
  const inShell = settingInShell();
  if (inShell !== undefined) {
    if (isThere || site !== ".") report.note(`Using the shell's settings, since it sets ${inShell}, and not ${file}.`);
    return undefined;
  }
  if (isThere) {
    report.note(`Using the settings in ${file}.`);
    return file;
  }
  if (site === "." || hasSite(site)) return undefined;
  throw new UserError(`${site} is not a site's repository: it has no mayfly.yaml.`, "check the path given to --site.");
}

/** For a command that writes to the buckets, where `--site` must not seem to choose them while other settings do. */
export function namedEnvFile({ site, envFile }: Options): string | undefined {
  const own = path.join(site, ".env");
  const advice = `add --env-file ${shellWord(own)}, if that is the site that you mean.`;
  if (envFile === undefined) {
    if (site === "." && (settingInShell() !== undefined || !existsSync(own))) return undefined;
    throw new UserError("This command writes to a site's buckets, so it reads no env file unless it is named.", advice);
  }
  const folder = path.dirname(envFile);
  if (site !== "." && hasSite(folder) && !(existsSync(site) && realpathSync(site) === realpathSync(folder))) {
    throw new UserError(
      `--site is ${site}, but ${envFile} is in another site's repository. Nothing was changed.`,
      `give --env-file as a path from the current folder, such as ${shellWord(own)}, or leave out --site.`,
    );
  }
  return envFile;
}

/** Any one variable that says which site is meant. */
function settingInShell(): string | undefined {
  return Object.keys(process.env)
    .sort()
    .find((name) => /^(SITENAME|LITESTREAM_|UPLOADS_|WORDPRESS_DB_HOST)/.test(name) && process.env[name]);
}
