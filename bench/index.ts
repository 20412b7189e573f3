// `pnpm bench [name [argument]...]`. A benchmark is a file in this folder that exports `run`; its helpers are in subfolders.
import { readdirSync } from "node:fs";
import { choose, runTask } from "../scripts/tasks/task.ts";

interface Benchmark {
  run: (args: string[]) => Promise<void>;
}

process.env.AWS_EC2_METADATA_DISABLED = "true";
process.env.MAYFLY_SOURCES ||= "packages";

const benchmarks = Object.fromEntries(
  readdirSync(new URL(".", import.meta.url))
    .filter((file) => file.endsWith(".ts") && file !== "index.ts")
    .sort()
    .map((file) => [file.replace(/\.ts$/, ""), new URL(file, import.meta.url).href]),
);

await runTask(async (report) => {
  const [name, ...args] = process.argv.slice(2);
  for (const [title, url] of choose(benchmarks, name ? [name] : [], "benchmark")) {
    const { run } = (await import(url)) as Benchmark;
    await report.step(`Benchmark: ${title}`, () => run(args));
  }
});
