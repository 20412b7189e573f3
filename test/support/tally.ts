import type { Reporter, TestModule } from "vitest/node";

/** Ends the run with one plain line. A file that fails to load, a failed hook and a stray error count as failures. */
export default class Tally implements Reporter {
  onTestRunEnd(modules: readonly TestModule[], strayErrors: readonly unknown[]): void {
    const count = (state: "passed" | "failed" | "skipped") =>
      modules.flatMap((module) => [...module.children.allTests(state)]).length;
    const broken = modules.flatMap((module) => [module, ...module.children.allSuites()]);
    const failed = count("failed") + broken.filter((suite) => suite.errors().length > 0).length + strayErrors.length;
    if (count("skipped") > 0) console.log(`Skipped: ${count("skipped")}`);
    console.log(`${count("passed")} passed, ${failed} failed`);
  }
}
