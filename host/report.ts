import { SingleBar } from "cli-progress";
import prettyBytes from "pretty-bytes";
import { redact } from "./secrets.ts";

/** What a command says while it works. It all goes to standard error; results go to standard output. */
export interface Report {
  step<T>(title: string, work: () => T | Promise<T>): Promise<T>;
  note(message: string): void;
  warn(message: string): void;
  /** `total` is undefined when it cannot be known, as for a pipe. */
  progress(unit: Unit, total?: number): Progress;
}

export interface Progress extends Disposable {
  advance(amount: number): void;
}

type Unit = "bytes" | "files" | "rows" | "pages";

export const silentReport: Report = {
  step: async (_title, work) => work(),
  note() {},
  warn() {},
  progress: () => ({ advance() {}, [Symbol.dispose]() {} }),
};

export function terminalReport(stream: NodeJS.WriteStream = process.stderr): Report {
  const clearLine = stream.isTTY ? "\r\x1b[K" : "";
  const say = (line: string): void => void stream.write(`${clearLine}${printable(line)}\n`);
  return {
    async step(title, work) {
      say(`==> ${title}`);
      return work();
    },
    note: (message) => say(`    ${message}`),
    warn: (message) => say(`    Warning: ${message}`),
    progress: (unit, total) => progressBar(stream, unit, total),
  };
}

/** Text from a dump or another machine must not show a secret or steer the terminal. */
export function printable(text: string): string {
  return redact(text).replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

function progressBar(stream: NodeJS.WriteStream, unit: Unit, total: number | undefined): Progress {
  const started = performance.now();
  const amount = (value: number): string =>
    unit === "bytes" ? prettyBytes(value) : `${Math.round(value).toLocaleString("en")} ${unit}`;
  const bar = new SingleBar({
    stream,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    linewrap: true,
    format(_options, { value }) {
      const rate = value / Math.max((performance.now() - started) / 1000, 0.001);
      const parts = [total === undefined ? amount(value) : `${amount(value)} of ${amount(total)}`];
      if (value > 0) parts.push(`${amount(rate)}/s`);
      if (total !== undefined && value > 0 && value < total) parts.push(`${Math.ceil((total - value) / rate)} s left`);
      return `    ${parts.join(", ")}`;
    },
  });
  // Work that is over in a moment needs no bar, only the closing line.
  let done = 0;
  let shown = false;
  return {
    advance(step) {
      done += step;
      if (shown) return bar.update(done);
      if (performance.now() - started < 500) return;
      shown = true;
      bar.start(total ?? Number.MAX_SAFE_INTEGER, done);
    },
    [Symbol.dispose]() {
      if (shown) bar.stop();
      else if (done > 0) stream.write(`    ${amount(done)}\n`);
    },
  };
}
