import { readEnvFile, secretSetting, setting } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { withSecretConstants } from "../site/secret-constants.ts";

export interface Settings {
  /** Those that may stand in a manifest. */
  plain: Record<string, string>;
  /** A value is read only when it is wanted, since its file may be on the server alone. */
  secrets: Record<string, () => string>;
}

/** Whatever is not known to be harmless is a secret. */
const harmless = [
  /^(SITENAME|PORT|SMTP_FROM|TZ)$/,
  /^(LITESTREAM|UPLOADS)_(BUCKET|ENDPOINT|REGION|USE_ROLE|PUBLIC_URL|PATH_STYLE|ACL)$/,
  /^WORDPRESS_(DB_(HOST|NAME|USER|CHARSET|COLLATE)|TABLE_PREFIX|DEBUG)$/,
  /^MAYFLY_(?!CONSTANT_|ADMIN_|.*(KEY|SECRET|PASSWORD|TOKEN))/,
  /^MAYFLY_CONSTANT_WP_REDIS_(HOST|PORT|DATABASE)$/,
];

const containers = /^((LITESTREAM|UPLOADS|WORDPRESS|MAYFLY|SMTP)_\w+|SITENAME|PORT|TZ)$/;

/** These are about the machine that the env file is on, or are no way to run a real site. */
const local = /^MAYFLY_(LISTEN|DEV|TRIAL|DATABASE|ENGINE|SOURCES|UPSTREAM_MIRROR|CACHE|COMPOSE|DEBUG)$/;

/** A site's settings: its env file, over the secret constants that `migrate` left in its repository. */
export async function readSettings(siteDir: string, envFile: string, report: Report): Promise<Settings> {
  const env = await withSecretConstants(siteDir, await readEnvFile(envFile));
  const given = Object.keys(env).filter((name) => env[name]);
  const settings: Settings = { plain: {}, secrets: {} };
  const nameOf = (variable: string): string => variable.replace(/_FILE$/, "");
  const isUsed = (variable: string): boolean => containers.test(nameOf(variable)) && !local.test(nameOf(variable));

  for (const name of [...new Set(given.filter(isUsed).map(nameOf))].sort()) {
    const value = harmless.some((pattern) => pattern.test(name)) ? setting(env, name)?.trim() : undefined;
    // An address can have a password in it.
    if (value === undefined || (name !== "SMTP_FROM" && /@|\p{Cc}/u.test(value))) {
      settings.secrets[name] = () => secretSetting(env, name) ?? "";
    } else if (/\p{Cc}/u.test(value)) {
      throw new UserError(`${envFile}: ${name} has a line break or a control character.`, "give it as one line.");
    } else {
      settings.plain[name] = value;
    }
  }
  const unused = given.filter((variable) => !isUsed(variable));
  if (unused.length > 0) report.warn(`Left out of the manifest, from ${envFile}: ${unused.join(", ")}.`);
  return settings;
}
