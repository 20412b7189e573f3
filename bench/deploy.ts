// `pnpm bench deploy [rounds]`: what a theme edit sends to a server, and how long requests wait while it goes live.
import { readFileSync } from "node:fs";
import path from "node:path";
import { makeRepository, quickDeploy, type Repository } from "../test/deploy/repository.ts";
import { startServers, type TestServer } from "../test/support/server.ts";

const targetShare = 0.01;

export async function run([rounds = "5"]: string[]): Promise<void> {
  await using servers = await startServers();
  const server = await servers.start();
  using site = await makeRepository(servers, "garden");
  // A real theme's weight, in files that hardly compress.
  const picture = readFileSync(
    path.join(import.meta.dirname, "../examples/brochure/old-site/uploads/2026/04/dusk.jpg"),
  );
  site.write("theme/screenshot.jpg", picture);

  const first = await measure(server, () => site.succeed("deploy", "--env-file", ".env", ...server.options));
  console.log(`A blank server to HTTPS: ${first.seconds.toFixed(0)} s, and ${megabytes(first.bytes)} on the wire`);
  const image = Number(await server.sh("cat /var/lib/mayfly-server/layers/* | wc -c"));

  site.setTheme("edited");
  const edit = await measure(server, () => site.succeed("deploy", "--env-file", ".env"));
  console.log(
    `A theme edit: ${edit.seconds.toFixed(0)} s with its rehearsal, and ${megabytes(edit.bytes)} on the wire, which is ` +
      `${((100 * edit.bytes) / image).toFixed(2)}% of the image's ${megabytes(image)}, compressed (target: under ${100 * targetShare}%)`,
  );

  const deploys = await watch(server, site, async () => {
    for (let round = 0; round < Number(rounds); round++) {
      site.setTheme(`round ${round}`);
      await site.succeed(...quickDeploy);
    }
  });
  console.log(`${rounds} deploys under load:\n${deploys}`);
  const reload = "/var/lib/mayfly-server/sites/garden/program/main.sh reload_proxy";
  const reloads = await watch(server, site, () => server.sh(`for n in $(seq 20); do ${reload}; done`));
  console.log(`20 reloads of Caddy, as when a site is added:\n${reloads}`);
}

/** All that the server receives meanwhile: ssh's own bytes, and its container's restore too. */
async function measure(server: TestServer, work: () => Promise<unknown>) {
  const received = async () => Number(await server.sh("cat /sys/class/net/eth0/statistics/rx_bytes"));
  const [before, started] = [await received(), performance.now()];
  await work();
  return { seconds: (performance.now() - started) / 1000, bytes: (await received()) - before };
}

/** A reader and a writer, each with a new connection for each request. */
async function watch(server: TestServer, { url }: Repository, work: () => Promise<unknown>): Promise<string> {
  let isOver = false;
  async function client(name: string, ask: () => ReturnType<TestServer["ask"]>): Promise<string> {
    const times: number[] = [];
    let failed = 0;
    while (!isOver) {
      const started = performance.now();
      if ((await ask().catch(() => undefined))?.status !== 200) failed++;
      times.push(performance.now() - started);
    }
    times.sort((a, b) => a - b);
    const [median = 0, longest = 0] = [times[times.length >> 1], times.at(-1)];
    return `  ${name}: ${failed} of ${times.length} failed; the median took ${median.toFixed(0)} ms, and the longest ${longest.toFixed(0)} ms`;
  }
  const clients = [
    client("reads", () => server.ask(`${url}/`)),
    client("saves", () => server.ask(`${url}/?note=${performance.now()}`, { method: "POST" })),
  ];
  await work().finally(() => (isOver = true));
  return (await Promise.all(clients)).join("\n");
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(2)} MB`;
}
