import { mkdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { execa } from "execa";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { integrityFaults } from "../../../host/sqlite.ts";
import { txidOf } from "../../../replica/ltx.ts";
import { storeFromEnv } from "../../../replica/store.ts";
import { withTimeline } from "../../../replica/timeline.ts";
import { waitFor } from "../../support/wait.ts";
import { ask } from "../support/clients.ts";
import type { World } from "../support/world.ts";
import type { Outcome } from "./counts.ts";
import type { ChaosSite } from "./site.ts";
import type { Writers } from "./writers.ts";

const keysPerRequest = 100;
const kindsOfKey: Record<string, string> = { row: "rows", file: "uploads", kept: "kept files" };

/** Reads every row and file through a container that has just started, and so has only what the buckets have. */
export async function checkWrites(site: ChaosSite, { entries, stylesheets }: Writers, outcome: Outcome): Promise<void> {
  const values = await read(
    site,
    entries.map(({ key }) => key),
  );
  for (const [index, { key, allowed, history }] of entries.entries()) {
    outcome.checks.add(`${kindsOfKey[key.split(":")[0] as string]} read at the end`);
    if (!allowed.includes(values[index] as string)) {
      outcome.violations.push(`${site.name}: lost: ${key} holds "${values[index]}" after ${history.join(", ")}`);
    }
  }
  const rows = await read(
    site,
    stylesheets.map((key) => `row:${key}`),
  );
  const files = await read(site, stylesheets);
  for (const [index, key] of stylesheets.entries()) {
    outcome.checks.add("visitors' rows compared with their files");
    if (rows[index] && !files[index]) outcome.violations.push(`${site.name}: a row names the missing ${key}`);
  }
}

/** A deny rule counts once it is stored, acknowledged or not. The container has a while to finish the moves for one. */
export async function checkPrivacy({ name, world, uploads }: ChaosSite, outcome: Outcome): Promise<void> {
  const privateFiles = await world.keys("files/");
  const rules = privateFiles.filter((key) => key.endsWith("/.htaccess"));
  const denied = new Set(rules.map((key) => path.posix.dirname(key).replace(/^files/, "uploads")));
  const underRules = async () => (await uploads.keys()).filter((key) => denied.has(path.posix.dirname(key)));
  await waitFor("the moves", async () => (await underRules()).length === 0, 30).catch(() => undefined);
  const byName = (await uploads.keys()).filter((key) => /secret|htaccess/.test(key));
  outcome.violations.push(...[...byName, ...(await underRules())].map((key) => `${name}: exposed: ${key} is public`));
  outcome.checks.add("private files looked for in the public bucket", privateFiles.length);
}

/** Has stock Litestream restore each transaction that the history offers, from a download of its epoch. */
export async function checkRestorePoints(name: string, world: World, litestream: string, outcome: Outcome) {
  const epochs = await withTimeline(storeFromEnv(world.env, "LITESTREAM"), (timeline) => timeline.epochs);
  for (const { epoch, ends, whole } of epochs) {
    if (!whole) outcome.violations.push(`${name}: damaged: epoch ${epoch} lacks files`);
    using folder = temporaryFolder();
    for (const key of await world.keys(`epochs/${epoch}/`)) {
      const [, , level, file = ""] = key.split("/");
      const levelFolder = path.join(folder.path, "ltx", String(Number(level)));
      await mkdir(levelFolder, { recursive: true });
      await writeFile(path.join(levelFolder, file), await world.get(key));
    }
    const database = path.join(folder.path, "site.sqlite");
    for (const { last } of ends) {
      const flags = ["-txid", txidOf(last), "-o", database, `file://${folder.path}`];
      const { failed, all } = await execa(litestream, ["restore", ...flags], { reject: false, all: true });
      const [fault] = failed ? [all] : integrityFaults(database);
      if (fault !== undefined) outcome.violations.push(`${name}: damaged: epoch ${epoch} at ${txidOf(last)}: ${fault}`);
      outcome.checks.add("restore points given the full integrity check");
      await rm(database, { force: true });
    }
  }
  outcome.effects.add(
    "epochs pruned, or claimed and never begun",
    (await world.record()).owner.epoch - (await storedEpochs(world)),
  );
}

async function storedEpochs(world: World): Promise<number> {
  return new Set((await world.keys("epochs/")).map((key) => key.split("/")[1])).size;
}

async function read(site: ChaosSite, keys: string[]): Promise<string[]> {
  const values: string[] = [];
  for (let from = 0; from < keys.length; from += keysPerRequest) {
    const url = `/?chaos-read=${keys.slice(from, from + keysPerRequest).join()}`;
    // As an editor's POST, it fails if a file cannot be read, and does not take that for a missing one.
    const { status, body } = await ask(site.only(), "POST", url, { cookie: "wordpress_logged_in_x=1" });
    if (status !== 200) throw new Error(`Reading the rows and files gave ${status}: ${body}`);
    values.push(...(JSON.parse(body) as string[]));
  }
  return values;
}
