import { existsSync } from "node:fs";
import path from "node:path";
import { parseEnv } from "../../host/env.ts";
import { writeWhole } from "../../host/files.ts";
import { readText } from "../../host/text.ts";
import { firstFew } from "../../host/words.ts";
import type { Repository } from "./repository.ts";

const envFile = "secrets/constants.env";
const heading = "# Secret constants of wp-config.php. Give the container these variables, as with --env-file.\n";

/** Writes each constant as the variable from which the container defines it. */
export async function carrySecrets(repository: Repository, secrets: ReadonlyMap<string, string>): Promise<void> {
  if (secrets.size === 0) return;
  const read = async (name: string): Promise<string | undefined> => {
    const file = path.join(repository.dir, name);
    return existsSync(file) ? (await readText(file)).replace(/(?<=[^\n])$/, "\n") : undefined;
  };
  const write = async (name: string, text: string, mode?: number): Promise<void> => {
    if (!repository.dryRun) await writeWhole(path.join(repository.dir, name), text, mode);
  };
  // First, so that no secret is ever there unignored.
  const ignored = (await read(".gitignore")) ?? "";
  if (!/^\/?secrets\/?$/m.test(ignored)) await write(".gitignore", `${ignored}/secrets/\n`);

  let text = (await read(envFile)) ?? heading;
  const current = parseEnv(text, envFile);
  const inEnvFile: string[] = [];
  for (const [name, value] of secrets) {
    const variable = `MAYFLY_CONSTANT_${name}`;
    if (!fitsEnvFile(value) || name.endsWith("_FILE")) {
      await write(`secrets/${name}`, `${value}\n`, 0o600);
      repository.warnings.push(`Mount secrets/${name} in the container, and give its path as ${variable}_FILE.`);
      continue;
    }
    inEnvFile.push(name);
    const conflict = `${envFile} keeps its own ${variable}, which is not the old site's.`;
    if (current[variable] === undefined) text += `${variable}=${value}\n`;
    if (repository.accepts(variable, current[variable], value, conflict)) {
      text = text.replace(
        new RegExp(String.raw`^(\s*(?:export\s+)?${variable})\s*=.*`, "m"),
        () => `${variable}=${value}`,
      );
    }
  }
  if (inEnvFile.length === 0) return;
  await write(envFile, text, 0o600);
  repository.warnings.push(
    `Secret constants are in ${envFile}, which git ignores: ${firstFew(inEnvFile)}. ` +
      "mayfly deploy and mayfly manifest pass them on; podman run needs that file as a second --env-file.",
  );
}

/** Podman takes a value as it stands, and Compose strips quotes and comments and expands `$`. Both must agree. */
function fitsEnvFile(value: string): boolean {
  return !/^["'\s]|\s$|\s#|[$\p{Cc}]/u.test(value);
}
