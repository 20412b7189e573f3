import { beforeAll, expect, test } from "vitest";
import { mayfly } from "../support/cli.ts";
import { startMinio } from "../support/minio.ts";
import { installEnv, startSite, testImage } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";

beforeAll(async () => void (await testImage()));

test("a running site whose record was deleted follows the restore that makes a new one, and keeps its old epoch", async () => {
  await using minio = await startMinio();
  const { env, replica } = await minio.stores();
  await using site = await startSite({ env: { ...env, ...installEnv, MAYFLY_POLL_SECONDS: "1" } });
  await site.wp("option", "update", "blogname", "The allotment");
  await minio.client.removeObject(replica.name, "wp/site.json");
  const isWritable = async () => (await site.fetch("/_mayfly/writable")).ok;
  await waitFor("the container to notice", async () => !(await isWritable()));

  const { exitCode, stdout, stderr } = await mayfly(["restore", "--at", "now", "--force"], { env });
  expect(exitCode, `${stdout}\n${stderr}`).toBe(0);
  await waitFor("the container to own the site again", isWritable);
  expect(await (await site.fetch("/")).text()).toContain("The allotment");
  const { history } = JSON.parse((await replica.read("wp/site.json")).toString());
  expect(history).toMatchObject([{ epoch: 1, tablePrefix: "wp_" }, { reason: "restore" }]);
});
