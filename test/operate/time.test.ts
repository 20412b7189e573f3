import fc from "fast-check";
import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { localTime, parseTime } from "../../operate/time.ts";

const now = Date.parse("2026-11-02T12:00:00Z");

beforeEach(() => void vi.stubEnv("TZ", "Europe/Berlin"));
afterAll(() => void vi.unstubAllEnvs());

test.each([
  ["now", "2026-11-02T12:00:00Z"],
  ["2 hours ago", "2026-11-02T10:00:00Z"],
  [" An  Hour ago ", "2026-11-02T11:00:00Z"],
  ["90m ago", "2026-11-02T10:30:00Z"],
  ["1.5 days ago", "2026-11-01T00:00:00Z"],
  ["9:05", "2026-11-02T08:05:00Z"],
  ["yesterday 18:00", "2026-11-01T17:00:00Z"],
  ["2026-07-01", "2026-06-30T22:00:00Z"],
  ["2026-07-01 14:30", "2026-07-01T12:30:00Z"],
  ["2026-07-01T14:30:05.123456Z", "2026-07-01T14:30:05.123Z"],
  ["2026-07-01 14:30 UTC", "2026-07-01T14:30:00Z"],
  ["2026-07-01T14:30:00-0330", "2026-07-01T18:00:00Z"],
  ["2026-10-25 02:30", "2026-10-25T00:30:00Z"],
])("%j in Berlin is %s", (text, expected) => {
  expect(parseTime(text, "--at", now)).toBe(Date.parse(expected));
});

test.each([
  "",
  "soon",
  "2 hours",
  "2 months ago",
  "01/02/2026",
  "2026-02-30",
  "25:00",
  "2026-03-29 02:30",
  "9999999 weeks ago",
])("%j is refused, not guessed at", (text) =>
  expect(() => parseTime(text, "--at", now)).toThrow(/not a time that exists/),
);

test("a time in the future is refused, with the zone that it was taken in", () => {
  expect(() => parseTime("14:00", "--at", now)).toThrow("--at is 2026-11-02 14:00:00 +01:00, which is in the future.");
});

test.each(["Europe/Berlin", "America/St_Johns", "Pacific/Kiritimati", "UTC"])(
  "a time shown in %s reads back exactly",
  (zone) => {
    vi.stubEnv("TZ", zone);
    fc.assert(
      fc.property(fc.integer({ min: 1.5e12, max: now }), (time) => parseTime(localTime(time), "--at", now) === time),
    );
  },
);
