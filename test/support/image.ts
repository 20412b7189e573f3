import { createHash } from "node:crypto";
import path from "node:path";
import { packagePath } from "../../host/package.ts";
import { silentReport } from "../../host/report.ts";
import { testEngine } from "./engine.ts";
import { oncePerRun } from "./once.ts";

/** The image of a site, by default test/fixtures/site, built once per run. Each checkout has tags of its own. */
export function testImage(siteDir = packagePath("test/fixtures/site")): Promise<string> {
  const id = createHash("sha256").update(path.resolve(siteDir)).digest("hex").slice(0, 10);
  return oncePerRun(`image-${id}`, async () => {
    const { buildImage } = await import("../../image/build.ts");
    const options = { siteDir, tag: `localhost/mayfly-test:${id}`, sources: "packages", report: silentReport } as const;
    return (await buildImage({ ...options, engine: await testEngine() })).tag;
  });
}
