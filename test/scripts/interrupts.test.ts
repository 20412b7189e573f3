import { readdirSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { mayfly } from "../support/cli.ts";
import { type Request, startFaultProxy } from "../support/fault-proxy.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";
import { waitFor } from "../support/wait.ts";

const example = packagePath("examples/brochure");
let minio: Minio;
let stores: Stores;

beforeAll(async () => {
  minio = await startMinio();
  stores = await minio.stores();
  const source = ["--from", "dump", `${example}/old-site/database.sql`, "--uploads", `${example}/old-site/uploads`];
  const { exitCode, stderr } = await mayfly(["migrate", "--no-rehearse", ...source, "--site", example], {
    env: stores.env,
  });
  expect(exitCode, `${stderr}`).toBe(0);
});
afterAll(() => minio.stop());

const isLitestreams = ({ headers }: Request) => /aws-sdk-go/.test(`${headers["user-agent"]}`);
const reading = (request: Request) => isLitestreams(request) && request.url.includes(".ltx");
const writing = (request: Request) => isLitestreams(request) && request.method === "PUT";
const visiting = ({ url, headers }: Request) => url.includes("/probes/") && !headers.authorization;

test.each([
  ["export site.sql", reading],
  ["restore --at now --to site.sqlite", reading],
  ["restore --at now --force", writing],
  ["verify", reading],
  ["buckets", visiting],
])("Ctrl-C in mayfly %s leaves no file, and the site as it was", async (line, isWhereItHangs) => {
  using folder = temporaryFolder();
  const keys = async () => [...(await stores.replica.keys()), ...(await stores.uploads.keys())];
  const before = await keys();
  let hung = false;
  using proxy = await startFaultProxy(minio.port, (request) =>
    isWhereItHangs(request) && (hung = true) ? "hang" : undefined,
  );
  const env = { ...stores.env, LITESTREAM_ENDPOINT: proxy.endpoint, TMPDIR: folder.path };
  const running = mayfly(line.split(" "), { env, cwd: folder.path });
  await waitFor("the request that hangs", () => hung);
  running.kill("SIGINT");
  expect(await running).toMatchObject({ exitCode: 130, stdout: "", stderr: expect.not.stringContaining("Error") });
  expect(readdirSync(folder.path)).toEqual([]);
  expect(await keys()).toEqual(before);
  const record = JSON.parse(String(await stores.replica.read("wp/site.json")));
  expect(record).toMatchObject({ state: "released", current: { epoch: 1 } });
});

test("an export whose reader has gone, as head does, leaves no copy of the database", async () => {
  using folder = temporaryFolder();
  const running = mayfly(["export", "-"], { env: { ...stores.env, TMPDIR: folder.path }, buffer: { stdout: false } });
  running.stdout!.destroy();
  const { exitCode, stderr } = await running;
  expect([exitCode, readdirSync(folder.path)]).toEqual([0, []]);
  expect(stderr).toMatch(/==> Restore a copy of the database\n(.*\n)* {4}[\d.]+ kB.*\n==> Write the dump/);
});
