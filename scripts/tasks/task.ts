import { handleInterrupts } from "../../host/cleanup.ts";
import { UserError } from "../../host/errors.ts";
import { type Report, reportFailure, terminalReport } from "../../host/report.ts";

/** Runs a script's work, and ends a failure as the CLI does. */
export async function runTask(work: (report: Report) => Promise<void>): Promise<void> {
  handleInterrupts();
  await work(terminalReport()).catch(reportFailure);
}

/** The entries named, in the order given; all of them if none is. */
export function choose<T>(entries: Record<string, T>, names: string[], kind: string): [string, T][] {
  if (names.length === 0) return Object.entries(entries);
  return names.map((name) => {
    if (Object.hasOwn(entries, name)) return [name, entries[name] as T];
    throw new UserError(`There is no ${kind} called "${name}".`, `one of ${Object.keys(entries).join(", ")}.`);
  });
}
