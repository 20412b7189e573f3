import { handleInterrupts, wasInterrupted } from "../../host/cleanup.ts";
import { explain, UserError } from "../../host/errors.ts";
import { printable, type Report, terminalReport } from "../../host/report.ts";

/** Runs a script's work, and ends a failure as the CLI does. */
export async function runTask(work: (report: Report) => Promise<void>): Promise<void> {
  handleInterrupts();
  try {
    await work(terminalReport());
  } catch (error) {
    if (wasInterrupted()) return;
    const { error: cause, try: advice } = explain(error);
    if (process.env.MAYFLY_DEBUG) console.error(error);
    console.error(printable(`Error: ${cause}\nTry: ${advice}`));
    process.exitCode = 1;
  }
}

/** The entries named, in the order given; all of them if none is. */
export function choose<T>(entries: Record<string, T>, names: string[], kind: string): [string, T][] {
  if (names.length === 0) return Object.entries(entries);
  return names.map((name) => {
    if (Object.hasOwn(entries, name)) return [name, entries[name] as T];
    throw new UserError(`There is no ${kind} called "${name}".`, `one of ${Object.keys(entries).join(", ")}.`);
  });
}
