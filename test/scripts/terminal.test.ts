import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { folderOf } from "../site/support.ts";
import { mayfly, onTerminal } from "../support/cli.ts";
import { waitFor } from "../support/wait.ts";

const dump = packagePath("examples/brochure/old-site/database.sql");
// eslint-disable-next-line no-control-regex
const [colour, modeChange] = [/\x1b\[[\d;]*m/, /\x1b\[\?/];

/** Sends the first quarter of whatever is asked for, and then nothing. */
async function stallingServer() {
  const requests = { open: 0 };
  const server = createServer((_request, response) => {
    requests.open++;
    response.on("close", () => requests.open--);
    response.writeHead(200, { "content-length": 4e6 }).write(Buffer.alloc(1e6, " "));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

const filesIn = (folder: string) => readdirSync(folder, { recursive: true });

test("a terminal gets colour, unless NO_COLOR is set", async () => {
  expect((await onTerminal(["stauts"]).running).stdout).toMatch(colour);
  expect((await onTerminal(["stauts"], { NO_COLOR: "1" }).running).stdout).toMatch(/^Error: .*\r\nTry: .*\r?$/);
  expect((await mayfly(["stauts"], { env: { TERM: "xterm", NO_COLOR: "" } })).stderr).not.toMatch(colour);
});

test("a download shows its rate and time left, and the Ctrl-C key leaves no part of it, nor of the output", async () => {
  const [{ url }, cache, out] = [await stallingServer(), folderOf(), folderOf()];
  const env = { MAYFLY_UPSTREAM_MIRROR: url, MAYFLY_CACHE: cache };
  const { running, shown } = onTerminal(["convert", dump, `${out}/site.sqlite`, "--sources", "upstream"], env);
  await waitFor("the bar", () => /\[####-{12}\] 1 MB of 4 MB, [\d.]+ \w+\/s, .* left/.test(shown()));
  running.stdin.write("\x03");
  expect((await running).exitCode).toBe(130);
  expect([...filesIn(cache).sort(), ...filesIn(out)]).toEqual(["downloads", "pins"]);
  expect(shown().slice(shown().lastIndexOf(" left"))).toContain("\x1b[2K");
  expect(shown()).not.toMatch(modeChange);
  expect(shown()).not.toContain("Error");
});

test("an interrupt ends a package client that is at work, and caches nothing of it", async () => {
  const [{ url, requests }, cache, out] = [await stallingServer(), folderOf(), folderOf()];
  const env = { npm_config_registry: url, npm_config_cache: folderOf(), MAYFLY_CACHE: cache };
  const running = mayfly(["convert", dump, `${out}/site.sqlite`], { env });
  await waitFor("npm to ask", () => requests.open > 0);
  running.kill("SIGINT");
  expect((await running).exitCode).toBe(130);
  await waitFor("npm to have gone", () => requests.open === 0);
  expect([...filesIn(cache).sort(), ...filesIn(out)]).toEqual(["npm", "unpacked"]);
});
