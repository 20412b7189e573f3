import { UserError } from "../../host/errors.ts";
import { lastLines } from "../../host/programs.ts";
import { printable } from "../../host/report.ts";
import type { LiveSite } from "./live-site.ts";

export interface LogOptions {
  follow?: boolean;
  lines?: number;
  since?: string;
  proxy?: boolean;
}

/** From the server's journal, which outlasts each container. */
export async function showLogs(
  { server, release }: LiveSite,
  { follow, lines, since, proxy }: LogOptions,
): Promise<void> {
  const flags = [
    `--lines=${lines ?? (since === undefined ? 100 : "all")}`,
    ...(since === undefined ? [] : [`--since=${since}`]),
    ...(follow ? ["--follow"] : []),
  ];
  const running = server.start(["logs", proxy ? "--proxy" : release.name, ...flags], "", { buffer: { stdout: false } });
  // Visitors write parts of a log.
  for await (const line of running) if (line.trim() !== "") console.log(printable(line));
  const { failed, stderr } = await running;
  if (!failed) return;
  throw new UserError(
    `The log could not be read from ${server.login.host}: ${lastLines(stderr, 2)}`,
    since === undefined ? "run the command again." : 'give --since as in "2 hours ago" or "2026-05-01 14:00".',
  );
}
