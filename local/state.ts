import { createHash, randomBytes } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { UserError } from "../host/errors.ts";
import { writeWhole } from "../host/files.ts";
import { readText } from "../host/text.ts";
import { hasSite } from "../site/config.ts";
import { defaultPort } from "./ports.ts";

export const profiles = ["redis", "mariadb"] as const;
export type Profile = (typeof profiles)[number];

const schema = z.object({
  format: z.literal(1),
  /** The site's repository. */
  dir: z.string(),
  /** Compose's name for the stack, and so for its volumes. */
  project: z.string().regex(/^mayfly-[a-z0-9-]+$/),
  engine: z.enum(["podman", "docker"]).optional(),
  port: z.int(),
  /** MinIO's and MariaDB's. */
  secret: z.string().regex(/^[0-9a-f]{32}$/),
  adminPassword: z.string(),
  profiles: z.array(z.enum(profiles)),
  xdebug: z.boolean(),
  mail: z.boolean().default(true),
});

/** What the local stack remembers between commands. The site's data is not here, but in the engine's volumes. */
export type State = z.infer<typeof schema>;

/** The services that run beside the site. */
export function helpersOf({ mail, profiles }: State): ("minio" | "mailpit" | Profile)[] {
  return mail ? ["minio", "mailpit", ...profiles] : ["minio", ...profiles];
}

/** A path in the repository's `.mayfly` folder. */
export function statePath(dir: string, ...parts: string[]): string {
  return path.join(dir, ".mayfly", ...parts);
}

/** The saved state, or a new one. That has the same project as any before it here, so deleting .mayfly loses no data. */
export async function loadState(siteDir: string): Promise<State> {
  const dir = existsSync(siteDir) ? realpathSync(siteDir) : siteDir;
  const saved = await readState(stateFile(dir));
  // A moved repository takes its stack along; a copied one gets its own.
  const isCopy = saved && saved.dir !== dir && existsSync(stateFile(saved.dir));
  if (saved && !isCopy) return { ...saved, dir };
  if (!hasSite(dir)) {
    throw new UserError(
      `${path.resolve(siteDir)} has no mayfly.yaml.`,
      "run this in a site's repository, or name one with --site.",
    );
  }
  const name =
    path
      .basename(dir)
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return {
    format: 1,
    dir,
    project: ["mayfly", ...name.slice(0, 3), createHash("sha256").update(dir).digest("hex").slice(0, 6)].join("-"),
    port: defaultPort,
    secret: randomBytes(16).toString("hex"),
    adminPassword: randomBytes(8).toString("hex"),
    profiles: [],
    xdebug: false,
    mail: true,
  };
}

export async function saveState(state: State): Promise<void> {
  await writeWhole(statePath(state.dir, ".gitignore"), "*\n");
  await writeWhole(stateFile(state.dir), `${JSON.stringify(state, null, 2)}\n`, 0o600);
}

function stateFile(dir: string): string {
  return statePath(dir, "dev", "state.json");
}

async function readState(file: string): Promise<State | undefined> {
  if (!existsSync(file)) return undefined;
  const text = await readText(file);
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new UserError(
      `${file} is damaged, or was written by a newer Mayfly.`,
      "delete it. The local site's data is kept elsewhere, and stays.",
    );
  }
}
