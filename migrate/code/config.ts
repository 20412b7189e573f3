import { secret } from "../../host/secrets.ts";
import type { Source } from "../source.ts";
import type { Layout } from "./layout.ts";

export type Constants = Record<string, unknown>;

/** What running wp-config.php showed: see migrate/vm/remote/config.php. */
export interface Config {
  constants: Constants;
  tablePrefix: string | null;
  /** It got as far as loading WordPress. */
  finished: boolean;
  /** The files that it includes and that could not be read. */
  unread: string[];
  /** The files that it looked for and did not find. */
  sought: string[];
  /** The folder of the Composer autoloader that it includes. */
  vendor: string | null;
  failedAt: string | null;
}

/** The request's host, for a wp-config.php that asks and a site whose host is not known yet. */
export const unknownHost = "mayfly.invalid";

/**
 * Less those that only echo the request, as `define('WP_HOME', 'https://' . $_SERVER['HTTP_HOST'])` does. `probe` is
 * what wp-config.php defines for `unknownHost`.
 */
export function knownConstants(constants: Constants, probe = constants): Constants {
  return Object.fromEntries(Object.entries(constants).filter(([name]) => !textOf(probe, name)?.includes(unknownHost)));
}

/** A constant's value if it is text, and not empty. */
export function textOf(constants: Constants, name: string): string | undefined {
  const value = constants[name];
  return (typeof value === "string" && value) || undefined;
}

/** What the pipeline needs to know of wp-config.php. */
export function configFacts(
  { constants, tablePrefix }: Pick<Config, "constants" | "tablePrefix">,
  layout: Layout,
): Pick<Source, "tablePrefix" | "url" | "uploadsUrl" | "salts"> {
  const salts = Object.keys(constants)
    .filter((name) => /^(AUTH|SECURE_AUTH|LOGGED_IN|NONCE)_(KEY|SALT)$/.test(name))
    .map((name) => [name, textOf(constants, name) ?? ""] as const)
    .filter(([, value]) => value !== "")
    .map(([name, value]) => [name, secret(value)] as const);
  return {
    tablePrefix: tablePrefix ?? undefined,
    url: textOf(constants, "WP_HOME")?.replace(/\/+$/, ""),
    uploadsUrl: layout.movedUploadsUrl,
    salts: salts.length > 0 ? Object.fromEntries(salts) : undefined,
  };
}
