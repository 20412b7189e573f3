import { once } from "node:events";
import { appendFileSync, cpSync } from "node:fs";
import { get, type IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { writeFiles } from "../support/archives.ts";
import { mayfly } from "../support/cli.ts";
import { testEngine } from "../support/engine.ts";
import { startMinio } from "../support/minio.ts";
import { dumpOldSite } from "../support/old-site.ts";
import { freePort } from "../support/ports.ts";
import { startSite, testImage } from "../support/site.ts";

test("each site of a network by subdomain answers at its new address", { timeout: 900_000 }, async (context) => {
  await using minio = await startMinio();
  using folder = temporaryFolder();
  const [repository, uploads] = [`${folder.path}/site`, `${folder.path}/uploads`];
  cpSync(packagePath("test/fixtures/site"), repository, { recursive: true });
  appendFileSync(`${repository}/mayfly.yaml`, "multisite: subdomain\n");
  writeFiles(uploads, { "sites/2/2019/12/a.txt": "of the second site" });
  const [image, port] = [await testImage(repository), await freePort()];
  context.onTestFinished(async () => void (await (await testEngine()).run(["rmi", image])));

  const env = { ...(await minio.stores()).env, SITENAME: `http://localhost:${port}` };
  const args = [
    "--from",
    "dump",
    await dumpOldSite("network", folder.path),
    "--uploads",
    uploads,
    "--site",
    repository,
  ];
  const { exitCode, stderr } = await mayfly(["migrate", "--no-rehearse", ...args], { env });
  expect(exitCode, `${stderr}`).toBe(0);

  await using site = await startSite({ image, port, env });
  async function visit(name: string, path: string) {
    const request = get({ host: "127.0.0.1", port: site.port, path, headers: { host: `${name}:${port}` } });
    const [response] = (await once(request, "response")) as [IncomingMessage];
    return { status: response.statusCode, location: response.headers.location, body: await text(response) };
  }
  for (const name of ["localhost", "north.localhost", "south.localhost"]) {
    expect(await visit(name, "/")).toMatchObject({ status: 200, body: expect.stringContaining("plain-theme") });
    expect(JSON.parse((await visit(name, "/?rest_route=/")).body).home).toBe(`http://${name}:${port}`);
  }
  const { location } = await visit("north.localhost", "/wp-content/uploads/sites/2/2019/12/a.txt");
  expect(location).toBe(`${env.UPLOADS_PUBLIC_URL}/uploads/sites/2/2019/12/a.txt`);
  expect(await (await fetch(`${location}`)).text()).toBe("of the second site");
});
