import { execa } from "execa";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";

/** Tests run the compiled CLI, as users do. The run's folder is where `oncePerRun` keeps its results. */
export default async function compile() {
  await execa("bash", ["-e", packagePath("scripts/bootstrap.sh")], { stdio: "inherit" });
  const run = temporaryFolder();
  process.env.MAYFLY_TEST_RUN = run.path;
  return () => run[Symbol.dispose]();
}
