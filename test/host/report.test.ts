import { Writable } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { terminalReport } from "../../host/report.ts";

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

function reportTo(isTTY: boolean) {
  let written = "";
  const sink = new Writable({ write: (chunk, _encoding, done) => ((written += chunk), done()) });
  const stream = Object.assign(sink, { isTTY, columns: 80 }) as unknown as NodeJS.WriteStream;
  /** Each drawing of a line starts by going to its first column. */
  const screen = () =>
    written.split("\n").map((line) => stripVTControlCharacters(line.split("\x1b[1G").at(-1)!.replace("\x1b7", "")));
  return { report: terminalReport(stream), written: () => written, screen };
}

test("a terminal has one line with the progress, rate and time left, and notes go above it", () => {
  const { report, screen } = reportTo(true);
  const progress = report.progress("bytes", 400e6);
  progress.advance(100e6);
  vi.advanceTimersByTime(50_000);
  report.note("A note");
  expect(screen()).toEqual(["    A note", "    [####------------] 100 MB of 400 MB, 2 MB/s, 2 min 30 s left"]);
  progress.advance(300e6);
  progress[Symbol.dispose]();
  expect(screen()).toEqual(["    A note", "    400 MB in 50 s, 8 MB/s", ""]);
  expect(vi.getTimerCount()).toBe(0);
});

test("a step that cannot be measured shows its time, except while something in it may ask for a password", async () => {
  const { report, screen } = reportTo(true);
  await report.step("Build", async () => {
    vi.advanceTimersByTime(3000);
    expect(screen().at(-1)).toBe("    3 s so far");
    const asking = () => (vi.advanceTimersByTime(2000), screen().at(-1));
    expect(await report.step("Log in", asking, { asks: true })).toBe("");
    expect(screen().at(-1)).toBe("    5 s so far");
  });
  expect(screen()).toEqual(["==> Build", "==> Log in", ""]);
});

test("a step that begins beside one that may ask does not draw over the question", async () => {
  const { report, screen } = reportTo(true);
  const build = () => report.step("Build", () => (vi.advanceTimersByTime(2000), screen().at(-1)));
  expect(await report.step("Install", build, { asks: true })).toBe("");
});

test.each([
  ["a pipe", false, "xterm"],
  ["a dumb terminal", true, "dumb"],
])("%s gets a plain line every few seconds", async (_name, isTTY, term) => {
  vi.stubEnv("TERM", term).stubEnv("NO_COLOR", "");
  const { report, written } = reportTo(isTTY);
  await report.step("List", () => {
    using progress = report.progress("files", 1500);
    for (let turn = 0; turn < 2; turn++) {
      progress.advance(1000);
      vi.advanceTimersByTime(5000);
    }
  });
  expect(written().split("\n")).toEqual([
    "==> List",
    "    1,000 files of 1,500 files, 200 files/s, 3 s left",
    "    2,000 files, 200 files/s, 10 s so far",
    "    2,000 files in 10 s, 200 files/s",
    "",
  ]);
});
