import { rmSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { folderOf } from "../../site/support.ts";
import { writeFiles } from "../../support/archives.ts";
import { git, publish, startJob } from "./workflow.ts";

const commit = "Commit what is live";
const subjects = async (origin: string) => (await git(origin, "log", "--format=%s")).split("\n");

test("the workflow commits Mayfly's files alone, on top of what was pushed meanwhile", async () => {
  const dir = folderOf({ "mayfly.lock": "old", "mayfly.rejected": "", "package-lock.json": "old" });
  const origin = await publish(dir);
  const job = await startJob(origin);
  expect(await job.run(commit)).toMatchObject({ exitCode: 0 });
  expect(await subjects(origin)).toEqual(["Start"]);

  await git(dir, "commit", "--allow-empty", "--message=Meanwhile");
  await git(dir, "push");
  writeFiles(job.dir, { "mayfly.lock": "new", "package-lock.json": "new", stray: "" });
  rmSync(`${job.dir}/mayfly.rejected`);
  expect(await job.run(commit)).toMatchObject({ exitCode: 0 });
  expect(await subjects(origin)).toEqual(["Record the updates that were tried", "Meanwhile", "Start"]);
  expect(await git(origin, "show", "--name-status", "--format=")).toBe("M\tmayfly.lock\nD\tmayfly.rejected");
});

test("a repository that has been quiet for 45 days gets an empty commit", async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("GIT_COMMITTER_DATE", new Date(Date.now() - 46 * 86_400_000).toISOString());
  const origin = await publish(folderOf({ "mayfly.lock": "" }));
  vi.unstubAllEnvs();
  for (let run = 0; run < 2; run++) expect(await (await startJob(origin)).run(commit)).toMatchObject({ exitCode: 0 });
  expect(await subjects(origin)).toEqual(["Keep the schedules running", "Start"]);
});

test("with a key and no pinned host key, it stops and names the secret", async () => {
  const job = await startJob(await publish(folderOf({ "mayfly.lock": "" })), { MAYFLY_SSH_KEY: "a", MAYFLY_ENV: "b" });
  expect(await job.run("Update")).toMatchObject({
    failed: true,
    all: expect.stringContaining("MAYFLY_KNOWN_HOSTS: add"),
  });
});
