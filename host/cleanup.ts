import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import path from "node:path";

type Cleanup = () => void | Promise<void>;

const pending = new Set<Cleanup>();
const folders = new Set<string>();
const controller = new AbortController();

/** Aborted by Ctrl-C. Work fails in odd ways while it is being cleaned up, and those failures are not worth printing. */
export const interruption = controller.signal;

/** Runs `cleanup` if the command is interrupted. The function returned withdraws it. */
export function onInterrupt(cleanup: Cleanup): () => void {
  pending.add(cleanup);
  return () => void pending.delete(cleanup);
}

/** Makes Ctrl-C run the cleanups, newest first. Temporary folders go last, and however the process exits. */
export function handleInterrupts(): void {
  let isSlow = false;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      const code = 128 + constants.signals[signal];
      if (isSlow) process.exit(code);
      // Under npm and pnpm one Ctrl-C comes twice: from the terminal, and passed on by them.
      if (interruption.aborted) return;
      process.exitCode = code;
      controller.abort(new Error("The command was interrupted."));
      setTimeout(() => {
        isSlow = true;
        process.stderr.write("Cleaning up. Press Ctrl-C again to stop at once.\n");
      }, 1000);
      void cleanUpAndExit(code);
    });
  }
  // A terminal that has been closed must not stop the cleanups.
  process.stderr.on("error", () => {});
  process.on("exit", () => folders.forEach(remove));
}

/** The work goes on meanwhile, and may add cleanups. */
async function cleanUpAndExit(code: number): Promise<void> {
  for (let cleanup; (cleanup = [...pending].at(-1));) {
    pending.delete(cleanup);
    try {
      await cleanup();
    } catch {
      // The others must still run.
    }
  }
  process.exit(code);
}

/** A private folder that goes when its `using` block or the command ends. */
export function temporaryFolder(parent = tmpdir()): { path: string } & Disposable {
  // Each long stage starts with one, so this keeps an interrupted command from retrying, or going on to the next.
  interruption.throwIfAborted();
  const folder = mkdtempSync(path.join(parent, ".mayfly-"));
  folders.add(folder);
  return { path: folder, [Symbol.dispose]: () => remove(folder) };
}

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  folders.delete(folder);
}
