import { expect, test } from "vitest";
import type { SiteRecord } from "../../replica/record.ts";
import { inPhp } from "./speakers.ts";

const day = 86_400;
const seconds = (time: string) => Date.parse(time) / 1000;

test("200 starts a day for 40 days leave at most 65 earlier epochs, which reach back 30 days", () => {
  const [{ history, current }] = inPhp<SiteRecord>([["churn", 200 * 40, day / 200]]);
  const ages = history.map(({ published }) => (seconds(current!.published) - seconds(published)) / day);
  expect(history.length).toBeLessThanOrEqual(65);
  expect(ages[0]).toBeGreaterThanOrEqual(30);
  expect(ages[0]).toBeLessThan(32);
  const longestGap = (list: number[]) => Math.max(...list.slice(1).map((age, index) => list[index] - age));
  expect(longestGap(ages)).toBeLessThan(1.01);
  expect(longestGap(ages.filter((age) => age < 1)) * 24).toBeLessThan(1.15);
});

test("the epoch that a migration or restore replaced stays as its undo, and a long one until its end is old", () => {
  const at = (minute: number) => new Date(Date.UTC(2026, 2, 1, 9, minute)).toISOString();
  const history = Array.from({ length: 15 }, (_, index) => ({
    epoch: index + 1,
    published: index === 0 ? "2025-01-01T00:00:00Z" : at(index),
    reason: { 3: "migrate", 5: "restore" }[index] ?? "start",
  }));
  const record = { history, current: { epoch: 16, published: at(20), reason: "start" } };
  const expiredAfter = (days: number) => ["expired", record, seconds(at(20)) + days * day, 30];
  expect(inPhp([expiredAfter(29), expiredAfter(32)])).toEqual([[2, 4], history.map(({ epoch }) => epoch)]);
});
