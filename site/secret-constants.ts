import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import path from "node:path";
import { type Env, readEnvFile } from "../host/env.ts";

/** Those settings, over the secret constants that `migrate` left in the repository. Plugins may not run without them. */
export async function withSecretConstants(siteDir: string, env: Env): Promise<Env> {
  return { ...(await carriedConstants(siteDir)), ...env };
}

/** A constant that does not fit a line of constants.env is in a file of its name beside it. */
async function carriedConstants(siteDir: string): Promise<Env> {
  const folder = path.join(siteDir, "secrets");
  if (!existsSync(folder)) return {};
  const names = (await readdir(folder, { withFileTypes: true })).filter((it) => it.isFile()).map((it) => it.name);
  const files = names.filter((name) => /^[A-Z_][A-Z0-9_]*$/.test(name) && name !== "README");
  return {
    ...Object.fromEntries(files.map((name) => [`MAYFLY_CONSTANT_${name}_FILE`, path.join(folder, name)])),
    ...(names.includes("constants.env") && (await readEnvFile(path.join(folder, "constants.env")))),
  };
}
