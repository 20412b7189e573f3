import { needs } from "./needs.ts";
import { choose, runTask } from "./task.ts";

await runTask(async (report) => {
  const jobs = process.argv.slice(2);
  for (const [, install] of choose(needs, jobs, "job")) await install(report);
  if (jobs.length === 0) console.log("This machine has all that scripts/demo, scripts/test and scripts/lint need.");
});
