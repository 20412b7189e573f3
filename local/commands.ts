// The work of each `mayfly dev` command: its options in, its result and the lines for a person out.
import type { EngineName } from "../host/engine.ts";
import { loadEnv } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import { terminalReport } from "../host/report.ts";
import { chooseSources, type Sources } from "../site/sources.ts";
import * as inside from "./interactive.ts";
import { hasFreePorts, nextFreePort, parsePort } from "./ports.ts";
import * as stacks from "./stack.ts";
import type { Profile } from "./state.ts";
import { summary } from "./summary.ts";

export interface DevOptions {
  site: string;
  engine?: EngineName;
  sources?: Sources;
  envFile?: string;
  port?: string;
  profile?: Profile[];
  xdebug?: boolean;
  mail?: boolean;
  follow?: boolean;
  out?: string;
  force?: boolean;
  dryRun?: boolean;
}

type Outcome = Promise<[result: unknown, lines: string[]]>;

const report = terminalReport();

export async function up(options: DevOptions): Outcome {
  const { stack, port, sources } = await prepare(options);
  const { xdebug = false, mail = true } = options;
  const changes = { port, profiles: [...new Set(options.profile)], xdebug, mail };
  const running = await (await import("./up.ts")).up(stack, { sources, ...changes });
  return [running, summary(running, options.site)];
}

export async function pull(options: DevOptions): Outcome {
  const production = await loadEnv(options.envFile);
  const { stack, port, sources } = await prepare(options);
  const { force, dryRun } = options;
  const result = await (await import("./pull.ts")).pull(stack, { production, port, sources, force, dryRun });
  const would = result.replaces ? "replace the local site's database, given --force" : "become the local site";
  return [result, result.running ? summary(result.running, options.site) : [`${result.from} would ${would}.`]];
}

export async function down(options: DevOptions): Outcome {
  const stopped = await stacks.down(await stacks.openStack(options, report));
  return [{ stopped }, [stopped ? "The local stack is stopped. Its data is kept." : "The local stack is not running."]];
}

export async function reset(options: DevOptions): Outcome {
  const stack = await stacks.openStack(options, report);
  const volumes = await stacks.volumesOf(stack);
  const what = "the local site's database, uploads and mail";
  if (options.dryRun) {
    const line = volumes.length > 0 ? `This would delete ${what} (${volumes.join(", ")}).` : "There is no local data.";
    return [{ volumes, deleted: false }, [line]];
  }
  if (volumes.length > 0 && !options.force) {
    throw new UserError(`This would delete ${what}. Nothing was changed.`, "add --force if that is what you want.");
  }
  await stacks.reset(stack);
  const line = volumes.length > 0 ? `Deleted ${what}.` : "There is no local data.";
  return [{ volumes, deleted: volumes.length > 0 }, [`${line} mayfly dev starts a new site.`]];
}

export async function copyDatabase(options: DevOptions, file: string): Outcome {
  const stack = await stacks.openStack(options, report);
  const sources = await chooseSources(options.sources, report);
  await (await import("./copy-database.ts")).copyDatabase(stack, file, { sources, force: options.force });
  return [{ file }, [`${file} is a copy of the local database. Changes to it do not reach the site.`]];
}

export async function wp(options: DevOptions, args: string[]): Promise<number> {
  return inside.wp(await stacks.openStack(options, report), args);
}

export async function sql(options: DevOptions, statements: string | undefined): Promise<number> {
  return inside.sqlShell(await stacks.openStack(options, report), statements);
}

export async function logs(options: DevOptions, service: string): Promise<number> {
  return inside.logs(await stacks.openStack(options, report), service, options.follow ?? false);
}

async function prepare(options: DevOptions) {
  const asked = options.port === undefined ? undefined : parsePort(options.port);
  const stack = await stacks.openStack(options, report);
  return { stack, port: asked ?? (await choosePort(stack)), sources: await chooseSources(options.sources, report) };
}

/** A stack with data keeps its ports, as its posts link to them. A new one makes way for what is there. */
async function choosePort(stack: stacks.Stack): Promise<number> {
  const { port } = stack.state;
  if ((await hasFreePorts(port)) || (await stacks.volumesOf(stack)).length > 0) return port;
  const other = await nextFreePort(port);
  report.note(`Port ${port}, or one that goes with it, is in use, so this site takes ${other}.`);
  return other;
}
