import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import path from "node:path";

type Cleanup = () => void | Promise<void>;

const pending = new Set<Cleanup>();

/** Runs `cleanup` if the command is interrupted. The function returned withdraws it. */
export function onInterrupt(cleanup: Cleanup): () => void {
  pending.add(cleanup);
  return () => void pending.delete(cleanup);
}

let interrupted = false;

/** Work fails in odd ways while it is being cleaned up, and those failures are not worth printing. */
export function wasInterrupted(): boolean {
  return interrupted;
}

/** Makes Ctrl-C run the cleanups, newest first. A second Ctrl-C exits at once. */
export function handleInterrupts(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      const exit = (): never => process.exit(128 + constants.signals[signal]);
      if (interrupted) exit();
      interrupted = true;
      void runCleanups().then(exit);
    });
  }
}

async function runCleanups(): Promise<void> {
  for (const cleanup of [...pending].reverse()) {
    try {
      await cleanup();
    } catch {
      // The others must still run.
    }
  }
}

/** A private folder that goes when its `using` block ends or the command is interrupted. */
export function temporaryFolder(parent = tmpdir()): { path: string } & Disposable {
  const folder = mkdtempSync(path.join(parent, ".mayfly-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  const withdraw = onInterrupt(remove);
  return {
    path: folder,
    [Symbol.dispose]() {
      withdraw();
      remove();
    },
  };
}
