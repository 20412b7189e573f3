import { interruption } from "./cleanup.ts";
import { messageOf } from "./errors.ts";
import type { Report } from "./report.ts";

/**
 * Runs jobs at once, and gives their results. A failure is told when it happens, but thrown only once the others have
 * ended, so that none is left running and what they make is kept for the next run.
 */
export async function sideBySide<T extends unknown[]>(
  report: Report,
  ...jobs: { [At in keyof T]: () => Promise<T[At]> }
): Promise<T> {
  let running = jobs.length;
  const failures: unknown[] = [];
  async function run(job: () => Promise<unknown>): Promise<unknown> {
    try {
      return await job();
    } catch (error) {
      failures.push(error);
    } finally {
      running--;
    }
    // A job that has nothing to do ends in a moment, and is not worth a word.
    setTimeout(() => {
      if (running === 0 || interruption.aborted) return;
      report.warn(`${messageOf(failures[0])}\nThe other work goes on, and is kept for the next run. Ctrl-C stops it.`);
    }, 2000).unref();
  }
  const results = await Promise.all(jobs.map(run));
  if (failures.length > 0) throw failures[0];
  return results as T;
}
