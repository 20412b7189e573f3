import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../host/package.ts";

export interface Outcome {
  /** For each statement, what the driver had against it. */
  errors: (string | null)[];
  database: Uint8Array;
}

/** WordPress's SQLite driver itself, running under php-wasm on a thread of its own. */
export class Driver implements AsyncDisposable {
  private readonly worker: Worker;
  private readonly failure: Promise<never>;

  /** `folder` is the plugin's. */
  constructor(folder: string) {
    this.worker = new Worker(packagePath("dist/migrate/sqlite/driver-worker.js"), { workerData: folder, execArgv: [] });
    this.failure = new Promise((_, reject) => this.worker.on("error", reject));
    // It is met in `run`, unless the dump is refused first.
    this.failure.catch(() => {});
  }

  /** Runs MySQL statements on a new, empty database. */
  async run(statements: string[]): Promise<Outcome> {
    this.worker.postMessage(statements.map(maskNames));
    const [outcome] = (await Promise.race([once(this.worker, "message"), this.failure])) as [Outcome];
    return outcome;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.worker.terminate();
  }
}

/** The driver can query any name, but will only define those in ASCII. */
function maskNames(sql: string): string {
  const mask = (character: string): string => `_mayfly_u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return sql.replace(/'(?:[^'\\]|\\.)*'|`[^`]*`/gs, (quoted) =>
    quoted[0] === "'" ? quoted : quoted.replace(/[\x80-\uffff]/g, mask),
  );
}

export function unmaskNames(text: string): string {
  return text.replace(/_mayfly_u([\da-f]{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
