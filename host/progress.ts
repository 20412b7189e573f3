import { SingleBar } from "cli-progress";
import prettyBytes from "pretty-bytes";
import { interruption } from "./cleanup.ts";
import { isTerminal } from "./terminal.ts";
import { counted } from "./words.ts";

export type Unit = "bytes" | "files" | "rows" | "pages" | "events";

/** Something under way. With no unit, only the time that it has taken can be shown. */
export interface Activity {
  readonly started: number;
  readonly unit?: Unit;
  readonly total?: number;
  done: number;
}

/** Shows one activity at a time, below what has been said. */
export interface Display {
  show(activity: Activity | undefined): void;
  say(line: string): void;
}

/** Work that is over in a moment needs no bar. */
const moment = 500;
const plainEvery = 5000;
const barWidth = 16;

export function displayOn(stream: NodeJS.WriteStream): Display {
  return isTerminal(stream) ? liveLine(stream) : plainLines(stream);
}

/** What stays on the screen of a measured activity that has ended. */
export function closingLine(activity: Activity): string {
  const elapsed = performance.now() - activity.started;
  const done = amount(activity, activity.done);
  return elapsed < 1000 ? done : `${done} in ${clock(elapsed)}, ${rate(activity, elapsed)}`;
}

function liveLine(stream: NodeJS.WriteStream): Display {
  let shown: Activity | undefined;
  const bar = new SingleBar({
    stream,
    clearOnComplete: true,
    // Lines are cut to the terminal's width, so that none of its modes has to be changed and put back.
    linewrap: true,
    format: () => (shown && performance.now() - shown.started >= moment ? `    ${barOf(shown)}${state(shown)}` : ""),
  });
  function show(activity: Activity | undefined, line = ""): void {
    bar.stop();
    stream.write(line);
    shown = interruption.aborted ? undefined : activity;
    if (shown) bar.start(1, 0);
  }
  interruption.addEventListener("abort", () => show(undefined));
  return { show, say: (line) => show(shown, `${line}\n`) };
}

function plainLines(stream: NodeJS.WriteStream): Display {
  let timer: NodeJS.Timeout | undefined;
  const say = (line: string): void => void stream.write(`${line}\n`);
  return {
    say,
    show(activity) {
      clearInterval(timer);
      if (activity?.unit) timer = setInterval(() => say(`    ${state(activity)}`), plainEvery).unref();
    },
  };
}

function barOf({ done, total }: Activity): string {
  if (!total) return "";
  const filled = Math.floor(barWidth * Math.min(done / total, 1));
  return `[${"#".repeat(filled).padEnd(barWidth, "-")}] `;
}

function state(activity: Activity): string {
  const { unit, done, total = 0 } = activity;
  const elapsed = performance.now() - activity.started;
  if (!unit || done === 0) return `${clock(elapsed)} so far`;
  const [sofar, speed] = [amount(activity, done), rate(activity, elapsed)];
  // A total may prove too low, as that of a compressed download does.
  if (done > total) return `${sofar}, ${speed}, ${clock(elapsed)} so far`;
  return `${sofar} of ${amount(activity, total)}, ${speed}, ${clock(((total - done) * elapsed) / done + 999)} left`;
}

function amount({ unit = "bytes" }: Activity, value: number): string {
  return unit === "bytes" ? prettyBytes(Math.round(value)) : counted(Math.round(value), unit.slice(0, -1));
}

function rate(activity: Activity, elapsed: number): string {
  return `${amount(activity, (1000 * activity.done) / elapsed)}/s`;
}

/** `42 s`, `3 min 5 s`, `2 h 10 min`. */
function clock(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const minutes = Math.floor(seconds / 60);
  if (minutes === 0) return `${seconds} s`;
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
