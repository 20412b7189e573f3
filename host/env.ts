import { readFileSync } from "node:fs";
import { messageOf, UserError } from "./errors.ts";
import { secret } from "./secrets.ts";
import { decodeText, readText } from "./text.ts";

/** The container's settings, as the CLI sees them. */
export type Env = Readonly<Record<string, string | undefined>>;

/** The process's environment, overridden by the env file if there is one. */
export async function loadEnv(file?: string): Promise<Env> {
  if (file === undefined) return process.env;
  return { ...process.env, ...(await readEnvFile(file)) };
}

export async function readEnvFile(file: string, option = "--env-file"): Promise<Env> {
  return parseEnv(await readText(file, `check the path given to ${option}.`), file);
}

/**
 * Reads `NAME=value` lines as `podman run --env-file` does, so that one file serves both: `#`, `$` and `\` in a value
 * are part of it. Compose's `export` and quotes around a whole value are understood too.
 */
export function parseEnv(text: string, file: string): Record<string, string> {
  const env: Record<string, string> = {};
  for (const [index, line] of text.split("\n").entries()) {
    if (/^\s*(#|[A-Za-z_]\w*\s*$|$)/.test(line)) continue;
    const [, name, value] = /^\s*(?:export\s+)?([A-Za-z_]\w*)\s*=(.*)$/s.exec(line) ?? [];
    if (name === undefined || value === undefined) {
      throw new UserError(`${file}, line ${index + 1}, is not NAME=value.`, "fix that line, or start it with #.");
    }
    if (/^(SITENAME|\w+_(BUCKET|ENDPOINT|REGION|PUBLIC_URL))$/.test(name) && /\s#/.test(value)) {
      throw new UserError(
        `${file}, line ${index + 1}, has a comment after the value of ${name}, which would be read as a part of it.`,
        "put the comment on a line of its own.",
      );
    }
    env[name] = value.trim().replace(/^(["'])(.*)\1$/s, "$2");
  }
  return env;
}

/** A setting, or undefined when it is unset or empty. `NAME_FILE` wins over `NAME`, less its last newline. */
export function setting(env: Env, name: string): string | undefined {
  const file = env[`${name}_FILE`];
  if (!file) return env[name] || undefined;
  try {
    return decodeText(readFileSync(file)).replace(/\n$/, "") || undefined;
  } catch (error) {
    throw new UserError(
      `${name}_FILE cannot be read (${messageOf(error)}).`,
      `check the path, or set ${name} instead.`,
    );
  }
}

/** A setting that is never printed. */
export function secretSetting(env: Env, name: string): string | undefined {
  const value = setting(env, name);
  return value && secret(value);
}

export function flag(env: Env, name: string): boolean {
  const value = setting(env, name)?.trim() ?? "false";
  if (/^(true|1|yes|on)$/i.test(value)) return true;
  if (/^(false|0|no|off)$/i.test(value)) return false;
  throw new UserError(`${name} is "${value}", which is neither true nor false.`, `set ${name}=true or ${name}=false.`);
}
