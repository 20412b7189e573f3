// A stack's containers, found by Compose's labels. So they can be stopped even when mayfly.yaml or an override is broken.
import { type Engine, type EngineName, findEngine } from "../host/engine.ts";
import { UserError } from "../host/errors.ts";
import { lastLines } from "../host/programs.ts";
import type { Report } from "../host/report.ts";
import { loadState, type State } from "./state.ts";

export interface Stack {
  state: State;
  engine: Engine;
  report: Report;
}

export interface Container {
  id: string;
  service: string;
  running: boolean;
}

/** A site's stack, running or not, on the engine that it last used unless another is named. */
export async function openStack(options: { site: string; engine?: EngineName }, report: Report): Promise<Stack> {
  const state = await loadState(options.site);
  const engine = await findEngine(options.engine ?? state.engine, report);
  return { state: { ...state, engine: engine.name }, engine, report };
}

export async function containersOf(stack: Stack): Promise<Container[]> {
  const ids = await engineOutput(stack, ["ps", "--all", "--quiet", ...ownedBy(stack)]);
  if (ids.length === 0) return [];
  const format = '{{.Id}} {{index .Config.Labels "com.docker.compose.service"}} {{.State.Running}}';
  return (await engineOutput(stack, ["inspect", "--format", format, ...ids])).map((line) => {
    const [id = "", service = "", running] = line.split(" ");
    return { id, service, running: running === "true" };
  });
}

/** The id of a service's container, which must be running. */
export async function runningContainer(stack: Stack, service: string): Promise<string> {
  const found = (await containersOf(stack)).find((container) => container.service === service && container.running);
  if (found) return found.id;
  throw new UserError(`The local stack's ${service} is not running.`, "start it with: mayfly dev");
}

/** Stops containers cleanly and removes them. The site goes first, so that its last write reaches the store. */
export async function removeContainers(stack: Stack, containers: Container[]): Promise<void> {
  for (const isSite of [true, false]) {
    const ids = containers.filter(({ service }) => (service === "site") === isSite).map(({ id }) => id);
    if (ids.length === 0) continue;
    await engineOutput(stack, ["stop", ...ids]);
    await engineOutput(stack, ["rm", "--volumes", ...ids]);
  }
}

export function volumesOf(stack: Stack): Promise<string[]> {
  return engineOutput(stack, ["volume", "ls", "--quiet", ...ownedBy(stack)]);
}

/** Removes the containers and their network, and says whether there were any. The volumes stay. */
export async function down(stack: Stack): Promise<boolean> {
  const containers = await containersOf(stack);
  if (containers.length > 0) await stack.report.step("Stop the local stack", () => removeContainers(stack, containers));
  const networks = await engineOutput(stack, ["network", "ls", "--format", "{{.Name}}", ...ownedBy(stack)]);
  if (networks.length > 0) await engineOutput(stack, ["network", "rm", ...networks]);
  return containers.length > 0;
}

/** Removes the stack with all its data, and the site's images. */
export async function reset(stack: Stack): Promise<void> {
  await down(stack);
  const volumes = await volumesOf(stack);
  if (volumes.length > 0) await engineOutput(stack, ["volume", "rm", ...volumes]);
  // Either may never have been built.
  for (const xdebug of [false, true])
    await stack.engine.run(["rmi", imageTag({ ...stack.state, xdebug })], { reject: false });
}

/** The stack has tags of its own, so that an image with Xdebug is never pushed by mistake. */
export function imageTag({ project, xdebug }: State): string {
  return `localhost/${project}:${xdebug ? "xdebug" : "dev"}`;
}

/** Runs the engine, and gives the lines that it prints. */
export async function engineOutput({ engine }: Stack, args: string[]): Promise<string[]> {
  const { failed, stdout, stderr } = await engine.run(args, { reject: false, stdin: "ignore" });
  if (!failed) return stdout.split("\n").filter(Boolean);
  throw new UserError(
    `${engine.name} ${args[0]} failed:\n${lastLines(stderr, 4)}`,
    `fix what ${engine.name} reports there, and run the command again.`,
  );
}

function ownedBy({ state }: Stack): string[] {
  return ["--filter", `label=com.docker.compose.project=${state.project}`];
}
