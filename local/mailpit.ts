import { chmod, cp, readdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { cached } from "../host/cache.ts";
import { temporaryFolder } from "../host/cleanup.ts";
import { goCompiler } from "../host/packages.ts";
import { runOrExplain } from "../host/programs.ts";
import type { Report } from "../host/report.ts";
import { mailpit } from "./pins.ts";

type Run = (command: [string, ...string[]], env?: Record<string, string>) => Promise<string>;

/** Mailpit, built from its Go module. `go install` would give one whose page is blank: its scripts are built by npm. */
export function mailpitBinary(report: Report, os: string = process.platform): Promise<string> {
  const { name, version } = mailpit.module;
  return cached(`go/mailpit-with-page-${version}-${os}-${process.arch}/mailpit`, async (draft) => {
    const go = await goCompiler(report);
    await report.step("Build Mailpit with npm and Go (once; it can take two minutes)", async () => {
      using source = temporaryFolder(path.dirname(draft));
      const run: Run = (command, env) =>
        runOrExplain(command, {
          failure: `Mailpit ${version} could not be built`,
          advice: "check the network, and that go and npm can reach their registries.",
          cwd: source.path,
          env: { GOWORK: "off", ...env },
        });
      const module = JSON.parse(await run([go, "mod", "download", "-json", `${name}@${version}`])) as { Dir: string };
      await copyWritable(module.Dir, source.path);
      await buildPage(source.path, run);
      const flags = ["-buildvcs=false", `-ldflags=-s -w -X ${name}/config.Version=${version}`];
      await run([go, "build", ...flags, "-o", draft], { CGO_ENABLED: "0", GOOS: os });
    });
  });
}

/** Go keeps its modules read-only. */
async function copyWritable(from: string, to: string): Promise<void> {
  await cp(from, to, { recursive: true });
  for (const name of await readdir(to, { recursive: true })) await chmod(path.join(to, name), 0o755);
}

/** At the versions in Mailpit's lock, less its linters, its tests and the viewer of its API's reference. */
async function buildPage(source: string, run: Run): Promise<void> {
  const file = path.join(source, "package.json");
  const manifest = JSON.parse(await readFile(file, "utf8")) as Record<"dependencies" | "devDependencies", object>;
  const keep = (packages: object, names: RegExp) =>
    Object.fromEntries(Object.entries(packages).filter(([name]) => names.test(name)));
  manifest.dependencies = keep(manifest.dependencies, /^(?!rapidoc$)/);
  manifest.devDependencies = keep(manifest.devDependencies, /^(esbuild|@vue\/)/);
  await writeFile(file, JSON.stringify(manifest));
  await writeFile(path.join(source, "server/ui-src/docs.js"), "");
  const quiet = ["--no-audit", "--no-fund", "--no-update-notifier", "--loglevel=error"];
  await run(["npm", "install", "--include=dev", "--ignore-scripts", ...quiet]);
  await run([process.execPath, "esbuild.config.mjs"], { MINIFY: "true" });
}
