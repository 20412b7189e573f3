import { expect, test } from "vitest";
import { silentReport } from "../../host/report.ts";
import { sideBySide } from "../../host/side-by-side.ts";
import { waitFor } from "../support/wait.ts";

test("each job starts before any has ended, and the results are in order", async () => {
  let started = 0;
  const job = (result: string) => async () => {
    started++;
    await waitFor("both jobs to start", () => started === 2);
    return result;
  };
  expect(await sideBySide(silentReport, job("a"), job("b"))).toEqual(["a", "b"]);
});

test("a failure is told while the other job runs, and thrown when that has ended", async () => {
  const said: string[] = [];
  const report = { ...silentReport, warn: (message: string) => void said.push(message) };
  const slow = async () => {
    await waitFor("the warning", () => said.length > 0);
    said.push("ended");
  };
  await expect(sideBySide(report, slow, () => Promise.reject(new Error("No theme.")))).rejects.toThrow("No theme.");
  expect(said).toEqual([expect.stringMatching(/^No theme\.\nThe other work goes on/), "ended"]);
});
