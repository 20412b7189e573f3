import path from "node:path";
import { writeFile } from "node:fs/promises";
import { execa } from "execa";
import { temporaryFolder } from "../host/cleanup.ts";
import { UserError } from "../host/errors.ts";
import { stopOnInterrupt } from "../host/programs.ts";
import type { Report } from "../host/report.ts";
import { locationOf, type Store } from "./store.ts";

/** A plain Litestream replica in a store. */
export interface Replica {
  readonly store: Store;
  /** From the store's prefix: `epochs/7/`, or empty for a replica at the prefix itself. */
  readonly folder: string;
  /** The binary. */
  readonly litestream: string;
  /** Told how far a restore has come. */
  readonly report?: Report;
}

export function epochFolder(epoch: number): string {
  return `epochs/${epoch}/`;
}

interface Run {
  command: "replicate" | "restore";
  flags: string[];
  /** An absolute path: what is replicated, or where it is restored. */
  database: string;
  /** How much will travel. Litestream would wait a day on a silent store, so this sets a limit. */
  bytes: number;
}

const slowestBytesPerSecond = 50_000;

/** Runs Litestream once, and gives its standard output. */
export async function runLitestream(replica: Replica, { command, flags, database, bytes }: Run): Promise<string> {
  const { store, folder, litestream } = replica;
  using scratch = temporaryFolder();
  const config = path.join(scratch.path, "litestream.yml");
  await writeFile(config, JSON.stringify(configuration(replica, database)));

  const target = command === "restore" ? [database] : [];
  const timeout = Math.ceil(3 * store.timeout + (1000 * bytes) / slowestBytesPerSecond);
  const running = execa(litestream, [command, "-config", config, "-no-expand-env", ...flags, ...target], {
    env: await environment(store),
    extendEnv: false,
    stdin: "ignore",
    timeout,
    killSignal: "SIGKILL",
    reject: false,
  });
  const result = await stopOnInterrupt(running, () => running.kill());
  if (!result.failed) return result.stdout;

  const lines = `${result.stdout}\n${result.stderr}`.split("\n");
  const said = lines.findLast((line) => /error/i.test(line))?.replace(/^Error: /, "") ?? result.shortMessage;
  const why = result.timedOut ? `it had not finished after ${Math.round(timeout / 1000)} s` : said?.slice(0, 400);
  throw new UserError(
    `Litestream could not ${command} ${command === "replicate" ? "to " : ""}${locationOf(store, folder)}: ${why}.`,
    "check the connection to the S3 provider, and that no expiry rule deletes from the bucket; then run the command again.",
  );
}

/** JSON is YAML, and keeps each value text. It holds no key. */
function configuration({ store, folder }: Replica, database: string): unknown {
  const replica = {
    type: "s3",
    bucket: store.bucket,
    path: (store.prefix + folder).replace(/\/$/, ""),
    region: store.region,
    endpoint: store.endpoint,
    "force-path-style": store.isPathStyle,
  };
  return {
    "shutdown-sync-timeout": "1s",
    logging: { level: "warn", stderr: true },
    dbs: [{ path: database, replica }],
  };
}

/** Litestream gets the very keys that the store's client uses, and nothing from the user's own AWS settings. */
async function environment(store: Store): Promise<NodeJS.ProcessEnv> {
  const { accessKeyId, secretAccessKey, sessionToken } = await store.client.config.credentials();
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(AWS|LITESTREAM|UPLOADS)_/.test(name))),
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_SESSION_TOKEN: sessionToken,
    AWS_CONFIG_FILE: "/dev/null",
    AWS_SHARED_CREDENTIALS_FILE: "/dev/null",
    AWS_EC2_METADATA_DISABLED: "true",
  };
}
