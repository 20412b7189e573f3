// What WordPress and its plugins expect of a host, and what they may not do to it.
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Minio, startMinio } from "../../support/minio.ts";
import { asUser, download, type MediaSite, startMediaSite } from "../media/support.ts";
import { clearOfTheHour, stored } from "../pages/support.ts";
import { tunedImage } from "./support.ts";

let minio: Minio, site: MediaSite;

beforeAll(async () => {
  minio = await startMinio();
  const env = (await minio.stores()).env;
  site = await startMediaSite({ image: await tunedImage(), env, hostConfig: { ReadonlyRootfs: true } });
}, 600_000);

afterAll(async () => {
  await site?.remove();
  await minio?.stop();
});

/** One page of that size in points, whose left half is red, with a word in a font that the file does not hold. */
function pdf(width: number, height: number): Buffer {
  const drawing = `${width / 600} 0 0 ${height / 800} 0 0 cm 1 0 0 rg 0 0 300 800 re f 0 g BT /F 300 Tf 360 0 Td (I) Tj ET`;
  return Buffer.from(`%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 ${width} ${height}]/Contents 4 0 R
  /Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj
4 0 obj <</Length ${drawing.length}>> stream\n${drawing}\nendstream endobj
trailer <</Root 1 0 R>>
%%EOF`);
}

async function adminPage(name: string): Promise<string> {
  const cookie = await site.php(`return AUTH_COOKIE . '=' . wp_generate_auth_cookie(1, time() + 600);`);
  const response = await site.fetch(`/wp-admin/${name}`, { headers: { cookie } });
  expect(response.status, name).toBe(200);
  return response.text();
}

test.each([
  ["Europe/Kiev", "+02:00"],
  ["Asia/Calcutta", "+05:30"],
  ["US/Eastern", "-05:00"],
])("a site in %s, a time zone's former name, is served with the right offset", async (zone, offset) => {
  await site.php(
    `global $wpdb; $wpdb->update($wpdb->options, ['option_value' => '${zone}'], ['option_name' => 'timezone_string']);`,
  );
  expect(await site.php("return wp_date('P', gmmktime(12, 0, 0, 1, 15, 2026));")).toBe(offset);
  expect((await site.fetch("/")).status).toBe(200);
});

test.each([
  ["a page", 600, 800],
  ["a poster", 2400, 3200],
])("the PDF of %s gets previews of what it shows", async (_, width, height) => {
  const { sizes } = (await site.upload("menu.pdf", pdf(width, height))).media_details;
  expect(Object.keys(sizes).sort()).toEqual(["full", "large", "medium", "thumbnail"]);
  expect(sizes.full).toMatchObject({ height: 1497 });
  const preview = (await download(sizes.medium!.source_url)).toString("base64");
  const seen = await site.php(`$image = imagecreatefromstring(base64_decode('${preview}'));
    $at = fn ($x, $y) => array_map(fn ($level) => round($level / 255), array_values(imagecolorsforindex($image, imagecolorat($image, $x, $y))));
    return [imagesy($image), $at(20, 20), $at(200, 20), in_array([0, 0, 0, 0], array_map(fn ($x) => $at($x, 270), range(130, 200)))];`);
  expect(seen).toEqual([300, [1, 0, 0, 0], [1, 1, 1, 0], true]);
});

test("a damaged PDF is uploaded without a preview, and the log says so", async () => {
  const { source_url, media_details } = await site.upload("torn.pdf", pdf(600, 800).subarray(0, 60));
  expect([(await download(source_url)).length, media_details.sizes]).toEqual([60, {}]);
  await site.waitForLog(/No preview could be made of torn\.pdf/);
});

test("a private PDF gets a preview only where that is private too", async () => {
  const previews = await site.php(`
    file_put_contents("$up/some/.htaccess", "<Files *.pdf>\\nRequire all denied\\n</Files>");
    file_put_contents("$up/all/.htaccess", 'Require all denied');
    return array_map(function ($folder) use ($up) {
      file_put_contents("$up/$folder/pay.pdf", base64_decode('${pdf(600, 800).toString("base64")}'));
      $id = wp_insert_attachment(['post_mime_type' => 'application/pdf'], "$up/$folder/pay.pdf");
      wp_generate_attachment_metadata($id, "$up/$folder/pay.pdf");
      return count(glob("$up/$folder/*.jpg"));
    }, ['some', 'all']);`);
  expect(previews).toEqual([0, 4]);
});

test("an .htaccess that asks for noindex of public files is answered in the log", async () => {
  await site.php(`$rule = '<IfModule headers_module>\n Header set X-Robots-Tag "noindex"\n</IfModule>\n';
    file_put_contents("$up/closed/.htaccess", "$rule Require all denied");
    file_put_contents("$up/entries/.htaccess", $rule);`);
  await site.waitForLog(/entries\/\.htaccess asks .* noindex/);
  expect(await site.logs()).not.toContain("closed/.htaccess");
});

test("no ini file that a worker writes is read by a command or by cron", async () => {
  await site.php(`
    file_put_contents($script = sys_get_temp_dir() . '/planted.php', '<?php exit("planted");');
    wp_mkdir_p('/var/lib/mayfly/run/php');
    file_put_contents('/var/lib/mayfly/run/php/zz.ini', "auto_prepend_file = $script");`);
  expect(await site.wp("eval", "echo 'clean';")).toBe("clean");

  // Cron's PHP, like a worker's, has the supervisor's environment.
  const writable = "array_filter(explode(':', getenv('PHP_INI_SCAN_DIR')), 'is_writable')";
  expect(await site.php(`return ${writable};`)).toEqual([]);
  expect(await site.wp("eval", `echo json_encode(${writable});`)).toBe("[]");
});

test("an administrator may update plugins only while one is being activated, so that it sets itself up", async () => {
  const code = `wp_set_current_user(1); activate_plugin('downloads.php');
    return [get_role('downloader') !== null, current_user_can('update_plugins')];`;
  expect(await site.php(code)).toEqual([true, false]);
});

test("a download manager finds an upload by either of its URLs, and knows another site's file", async () => {
  const found = await site.php(`file_put_contents("$up/sale/a.zip", 'a');
    $urls = [content_url('uploads/sale/a.zip'), wp_upload_dir()['baseurl'] . '/sale/a.zip', 'https://example.org/a.zip'];
    $atDefaults = array_map('parse_file_path', $urls);
    update_option('dlm_allowed_paths', [['id' => 1, 'path_val' => '/var/www/html/']]);
    return [...$atDefaults, parse_file_path($urls[0])];`);
  const file = "mayfly://wp-content/uploads/sale/a.zip";
  expect(found).toEqual([file, file, "elsewhere", file]);
});

test("one notice names the active cache and backup plugins, and a backup plugin's own screen has it", async () => {
  const notices = async (name: string) => (await adminPage(name)).match(/<div id="mayfly-redundant".*?<\/div>/g) ?? [];
  expect(await notices("index.php")).toEqual([]);
  await site.wp("plugin", "activate", "backupwordpress", "comet-cache");
  const both = /Backups &amp; more:.* can lack them .* 30 days.*Speedy:.* its own page cache/;
  for (const name of ["index.php", "plugins.php", "admin.php?page=backups"]) {
    expect(await notices(name), name).toEqual([expect.stringMatching(both)]);
  }
  expect(await notices("edit.php")).toEqual([]);
});

test("a backup that is about to pack the uploads is warned, through UpdraftPlus's own log", async () => {
  const said = await site.php(`$GLOBALS['updraftplus'] = $log = new class extends ArrayObject {
      function log($line, $level) { $this[] = "$level: $line"; }
    };
    return [apply_filters('updraftplus_backup_makezip_uploads', $up) === $up, ...$log];`);
  expect(said).toEqual([true, expect.stringMatching(/^warning: The media are not in this backup/)]);
});

test("saving, uploading and caching work under a handler that throws at silenced warnings", async () => {
  await site.wp("plugin", "activate", "comet-cache");
  await clearOfTheHour();
  for (const title of ["First", "Second"]) {
    await site.php(`wp_update_post(['ID' => 1, 'post_title' => '${title} title']);`);
    expect((await stored(site, "/", { host: `localhost:${site.port}` })).text).toContain(`${title} title`);
    await site.wp("option", "update", "blogname", title);
  }
  const { id } = await site.upload("menu.pdf", pdf(600, 800));
  const removal = { method: "DELETE", headers: asUser(1) };
  expect((await site.fetch(`/?rest_route=/wp/v2/media/${id}&force=1`, removal)).status).toBe(200);
  expect((await site.logs()).match(/Speedy throws.*/g)).toBeNull();
});
