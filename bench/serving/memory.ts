import { readFileSync } from "node:fs";
import { Agent, get } from "node:http";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { testEngine } from "../../test/support/engine.ts";
import type { Minio } from "../../test/support/minio.ts";
import type { Site } from "../../test/support/site.ts";
import type { Row } from "./figures.ts";
import { load } from "./load.ts";
import { benchWorld, browserHeaders, mariadbStack, pastTheCache, timed } from "./stacks.ts";

const MB = 2 ** 20;
const megabytes = (bytes: number) => `${Math.round(bytes / MB)} MB`;

/** `memory=SECONDS`: at rest, and under that long a crowd. */
export async function* memory(minio: Minio, argument = "60"): AsyncIterable<Row> {
  await using world = await benchWorld(minio, 100);

  // Each is measured alone, since two containers of one image would split the cost of its libraries.
  const first = await world.start();
  const ours = await idleBytes(first);
  const shares = await sharesOf(first);
  const mariadb = await mariadbStack(first);
  let theirs: number;
  try {
    await first.stop();
    const server = Number(readFileSync(await mariadb.database.sql("SELECT @@pid_file"), "utf8"));
    theirs = (await idleBytes(mariadb)) + residentBytes(server);
  } finally {
    await mariadb[Symbol.asyncDispose]();
  }
  const measure = "Memory, idle";
  yield {
    measure,
    ours: megabytes(ours),
    theirs: `MariaDB ${megabytes(theirs)}`,
    ratio: ours / theirs,
    target: "0.67 at most",
  };
  yield { measure: "Memory, idle, by program", ours: shares };

  const site = await world.start({ hostConfig: { Memory: 256 * MB, MemorySwap: 256 * MB } });
  yield await crowd(site, "stored pages", Number(argument), {});
  yield await crowd(site, "past the cache", Number(argument), pastTheCache);
}

/** After enough visits for every worker to have run WordPress. */
async function idleBytes(site: Site): Promise<number> {
  for (let visit = 0; visit < 30; visit++) await timed(site, "/", pastTheCache);
  await sleep(5000);
  return (await processes(site)).reduce((sum, pid) => sum + residentBytes(pid), 0);
}

async function sharesOf(site: Site): Promise<string> {
  const shares = new Map<string, number>();
  for (const pid of await processes(site)) {
    const program = readFileSync(`/proc/${pid}/comm`, "utf8").trim();
    shares.set(program, (shares.get(program) ?? 0) + residentBytes(pid));
  }
  return [...shares].map(([program, bytes]) => `${program} ${megabytes(bytes)}`).join(", ");
}

async function crowd(site: Site, name: string, seconds: number, headers: Record<string, string>): Promise<Row> {
  const idlers = await openIdleConnections(site, 50);
  const { rate, errors } = await load(site, "/", { clients: 200, seconds, headers });
  for (const idler of idlers) idler.destroy();
  const counters = "cat /sys/fs/cgroup/memory.events /sys/fs/cgroup/memory/memory.oom_control";
  const kills = /^oom_kill (\d+)/m.exec((await site.exec(["sh", "-c", counters])).stdout)?.[1] ?? "unknown";
  return {
    measure: `200 clients for ${seconds} s in 256 MB, ${name}`,
    ours: `${Math.round(rate).toLocaleString("en")}/s, ${errors} errors, ${kills} kills`,
    target: "no error or kill",
  };
}

/** As browsers leave them: that many after a request that asked for keep-alive, and a few opened just in case. */
async function openIdleConnections({ port }: Site, count: number) {
  const agent = new Agent({ keepAlive: true });
  const visit = () =>
    new Promise((resolve, reject) => {
      const options = { host: "127.0.0.1", port, agent, headers: browserHeaders };
      get(options, (response) => response.resume().on("end", resolve)).on("error", reject);
    });
  await Promise.all(Array.from({ length: count }, visit));
  return [agent, ...Array.from({ length: 6 }, () => connect(port, "127.0.0.1").on("error", () => {}))];
}

async function processes(site: Site): Promise<number[]> {
  const { stdout } = await (await testEngine()).run(["inspect", "--format", "{{.State.Pid}}", site.id]);
  const family = (pid: number): number[] => {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
    return [pid, ...children.flatMap((child) => family(Number(child)))];
  };
  return family(Number(stdout));
}

/** The proportional set size, in which a page that several processes share is counted once between them. */
function residentBytes(pid: number): number {
  return Number(/^Pss:\s+(\d+) kB/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, "utf8"))?.[1] ?? 0) * 1024;
}
