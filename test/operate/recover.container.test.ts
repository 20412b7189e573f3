import { split } from "shlex";
import { beforeAll, expect, test } from "vitest";
import { mayfly } from "../support/cli.ts";
import { keyUnder } from "../support/minio-keys.ts";
import { startMinio } from "../support/minio.ts";
import { freePort } from "../support/ports.ts";
import { installEnv, type Site, startSite, testImage } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";
import { mark } from "./support.ts";

const publishPost = `
  $picture = imagecreatetruecolor(400, 300);
  imagefill($picture, 0, 0, 0x336699);
  imagepng($picture, $file = wp_tempnam());
  $post = wp_insert_post(['post_title' => 'The summer fair', 'post_status' => 'publish']);
  $image = media_handle_sideload(['name' => 'fair.png', 'tmp_name' => $file], $post);
  set_post_thumbnail($post, $image);
  echo json_encode(['post' => $post, 'image' => $image, 'url' => wp_get_attachment_url($image)]);`;

beforeAll(async () => void (await testImage()));

test("a deleted post and its image come back on the running site, two containers later, under the printed policies", async () => {
  await using minio = await startMinio();
  const port = await freePort();
  const { env: adminEnv, uploads } = await minio.stores();
  const { policies } = JSON.parse(String((await mayfly(["buckets", "--json"], { env: adminEnv })).stdout));
  const env = {
    ...adminEnv,
    ...(await keyUnder(minio, "LITESTREAM", policies.LITESTREAM)),
    ...(await keyUnder(minio, "UPLOADS", policies.UPLOADS)),
    SITENAME: `http://localhost:${port}`,
  };
  const start = (more = {}) => startSite({ port, env: { ...env, MAYFLY_POLL_SECONDS: "1", ...more } });
  async function run(...args: string[]) {
    const { exitCode, stdout, stderr } = await mayfly([...args, "--json"], { env });
    expect(exitCode, `${stdout}\n${stderr}`).toBe(0);
    return JSON.parse(String(stdout));
  }
  const pageOf = async (site: Site) => (await site.fetch(`/?p=${made.post}`, { redirect: "follow" })).text();
  const bytesAt = async (url: string) => Buffer.from(await (await fetch(url)).arrayBuffer());

  await using first = await start(installEnv);
  const made = JSON.parse(await first.wp("eval", publishPost));
  const [files, picture] = [await uploads.keys(), await bytesAt(made.url)];
  expect(files.length).toBeGreaterThan(1);
  const before = new Date(await mark()).toISOString();
  await first.wp("eval", `wp_delete_attachment(${made.image}, true); wp_delete_post(${made.post}, true);`);
  expect(await uploads.keys()).toEqual([]);

  await first.kill();
  await using second = await start();
  expect(await second.stop()).toBe(0);
  await using third = await start();
  expect(await pageOf(third)).not.toContain("The summer fair");

  const restored = await run("restore", "--at", before, "--force");
  expect(restored).toMatchObject({ from: { epoch: 1 }, shortfall: null, uploads: { missing: [] } });
  await waitFor("the post", async () => (await pageOf(third)).includes("The summer fair"));
  await waitFor("the container to own the site", async () => (await third.fetch("/_mayfly/writable")).ok);
  expect(await pageOf(third)).toContain(made.url);
  expect(await bytesAt(made.url)).toEqual(picture);
  expect(await bytesAt(made.url.replace(env.UPLOADS_PUBLIC_URL, `${third.url}/wp-content`))).toEqual(picture);
  expect(await uploads.keys()).toEqual(files);

  const [status, drill, { checks }] = await Promise.all([run("status"), run("verify"), run("doctor")]);
  expect(status).toMatchObject({ state: "serving", siteUrl: third.url, owner: { kind: "container" } });
  expect(drill.uploads).toEqual({ attachments: 1, sizes: files.length - 1, missing: [], missingSizes: [] });
  expect(checks.slice(-3)).toMatchObject(["Site", "Front page", "Login page"].map((name) => ({ name, result: "ok" })));

  await run(...split(restored.undo.command).slice(1));
  await waitFor("the undo", async () => (await third.fetch(`/?p=${made.post}`)).status === 404);
  expect(await uploads.keys()).toEqual([]);
});
