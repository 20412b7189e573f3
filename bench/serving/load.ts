import { execa } from "execa";
import { aptInstall } from "../../host/apt.ts";
import { silentReport } from "../../host/report.ts";
import { browserHeaders } from "./stacks.ts";

interface Load {
  clients: number;
  seconds: number;
  headers?: Record<string, string>;
}

/** Runs wrk against a site. An error is a broken or timed-out connection, or a status from 400 up. */
export async function load(site: { port: number }, path: string, { clients, seconds, headers }: Load) {
  if ((await execa("sh", ["-c", "command -v wrk"], { reject: false })).failed) await aptInstall(["wrk"], silentReport);
  const { stdout } = await execa("wrk", [
    ...["-t1", `-c${clients}`, `-d${seconds}s`, "--timeout=30s"],
    ...Object.entries({ ...browserHeaders, ...headers }).flatMap(([name, value]) => [
      "-H",
      // wrk adds a Host of its own unless it is given one in this spelling.
      `${name === "host" ? "Host" : name}: ${value}`,
    ]),
    `http://127.0.0.1:${site.port}${path}`,
  ]);
  const counts = stdout.match(/(?<=(connect|read|write|timeout|3xx responses:) )\d+/g) ?? [];
  return {
    rate: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)?.[1]),
    errors: counts.reduce((sum, count) => sum + Number(count), 0),
  };
}
