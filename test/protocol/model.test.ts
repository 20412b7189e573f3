import fc from "fast-check";
import { expect, test } from "vitest";
import { type Omission, play, type Schedule } from "./model.ts";
import { inPhp } from "./speakers.ts";

const move = fc.tuple(
  fc.nat(2),
  fc.integer({ min: 1, max: 16 }),
  fc.nat(4).map((chance) => chance === 0),
);
const schedules = fc.sample(fc.array(move, { minLength: 10, maxLength: 40 }), { seed: 20260301, numRuns: 5000 });

/** Two actors at every pair of steps of their lives, the first crashing there or waking later. */
const crossings: Schedule[] = [];
for (let first = 1; first <= 40; first++) {
  for (let second = 1; second <= 40; second++) {
    for (const crashes of [true, false]) {
      crossings.push([
        [2, 30, true],
        [0, first, crashes],
        [1, second, !crashes],
        [0, 30, false],
        [1, 30, false],
      ]);
    }
  }
}

test("no schedule of pauses and crashes loses an acknowledged write, or prunes the current epoch", () => {
  const worlds = [...schedules, ...crossings].map((schedule) => play(schedule));
  expect(worlds.flatMap((world) => world.acknowledged).length).toBeGreaterThan(10_000);
  expect(worlds.flatMap((world) => world.swept).length).toBeGreaterThan(10_000);
});

test.each<Omission>(["sync", "ownership check", "restore after the claim", "conditional write"])(
  "without the %s, the model loses one",
  (omission) => {
    expect(() => schedules.forEach((schedule) => play(schedule, omission))).toThrow(/^Lost /);
  },
);

test("the container's PHP makes the same transitions, and finds the same garbage", () => {
  const worlds = schedules.slice(0, 200).map((schedule) => play(schedule));
  const calls = worlds.flatMap((world) => world.calls);
  expect(inPhp(calls.map(({ record, call }) => ["transition", record, ...call]))).toEqual(
    calls.map(({ result }) => result),
  );
  expect(inPhp(worlds.flatMap((world) => world.swept).map((swept) => ["isGarbage", ...swept]))).not.toContain(false);
  const needed = calls.flatMap(({ result }) =>
    result?.current
      ? [result.current, result.owner, ...result.history].map(({ epoch }) => ["isGarbage", result, epoch])
      : [],
  );
  expect(new Set(inPhp(needed))).toEqual(new Set([false]));
});
