import { interruption } from "./cleanup.ts";
import { explain } from "./errors.ts";
import { withPasteableCommands } from "./invocation.ts";
import { withManualPaths } from "./manual.ts";
import { type Activity, closingLine, displayOn, type Unit } from "./progress.ts";
import { redact } from "./secrets.ts";
import { paint } from "./terminal.ts";

/** What a command says while it works. It all goes to standard error; results go to standard output. */
export interface Report {
  /** `asks` is for work that may ask on the terminal, as ssh and sudo do, and so must not be drawn over. */
  step<T>(title: string, work: () => T | Promise<T>, options?: { asks?: boolean }): Promise<T>;
  note(message: string): void;
  warn(message: string): void;
  /** `total` is undefined when it cannot be known, as for a pipe. */
  progress(unit: Unit, total?: number): Progress;
}

export interface Progress extends Disposable {
  advance(amount: number): void;
}

export const silentReport: Report = {
  step: async (_title, work) => work(),
  note() {},
  warn() {},
  progress: () => ({ advance() {}, [Symbol.dispose]() {} }),
};

export function terminalReport(stream: NodeJS.WriteStream = process.stderr): Report {
  const display = displayOn(stream);
  const underWay = new Set<{ activity: Activity | undefined }>();
  /** The latest is shown, unless any may be asking on the terminal. */
  function show(): void {
    const activities = [...underWay].map((entry) => entry.activity);
    display.show(activities.includes(undefined) ? undefined : activities.at(-1));
  }
  /** The function returned ends it, and says whether it had yet to end. */
  function begin(activity: Activity | undefined): () => boolean {
    const entry = { activity };
    underWay.add(entry);
    show();
    return () => {
      const wasUnderWay = underWay.delete(entry);
      show();
      return wasUnderWay;
    };
  }
  return {
    async step(title, work, { asks = false } = {}) {
      display.say(paint(stream, "bold", `==> ${printable(title)}`));
      const end = begin(asks ? undefined : { started: performance.now(), done: 0 });
      try {
        return await work();
      } finally {
        end();
      }
    },
    note: (message) => display.say(`    ${printable(message)}`),
    warn: (message) => display.say(`    ${paint(stream, "yellow", "Warning:")} ${printable(message)}`),
    progress(unit, total) {
      const activity = { started: performance.now(), unit, total, done: 0 };
      const end = begin(activity);
      return {
        advance: (amount) => void (activity.done += amount),
        [Symbol.dispose]() {
          if (end() && activity.done > 0 && !interruption.aborted) display.say(`    ${closingLine(activity)}`);
        },
      };
    },
  };
}

/** Ends a command that could not do its work. With `json`, standard output has the failure too. */
export function reportFailure(error: unknown, json = false): void {
  if (interruption.aborted) return;
  const told = explain(error);
  const [cause, advice] = [printable(told.error), printable(told.try)];
  if (process.env.MAYFLY_DEBUG && error instanceof Error) console.error(printable(error.stack ?? ""));
  console.error(
    `${paint(process.stderr, "red", "Error:")} ${cause}\n${paint(process.stderr, "bold", "Try:")} ${advice}`,
  );
  if (json) console.log(JSON.stringify({ error: cause, try: advice }));
  process.exitCode = 1;
}

/** A message as it is shown. Text from a dump or another machine must not show a secret or steer the terminal. */
export function printable(text: string): string {
  return withManualPaths(withPasteableCommands(redact(text))).replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}
