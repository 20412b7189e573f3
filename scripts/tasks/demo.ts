import path from "node:path";
import { Command } from "commander";
import { execa } from "execa";
import { UserError } from "../../host/errors.ts";
import { packagePath } from "../../host/package.ts";
import type { Report } from "../../host/report.ts";
import { shellWord } from "../../host/words.ts";
import { respondsToHttp, waitForService } from "../../local/wait.ts";
import { engineOutput, openStack, type Stack } from "../../local/stack.ts";
import type { Running } from "../../local/up.ts";
import { chooseSources } from "../../site/sources.ts";
import { common } from "../options.ts";
import { crawl } from "./crawl.ts";
import { needs } from "./needs.ts";
import { runTask } from "./task.ts";

const options = new Command("scripts/demo")
  .description("Build the example site, move a MySQL dump into it, destroy its container, and show that it is whole.")
  .option("--port <number>", "the site's port, 8080 at first")
  .addOption(common.site().default(path.relative(".", packagePath("examples/brochure")) || "."))
  .parse()
  .opts<{ port?: string; site: string }>();

const site = ["--site", options.site];
const shownSite = site.map(shellWord).join(" ");
const up = ["dev", "up", ...site, "--no-mail"];
const login = { user: "gardener", password: "mayfly-example" };

await runTask(async (report) => {
  await needs.demo(report);
  process.env.MAYFLY_SOURCES = await chooseSources(undefined, report);

  const first = await mayfly<Running>([...up, ...(options.port ? ["--port", options.port] : [])]);
  const stack = await openStack(options, report);
  // Only a site that the stack has itself installed is replaced. Any other may have been worked on.
  if (first.login) await migrate(stack, first);
  else if (await isExample(stack, first)) report.note("An earlier run moved the example in; it is kept as it is.");
  else throw new UserError("The stack holds another site.", `delete it with: mayfly dev reset --force ${shownSite}`);

  const url = first.urls.site;
  const note = `Written at ${new Date().toISOString()}, just before the container was destroyed`;
  const before = await report.step("Read every page and picture", () => crawl(url));
  await report.step("Write to the site, and at once destroy its container", async () => {
    await engineOutput(stack, ["exec", first.container, "wp", "option", "update", "demo_note", note]);
    await engineOutput(stack, ["kill", first.container]);
    await engineOutput(stack, ["rm", "--force", "--volumes", first.container]);
  });
  const second = await mayfly<Running>(up);
  await report.step("Compare the new container's site with the old one's", async () => {
    const [kept] = await engineOutput(stack, ["exec", second.container, "wp", "option", "get", "demo_note"]);
    compare(before, await crawl(url), kept === note, report);
  });

  const command = `${shellWord(path.relative(".", packagePath("scripts/mayfly")))} dev`;
  console.log(`
The site is whole: container ${first.container.slice(0, 12)} is gone, and ${second.container.slice(0, 12)} has taken its place.

Visit    ${url}
Log in   ${url}/wp-admin/ as ${login.user}, with the password ${login.password}
Stop it  ${command} down ${shownSite}`);
});

async function migrate(stack: Stack, running: Running): Promise<void> {
  const old = (name: string): string => path.join(options.site, "old-site", name);
  const source = ["--from", "dump", old("database.sql"), "--uploads", old("uploads")];
  await mayfly([
    "migrate",
    ...site,
    "--env-file",
    path.relative(".", running.envFile),
    "--force",
    "--no-rehearse",
    ...source,
  ]);
  const hasFollowed = async (): Promise<boolean> =>
    (await isExample(stack, running)) && respondsToHttp(stack.state.port, "/_mayfly/ready");
  await stack.report.step("Wait for the running container to follow", () => waitForService(stack, "site", hasFollowed));
}

async function isExample({ engine }: Stack, { container }: Running): Promise<boolean> {
  return !(await engine.run(["exec", container, "wp", "user", "get", login.user], { reject: false })).failed;
}

function compare(before: Map<string, string>, after: Map<string, string>, keptWrite: boolean, report: Report): void {
  const lost = [...before.keys()].filter((url) => after.get(url) !== before.get(url));
  if (!keptWrite) lost.push("the last write");
  if (lost.length > 0) {
    throw new UserError(`The new container differs in: ${lost.join(", ")}.`, "report this: it is a fault in Mayfly.");
  }
  report.note(`All ${before.size} pages and pictures are the same, and the last write is there.`);
}

/** Shows a command, runs it, and gives its result. */
async function mayfly<T>(args: string[]): Promise<T> {
  console.error(`\n$ mayfly ${args.map(shellWord).join(" ")}`);
  const cli = ["--", packagePath("dist/scripts/cli.js"), ...args, "--json"];
  const { failed, stdout } = await execa(process.execPath, cli, { stderr: "inherit", reject: false });
  // It has said what went wrong.
  if (failed) process.exit(1);
  return JSON.parse(stdout) as T;
}
