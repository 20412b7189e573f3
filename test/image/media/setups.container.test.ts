// Media in the set-ups other than the usual one.
import { cpSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { packagePath } from "../../../host/package.ts";
import { writeFiles } from "../../support/archives.ts";
import { testEngine } from "../../support/engine.ts";
import { startFaultProxy } from "../../support/fault-proxy.ts";
import { type Minio, startMinio } from "../../support/minio.ts";
import { testImage } from "../../support/site.ts";
import { stored } from "../pages/support.ts";
import { shellIn } from "../support.ts";
import { ask } from "../wordpress/support.ts";
import { download, photo, startMediaSite } from "./support.ts";

let minio: Minio;
beforeAll(async () => void (minio = await startMinio()));
afterAll(() => minio?.stop());

test("with no uploads store an upload is refused with the reason, and private files are still kept", async () => {
  const { env, replica } = await minio.stores();
  await using site = await startMediaSite({ env: { ...env, UPLOADS_BUCKET: "" } });
  const response = await site.sendFile("photo.jpg");
  expect([response.ok, (await response.json()).message]).toEqual([false, expect.stringContaining("UPLOADS_BUCKET")]);
  const results = await site.php(`return [wp_upload_bits('a.txt', null, 'a')['error'],
    @file_put_contents("$up/a.css", 'a'), file_put_contents("$up/a.log", 'a'), get_posts('post_type=attachment')];`);
  expect(results).toEqual([expect.stringContaining("UPLOADS_BUCKET"), false, 1, []]);
  expect(await replica.keys("wp/files/")).toEqual(["wp/files/a.log"]);
});

test("a trial keeps uploads on its own disk, and runs no script in them", async () => {
  await using site = await startMediaSite({ env: { MAYFLY_TRIAL: "true" } });
  const { source_url } = await site.upload("photo.jpg");
  expect(source_url).toContain(`${site.url}/wp-content/uploads/`);
  expect((await download(source_url)).equals(photo)).toBe(true);
  await site.php(`file_put_contents("$up/a.html", '<script></script>'); file_put_contents("$up/a.php", 'a');`);
  expect((await site.fetch("/wp-content/uploads/a.html")).headers.get("content-security-policy")).toBe("sandbox");
  expect((await site.fetch("/wp-content/uploads/a.php")).status).toBe(404);
});

test("with a fallback, the files that the store lacks are shown and read from there, and never changed", async () => {
  const [local, production] = [await minio.stores(), await minio.stores()];
  await production.uploads.write("uploads/2020/01/photo.jpg", photo);
  const methods: string[] = [];
  using proxy = await startFaultProxy(minio.port, ({ method }) => void methods.push(method));
  const fallback = `${proxy.endpoint}/${production.uploads.name}`;
  await using site = await startMediaSite({ env: { ...local.env, MAYFLY_MEDIA_FALLBACK_URL: fallback } });

  const { id, url, thumbnail } = await site.php(`
    $id = wp_insert_attachment(['post_mime_type' => 'image/jpeg'], $file = "$up/2020/01/photo.jpg");
    wp_generate_attachment_metadata($id, $file);
    return ['id' => $id, 'url' => wp_get_attachment_url($id), 'thumbnail' => wp_get_attachment_image_url($id)];`);
  expect((await fetch(url)).url).toBe(`${fallback}/uploads/2020/01/photo.jpg`);
  expect((await fetch(thumbnail)).url).toBe(`${local.env.UPLOADS_PUBLIC_URL}/uploads/2020/01/photo-150x150.jpg`);

  const removal = `wp_delete_attachment(${id}, true); return file_exists("$up/2020/01/photo.jpg");`;
  expect([await site.php(removal), await local.uploads.keys()]).toEqual([false, []]);
  expect([...new Set(methods)].sort()).toEqual(["GET", "HEAD"]);
});

test("each site of a network has its folder and its stored pages, and image-format makes the sizes WebP", async () => {
  const { env, uploads } = await minio.stores();
  await using built = await imageWith({ "mayfly.yaml": "name: network\nmultisite: subfolder\nimage-format: webp\n" });
  await using site = await startMediaSite({ image: built.tag, env });
  await site.php("return wp_insert_site(['domain' => DOMAIN_CURRENT_SITE, 'path' => '/two/', 'user_id' => 1]);");
  const { source_url, media_details } = await site.upload("photo.jpg", photo, "/two");
  expect(source_url).toBe(`${env.UPLOADS_PUBLIC_URL}/uploads/sites/2/${media_details.file}`);
  expect((await fetch(media_details.sizes.thumbnail!.source_url)).headers.get("content-type")).toBe("image/webp");
  expect((await fetch(`${site.url}/two/wp-content/uploads/sites/2/${media_details.file}`)).url).toBe(source_url);
  expect(await uploads.keys()).toEqual(await uploads.keys("uploads/sites/2/"));

  const exporting = `$id = wp_create_user_request('a@example.org', 'export_personal_data', [], 'confirmed');
    do_action('wp_privacy_personal_data_export_file', $id);
    return wp_privacy_exports_url() . get_post_meta($id, '_export_file_name', true);`;
  expect((await download(await site.php(exporting, "POST", "/two/"))).includes("export.json")).toBe(true);

  const host = { host: new URL(site.url).host };
  const [main, two] = [await stored(site, "/", host), await stored(site, "/two/", host)];
  expect([main.text.includes("<title>network"), two.text.includes("<title>network")]).toEqual([true, false]);
  await site.php("update_blog_option(2, 'blogname', 'The second');");
  expect((await ask(site, "/two/", host)).text).toContain("<title>The second");
}, 600_000);

test("image-format makes the sizes AVIF too", async () => {
  // The default image with that one fact changed, since a build with it would make the base again.
  using folder = temporaryFolder();
  const facts = { source: `${folder.path}/image.json`, target: "/opt/mayfly/image.json" };
  const built = JSON.parse(await shellIn(await testImage(), `cat ${facts.target}`));
  writeFileSync(facts.source, JSON.stringify({ ...built, imageFormat: "avif" }), { mode: 0o644 });
  await using site = await startMediaSite({ env: (await minio.stores()).env, mounts: [facts] });
  const thumbnail = await fetch((await site.upload("photo.jpg")).media_details.sizes.thumbnail!.source_url);
  expect(thumbnail.headers.get("content-type")).toBe("image/avif");
  expect(Buffer.from(await thumbnail.arrayBuffer()).toString("latin1", 4, 12)).toBe("ftypavif");
});

// The real plugin comes only by Composer. This one goes on, or stays off, as that does.
const s3Uploads = `<?php
// Plugin Name: S3 Uploads
defined('SDK_IS_THERE') && add_action('plugins_loaded', fn () => add_filter('upload_dir',
    fn ($folder) => ['basedir' => 's3://' . S3_UPLOADS_BUCKET . '/uploads'] + $folder), 0);`;

test("a baked S3 Uploads gets the store's settings, and stops the start if it stays off", async () => {
  const { env } = await minio.stores();
  await using built = await imageWith({
    "mayfly.yaml": "name: offloaded\nplugins: [./s3-uploads]\n",
    "s3-uploads/s3-uploads.php": s3Uploads,
  });
  await using broken = await startMediaSite({ image: built.tag, env, wait: false });
  expect(await broken.exited()).toBe(1);
  expect(await broken.logs()).toContain("S3 Uploads is in the image but not active, as it lacks the AWS SDK");

  await using site = await startMediaSite({ image: built.tag, env: { ...env, MAYFLY_CONSTANT_SDK_IS_THERE: "yes" } });
  const settings = `return [$up, S3_UPLOADS_KEY, S3_UPLOADS_BUCKET_URL,
    apply_filters('s3_uploads_s3_client_params', [])['endpoint']];`;
  const expected = [`s3://${env.UPLOADS_BUCKET}/uploads`, minio.accessKey, env.UPLOADS_PUBLIC_URL, minio.endpoint];
  expect(await site.php(settings)).toEqual(expected);
}, 600_000);

async function imageWith(files: Record<string, string> & { "mayfly.yaml": string }) {
  using folder = temporaryFolder();
  cpSync(packagePath("test/fixtures/site/themes"), folder.path, { recursive: true });
  writeFiles(folder.path, { ...files, "mayfly.yaml": `${files["mayfly.yaml"]}themes: [./plain]\n` });
  const [engine, tag] = [await testEngine(), await testImage(folder.path)];
  return { tag, [Symbol.asyncDispose]: async () => void (await engine.run(["rmi", "--no-prune", tag])) };
}
