#!/usr/bin/env -S node --
// Without `--`, Node 20 takes an --env-file argument for its own.
import { readdirSync } from "node:fs";
import { Command } from "commander";
import { handleInterrupts, wasInterrupted } from "../host/cleanup.ts";
import { explain } from "../host/errors.ts";
import { packageVersion } from "../host/package.ts";
import { printable } from "../host/report.ts";

handleInterrupts();

// `mayfly … | head` closes the pipe early, which is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => (error.code === "EPIPE" ? process.exit() : fail(error)));

const program = new Command("mayfly")
  .description("Run a WordPress site as a disposable container.")
  .version(packageVersion())
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "Error:")) })
  .showHelpAfterError("Try: add --help to see what the command takes.");

const folder = new URL("commands/", import.meta.url);
for (const file of readdirSync(folder).sort()) {
  const { register } = (await import(new URL(file, folder).href)) as { register: (program: Command) => void };
  register(program);
}

await program.parseAsync().catch(fail);

function fail(error: unknown): void {
  if (wasInterrupted()) return;
  const { error: cause, try: advice } = explain(error);
  if (process.env.MAYFLY_DEBUG && error instanceof Error) console.error(printable(error.stack ?? ""));
  console.error(printable(`Error: ${cause}\nTry: ${advice}`));
  if (process.argv.includes("--json")) console.log(JSON.stringify({ error: printable(cause), try: printable(advice) }));
  process.exitCode = 1;
}
