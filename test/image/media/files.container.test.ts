// What plugins do in the uploads folder, on one site whose requests to the stores are watched.
import { createHash, randomBytes } from "node:crypto";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { type Fault, type Request, startFaultProxy } from "../../support/fault-proxy.ts";
import { type Minio, startMinio, type Stores } from "../../support/minio.ts";
import { waitFor } from "../../support/wait.ts";
import { asUser, download, type MediaSite, photo, startMediaSite } from "./support.ts";

let minio: Minio, stores: Stores, site: MediaSite, proxy: Awaited<ReturnType<typeof startFaultProxy>>;
let fault: ((request: Request) => Fault | Promise<Fault>) | undefined;
const seen: string[] = [];
const large = randomBytes(20 << 20);
const md5 = (bytes: Buffer) => createHash("md5").update(bytes).digest("hex");
const stored = async (path: string) => String(await stores.uploads.read(`uploads/${path}`));

async function trashOf(path: string): Promise<string[]> {
  const keys = (await stores.replica.keys("wp/trash/")).filter((key) => key.replace(/^wp.trash.\d{13}./, "") === path);
  return Promise.all(keys.map(async (key) => String(await stores.replica.read(key))));
}

beforeAll(async () => {
  minio = await startMinio();
  stores = await minio.stores();
  proxy = await startFaultProxy(minio.port, (request) => {
    if (/uploads|files|trash\/\d/.test(request.url)) seen.push(`${request.method} ${request.url}`);
    return fault?.(request);
  });
  await stores.uploads.write("uploads/old/photo.jpg", photo);
  await stores.uploads.write("uploads/old/caf%E9 +é.txt", "Latin-1");
  await stores.replica.write("wp/files/woocommerce_uploads/large.zip", large);
  const through = { UPLOADS_ENDPOINT: proxy.endpoint, LITESTREAM_ENDPOINT: proxy.endpoint };
  const limits = { MAYFLY_MEDIA_CACHE_MB: "4", MAYFLY_MEMORY_LIMIT: "64M" };
  const adoption = { MAYFLY_ADOPT_UPLOADS: stores.env.LITESTREAM_BUCKET };
  site = await startMediaSite({ env: { ...stores.env, ...through, ...limits, ...adoption } });
}, 600_000);

afterEach(() => void (fault = undefined));

afterAll(async () => {
  await site?.remove();
  proxy?.[Symbol.dispose]();
  await minio?.stop();
});

test("an upload answers when it and all its sizes are in the store, and its URLs are the store's", async () => {
  const { source_url, media_details } = await site.upload("bank.jpg");
  expect(source_url).toBe(`${stores.env.UPLOADS_PUBLIC_URL}/uploads/${media_details.file}`);
  expect((await download(source_url)).equals(photo)).toBe(true);
  expect(Object.keys(media_details.sizes)).toEqual(expect.arrayContaining(["thumbnail", "medium"]));
  for (const size of Object.values(media_details.sizes)) {
    expect((await fetch(size.source_url)).headers.get("content-type")).toBe("image/jpeg");
  }
  const old = `${site.url}/wp-content/uploads/${media_details.file}`;
  expect(await site.php(`return attachment_url_to_postid('${old}');`)).toBeGreaterThan(0);
});

test("a size that the browser made itself is in the store before it is acknowledged", async () => {
  const post = (route: string, name: string) =>
    site.fetch(`/wp-json/wp/v2/media${route}`, {
      method: "POST",
      headers: { ...asUser(1), "content-type": "image/jpeg", "content-disposition": `attachment; filename=${name}` },
      body: photo,
    });
  const { id } = await (await post("?generate_sub_sizes=false", "own.jpg")).json();
  const sideload = () => post(`/${id}/sideload?image_size=scaled`, "own-scaled.jpg");
  fault = ({ method, url }) => (method === "PUT" && url.includes("own-scaled") ? 403 : undefined);
  expect((await sideload()).status).toBe(503);
  fault = undefined;
  expect((await sideload()).status).toBe(200);
  const names = (await stores.uploads.keys()).flatMap((key) => /own[-.].*/.exec(key) ?? []);
  expect(names).toEqual(["own-scaled.jpg", "own.jpg"]);
});

test("files of one name that are uploaded at once each get a name of their own", async () => {
  const texts = ["one", "two", "three", "four"];
  const uploads = await Promise.all(texts.map((text) => site.upload("same.txt", Buffer.from(text))));
  expect(await Promise.all(uploads.map(async (each) => String(await download(each.source_url))))).toEqual(texts);
});

test("a file nearly as large as PHP's memory is uploaded, and read back", async () => {
  const body = Buffer.concat([Buffer.from("%PDF-1.4\n"), large, large, large]);
  const { id, source_url } = await site.upload("large.pdf", body);
  expect(md5(await download(source_url))).toBe(md5(body));
  expect(await site.php(`return md5_file(get_attached_file(${id}));`)).toBe(md5(body));
});

test.each([
  ["the file", "failed.jpg", "failed.jpg"],
  ["one of its sizes", "partly.jpg", "partly-150x150.jpg"],
])("an upload fails with a message when the store refuses %s", async (_, name, refused) => {
  fault = ({ method, url }) => (method === "PUT" && url.endsWith(refused) ? 500 : undefined);
  const response = await site.sendFile(name);
  expect([response.status, (await response.json()).message]).toEqual([503, expect.stringContaining("try again")]);
  expect((await stores.uploads.keys()).filter((key) => key.endsWith(refused))).toEqual([]);
  const mentions = `SELECT COUNT(*) FROM wp_postmeta WHERE meta_value LIKE '%${refused}%'`;
  expect(await site.php(`return (int) $GLOBALS['wpdb']->get_var("${mentions}");`)).toBe(0);
});

test("visitors reach the store again as soon as it has taken a write", async () => {
  fault = ({ method, url }) => (method === "PUT" && url.endsWith("/refused.txt") ? 500 : undefined);
  expect((await site.send(`file_put_contents("$up/refused.txt", 'a');`)).status).toBe(503);
  await site.php(`file_put_contents("$up/taken.txt", 'a');`);
  expect(await site.php(`return file_put_contents("$up/visitors.txt", 'abc');`, "GET")).toBe(3);
});

test("a failed write fails the request and the command even if the code takes no notice", async () => {
  fault = ({ method, url }) => (method === "PUT" && url.includes("ignored") ? 403 : undefined);
  const open = `$GLOBALS['f'] = fopen(wp_upload_dir()['basedir'] . '/ignored.txt', 'w'); fwrite($GLOBALS['f'], 'a');`;
  const endings = ["fclose($GLOBALS['f']);", "", "while (ob_get_level()) ob_end_clean();"];
  for (const ending of endings) expect((await site.send(open + ending)).status, ending).toBe(503);
  const command = await site.exec(["wp", "eval", open]);
  expect([command.exitCode, command.stderr]).toEqual([1, expect.stringContaining("not saved")]);
});

test("a write whose reply is lost is made again, and a crash leaves the old file whole", async () => {
  let lost = 0;
  fault = ({ method, url }) => (method === "PUT" && url.endsWith("uploads/whole.txt") && !lost++ ? "lose" : undefined);
  // The first write leaves a connection for the second, which curl then tries to send again by itself.
  expect(await site.php(`touch("$up/first.txt"); return file_put_contents("$up/whole.txt", 'whole');`)).toBe(5);
  const crash = await site.send(`$f = fopen("$up/whole.txt", 'w'); fwrite($f, 'ha'); no_such_function();`);
  expect([crash.status, await stored("whole.txt")]).toEqual([500, "whole"]);
});

test.each([
  ["a DELETE", "DELETE", `unlink($file);`, undefined],
  ["a PUT", "PUT", `file_put_contents($file, 'two');`, "two"],
  ["a COPY", "PUT", `file_put_contents("$file.new", 'two'); rename("$file.new", $file);`, "two"],
])("after %s whose replies were all lost, the same bytes are stored again", async (name, method, change, left) => {
  for (const looksFirst of [false, true]) {
    const path = `lost/${name.slice(2)}-${looksFirst}.txt`;
    const file = `$file = "$up/${path}";`;
    await site.php(`${file} file_put_contents($file, 'one');`);
    let sent = 0;
    fault = (request) => {
      if (request.method !== method || !request.url.endsWith(`/uploads/${path}`)) return undefined;
      return sent++ === 0 ? "lose" : 403;
    };
    expect((await site.send(file + change)).status).toBe(503);
    fault = undefined;
    expect(await stored(path).catch(() => undefined)).toBe(left);
    if (looksFirst) expect(await site.php(`${file} return @file_get_contents($file);`)).toBe(left ?? false);
    await site.php(`${file} file_put_contents($file, 'one');`);
    expect(await stored(path)).toBe("one");
  }
});

test("a new file whose reply was lost is in its folder's listing, and can be deleted", async () => {
  let sent = 0;
  fault = ({ method, url }) =>
    method === "PUT" && url.endsWith("/unheard/a.txt") ? (sent++ ? 403 : "lose") : undefined;
  expect((await site.send(`file_put_contents("$up/unheard/a.txt", 'a');`)).status).toBe(503);
  fault = undefined;
  expect(await site.php(`return array_map('unlink', glob("$up/unheard/*"));`)).toEqual([true]);
  expect(await stores.uploads.keys("uploads/unheard/")).toEqual([]);
});

test("a deny rule's move that the store's failure cut short is finished when the store is back", async () => {
  await site.php(`foreach (range(1, 6) as $n) file_put_contents("$up/cut/$n.txt", "secret $n");`);
  let deletes = 0;
  fault = ({ method, url }) =>
    method === "DELETE" && url.includes("/uploads/cut/") && ++deletes > 2 ? 403 : undefined;
  expect((await site.send(`file_put_contents("$up/cut/.htaccess", 'Require all denied');`)).status).toBe(503);
  expect(await stores.uploads.keys("uploads/cut/")).toHaveLength(4);
  await site.waitForLog(/private files in the public bucket will be tried again/);
  fault = undefined;
  await site.settled();
  expect(await stores.uploads.keys("uploads/cut/")).toEqual([]);
  const texts = await site.php(`return array_map('file_get_contents', glob("$up/cut/*.txt"));`);
  expect(texts).toEqual([1, 2, 3, 4, 5, 6].map((n) => `secret ${n}`));
});

test("/_mayfly/writable fails while the public store is down or refuses writes, and the site stays ready", async () => {
  const probe = async (name: string) => {
    const response = await site.fetch(`/_mayfly/${name}`);
    return [response.status, (await response.json()).status];
  };
  const isPublic = ({ url }: Request) => url.startsWith(`/${stores.uploads.name}`);
  fault = (request) => (isPublic(request) ? 503 : undefined);
  expect([await probe("writable"), (await probe("ready"))[0]]).toEqual([[503, "uploads-unavailable"], 200]);
  fault = (request) => (isPublic(request) && request.method === "PUT" ? 403 : undefined);
  expect((await site.send(`file_put_contents("$up/probed.txt", 'a');`)).status).toBe(503);
  expect(await probe("writable")).toEqual([503, "uploads-unavailable"]);
  fault = undefined;
  await waitFor("the probe to pass", async () => (await probe("writable"))[0] === 200);
});

test("file calls work under a plugin's error handler that throws at silenced warnings", async () => {
  const calls = `set_error_handler(fn ($level, $message) => throw new ErrorException($message));
    return [file_put_contents("$up/strict/a.txt", 'a'), file_put_contents("$up/strict/a.txt", 'bb'),
      rename("$up/strict/a.txt", "$up/strict/b.txt"), unlink("$up/strict/b.txt"), glob("$up/strict/*")];`;
  expect(await site.php(calls)).toEqual([1, 2, true, true, []]);
});

test("ordinary file calls give what they give on a disk", async () => {
  const calls = `
    $r = [wp_mkdir_p("$d/a/b"), is_dir("$d/a"), is_writable("$d/a"), file_exists("$d/x"), @mkdir("$d/a")];
    $r[] = [file_put_contents("$d/a/1.txt", "one\\n", LOCK_EX), file_put_contents("$d/a/1.txt", 'two', FILE_APPEND)];
    $r[] = [file("$d/a/1.txt"), filesize("$d/a/1.txt"), chmod("$d/a/1.txt", 0644), @fopen("$d/a/1.txt", 'x')];
    $f = fopen("$d/a/1.txt", 'r+'); fseek($f, -3, SEEK_END); fwrite($f, 'T'); ftruncate($f, 6); rewind($f);
    $r[] = [fread($f, 99), feof($f), ftell($f), file_get_contents("$d/a/1.txt"), fclose($f)];
    $f = fopen("$d/a/b/2.csv", 'w'); fputcsv($f, ['a', 'b c'], escape: '');
    $r[] = [is_file("$d/a/b/2.csv"), scandir("$d/a/b"), fclose($f), touch("$d/a/.empty"), filesize("$d/a/.empty")];
    $r[] = [copy("$d/a/1.txt", "$d/a/3.txt"), rename("$d/a/3.txt", "$d/a/4.txt"), rename("$d/a", "$d/c")];
    $r[] = [glob("$d/*/*"), glob("$d/c/*.{txt,csv}", GLOB_BRACE), realpath("$d/c/b/../1.txt"), realpath("$d/a")];
    $r[] = [rename(tempnam("$d/c", 't'), "$d/c/5.txt"), @rmdir("$d/c"), @unlink("$d/c"), @unlink("$d/none")];
    $all = array_keys(iterator_to_array(new RecursiveIteratorIterator(new RecursiveDirectoryIterator($d, 4096))));
    sort($all);
    WP_Filesystem(); $fs = $GLOBALS['wp_filesystem'];
    $r[] = [$all, $fs->put_contents("$d/6.txt", 'six'), $fs->move("$d/6.txt", "$d/7.txt"), $fs->size("$d/7.txt")];
    $r[] = [$fs->delete("$d/c/b", true), scandir("$d/c"), @file_get_contents("$d/c/b/2.csv")];
    return str_replace($d, '', json_encode($r, JSON_UNESCAPED_SLASHES));`;
  const onDisk = await site.php(`$d = get_temp_dir() . 'calls'; ${calls}`);
  expect(await site.php(`$d = "$up/calls"; ${calls}`)).toBe(onDisk);
  const kept = ["7.txt", "c/1.txt", "c/4.txt", "c/5.txt"];
  expect(await stores.uploads.keys("uploads/calls/")).toEqual(kept.map((name) => `uploads/calls/${name}`));
  expect(await stored("calls/c/4.txt")).toBe("one\nTw");
});

test("GD, getimagesize, finfo, unzip_file and mail attachments work on files that are only in the store", async () => {
  const results = await site.php(`
    $file = "$up/old/photo.jpg";
    $zip = new ZipArchive(); $zip->open($real = wp_tempnam(), ZipArchive::OVERWRITE);
    $zip->addFromString('in/zip.txt', 'zipped'); $zip->close(); copy($real, "$up/old/a.zip"); WP_Filesystem();
    add_action('phpmailer_init', function ($mailer) use (&$attached) { $attached = $mailer->getAttachments(); });
    add_filter('wp_mail_from', fn () => 'site@example.org');
    wp_mail('a@example.org', 'Subject', 'Text', '', $file);
    return [
        getimagesize($file)['mime'], (new finfo(FILEINFO_MIME_TYPE))->file($file), exif_imagetype($file),
        imagepng(imagescale(imagecreatefromjpeg($file), 10), "$up/old/small.png"), getimagesize("$up/old/small.png")[0],
        unzip_file("$up/old/a.zip", "$up/old"), $attached[0][2], md5_file($attached[0][0]),
    ];`);
  expect(results).toEqual(["image/jpeg", "image/jpeg", 2, true, 10, true, "photo.jpg", md5(photo)]);
  expect(await stored("old/in/zip.txt")).toBe("zipped");
});

test("EWWW Image Optimizer is given a real copy of each new image, once, and what it makes is stored", async () => {
  const { id, media_details: details } = await site.upload("optimised.jpg");
  const standIn = `global $wpdb;
    $wpdb->query('CREATE TABLE wp_ewwwio_images (path text, image_size int, attachment_id int, gallery text, resize text)');
    function ewww_image_optimizer_resize_from_meta_data($metadata) { return $metadata; }
    function ewww_image_optimizer_get_option() { return ['medium' => true]; }
    function ewww_image_optimizer_relativize_path($file) { return $file; }
    function ewww_image_optimizer($file) {
      shell_exec("truncate --size=-1 $file; printf twin > $file.webp");
      clearstatcache();
      $GLOBALS['wpdb']->insert('wp_ewwwio_images', ['path' => $file, 'image_size' => filesize($file)]);
    }
    add_filter('wp_generate_attachment_metadata', 'ewww_image_optimizer_resize_from_meta_data', 15);
    $optimise = fn () => apply_filters('wp_generate_attachment_metadata', wp_get_attachment_metadata(${id}), ${id});
    return [$optimise()['filesize'], $optimise()['filesize']];`;
  expect(await site.php(standIn)).toEqual([photo.length - 1, photo.length - 1]);
  expect(await stores.uploads.read(`uploads/${details.file}`)).toEqual(photo.subarray(0, -1));
  const twinOf = (size: string) => `uploads/${details.file.slice(0, 8)}${details.sizes[size]?.file}.webp`;
  const keys = await stores.uploads.keys();
  expect(["full", "thumbnail", "medium"].map((size) => keys.includes(twinOf(size)))).toEqual([true, true, false]);
});

test("loggers that append at once lose no line, a lock guards a counter, and neither fills the trash", async () => {
  const log = (line: number) =>
    site.php(`$GLOBALS['log'] = fopen("$up/wc-logs/a.log", 'a'); fwrite($GLOBALS['log'], "${line}\\n");
      $f = fopen("$up/count.txt", 'c+'); flock($f, LOCK_EX); $n = (int) fread($f, 9);
      rewind($f); fwrite($f, (string) ($n + 1)); flock($f, LOCK_UN);`);
  await Promise.all([1, 2, 3, 4, 5].map(log));
  const late = `$f = fopen(wp_upload_dir()['basedir'] . '/wc-logs/a.log', 'a');
    $GLOBALS['o'] = new class ($f) { function __construct(public $f) {} function __destruct() { fwrite($this->f, "6\\n"); } };`;
  await site.wp("eval", late);
  const lines = String(await stores.replica.read("wp/files/wc-logs/a.log")).split("\n");
  expect([lines.sort().join(""), await stored("count.txt")]).toEqual(["123456", "5"]);
  expect(await trashOf("private/wc-logs/a.log")).toEqual([]);
});

test("what is overwritten or deleted goes to the trash first, unless the same request made it", async () => {
  await site.php(`file_put_contents("$up/t.txt", 'draft'); file_put_contents("$up/t.txt", 'one');`);
  await site.php(`file_put_contents("$up/t.txt", 'two');`);
  fault = ({ url }) => (url.includes("/trash/") ? 403 : undefined);
  expect((await site.send(`unlink("$up/t.txt");`)).status).toBe(503);
  expect(await stored("t.txt")).toBe("two");
  fault = ({ headers }) => (headers["x-amz-copy-source"] ? 403 : undefined);
  await site.php(`unlink("$up/t.txt");`);
  expect([await trashOf("public/t.txt"), await stores.uploads.keys("uploads/t.txt")]).toEqual([["one", "two"], []]);
});

test("a warm page view makes no request to a store, though a plugin looks for files and rewrites one", async () => {
  const view = `return [file_exists("$up/old/photo.jpg"), file_exists("$up/old/" . uniqid()), is_dir("$up/no/such"),
    md5_file("$up/old/photo.jpg"), count(glob("$up/old/*.jpg")), file_put_contents("$up/style.css", 'a{}')];`;
  const expected = [true, false, false, md5(photo), 1, 3];
  expect(await site.php(view, "GET")).toEqual(expected);
  await site.settled();
  seen.length = 0;
  for (let views = 0; views < 5; views++) expect(await site.php(view, "GET")).toEqual(expected);
  expect((await site.fetch("/")).status).toBe(200);
  expect(seen).toEqual([]);
});

test("the cache stays within its limit, and a file too large for it is read in pieces", async () => {
  const [sizes, piece] = await site.php(`
    foreach (range(1, 8) as $n) file_put_contents("$up/fill/$n.bin", str_repeat("$n", 900000));
    $f = fopen("$up/woocommerce_uploads/large.zip", 'r'); fseek($f, (8 << 20) - 5);
    return [array_map(fn ($n) => substr_count(file_get_contents("$up/fill/$n.bin"), "$n"), range(1, 8)),
        bin2hex(stream_get_contents($f, 10))];`);
  expect(sizes).toEqual(Array(8).fill(900_000));
  expect(piece).toBe(large.subarray((8 << 20) - 5, (8 << 20) + 5).toString("hex"));
  const { stdout } = await site.exec(["sh", "-c", "cat /var/lib/mayfly/run/copy-*/media/*/files/* | wc -c"]);
  expect(Number(stdout)).toBeGreaterThan(2 << 20);
  expect(Number(stdout)).toBeLessThanOrEqual(4 << 20);
});

test("an old link leads to the store, whatever bytes the name has", async () => {
  expect(String(await download(`${site.url}/wp-content/uploads/old/caf%E9%20+%C3%A9.txt?ver=2`))).toBe("Latin-1");
  expect(await site.php(`return file_get_contents("$up/old/caf\\xE9 +é.txt");`)).toBe("Latin-1");
});

test("nothing uploaded is run, by its URL or by include", async () => {
  const included = await site.php(`
    foreach (['run.php', 'run.txt'] as $name) file_put_contents("$up/$name", '<?php return "ran";');
    return [@include "$up/run.php", @include "$up/run.txt", @include "php://filter/resource=$up/run.txt"];`);
  expect(included).toEqual([false, false, false]);
  for (const path of ["run.php", "run.php/a.jpg"]) {
    const response = await site.fetch(`/wp-content/uploads/${path}`, { redirect: "follow", headers: asUser(1) });
    expect(response.status, path).toBe(404);
  }
  expect(await stores.uploads.keys("uploads/run")).toEqual(["uploads/run.txt"]);
});

test("a deny rule takes its folder's files out of the public store, and only their editors can fetch them", async () => {
  const { id, reader } = await site.php(`
    file_put_contents("$up/members/before.txt", 'secret');
    file_put_contents("$up/members/.htaccess", "Require all denied\\r\\n");
    file_put_contents("$up/members/after.txt", 'secret');
    rename("$up/members", "$up/club");
    return ['id' => wp_insert_attachment(['post_mime_type' => 'text/plain'], "$up/club/before.txt"),
        'reader' => wp_insert_user(['user_login' => 'reader', 'user_pass' => 'a', 'role' => 'author'])];`);
  expect((await stores.uploads.keys()).filter((key) => /members|club/.test(key))).toEqual([]);
  expect(await stores.replica.keys("wp/files/club/")).toHaveLength(3);
  expect(seen.filter((each) => /^PUT \/uploads-\w+\/uploads\/(club|members\/after)/.test(each))).toEqual([]);

  const url = await site.php(`wp_set_current_user(1); return wp_get_attachment_url(${id});`);
  expect(String(await download(url, { headers: asUser(1) }))).toBe("secret");
  for (const headers of [{}, asUser(0), asUser(reader)]) expect((await fetch(url, { headers })).status).toBe(404);
  expect((await site.fetch("/wp-content/uploads/club/after.txt", { headers: asUser(1) })).status).toBe(404);
});

test("a private file is sent in ranges, and as an attachment where an .htaccess says so", async () => {
  await site.php(`
    file_put_contents("$up/ranged/.htaccess", "Require all denied\\nHeader set Content-Disposition attachment");
    file_put_contents("$up/ranged/a.txt", '0123456789');
    wp_insert_attachment(['post_mime_type' => 'text/plain'], "$up/ranged/a.txt");`);
  const get = (headers: Record<string, string>) =>
    site.fetch("/wp-content/uploads/ranged/a.txt", { headers: { ...asUser(1), ...headers } });
  const part = async (range: string, more = {}) => {
    const response = await get({ range, ...more });
    return [response.status, response.headers.get("content-range"), await response.text()];
  };
  const { headers } = await get({ "accept-encoding": "identity" });
  expect(headers.get("content-disposition")).toMatch(/^attachment;/);
  expect(await part("bytes=2-4", { "if-range": headers.get("etag") })).toEqual([206, "bytes 2-4/10", "234"]);
  expect(await part("bytes=7-")).toEqual([206, "bytes 7-9/10", "789"]);
  expect(await part("bytes=-2")).toEqual([206, "bytes 8-9/10", "89"]);
  expect(await part("bytes=8-99")).toEqual([206, "bytes 8-9/10", "89"]);
  expect(await part("bytes=10-")).toEqual([416, "bytes */10", ""]);
  for (const range of ["bytes=4-2", "bytes=-"]) {
    expect(await part(range), range).toEqual([200, null, "0123456789"]);
  }
  expect(await part("bytes=2-4", { "if-range": '"older"' })).toEqual([200, null, "0123456789"]);

  // Apache cuts a range out of a small response by itself, but not out of this one.
  await site.php(`wp_insert_attachment(['post_mime_type' => 'application/zip'], "$up/woocommerce_uploads/large.zip");`);
  const [from, to] = [(16 << 20) - 5, (16 << 20) + 4];
  const piece = await site.fetch("/wp-content/uploads/woocommerce_uploads/large.zip", {
    headers: { ...asUser(1), range: `bytes=${from}-${to}` },
  });
  expect([piece.status, md5(Buffer.from(await piece.arrayBuffer()))]).toEqual([206, md5(large.subarray(from, to + 1))]);
});

test("a public file is stored as an attachment where an .htaccess says so", async () => {
  await site.php(`
    file_put_contents("$up/forms/.htaccess", "<FilesMatch \\.html$>\\nHeader set Content-Disposition \\"attachment\\"\\n</FilesMatch>");
    foreach (['a.html', 'a.png'] as $name) file_put_contents("$up/forms/1/$name", 'a');`);
  const dispositionOf = async (name: string) =>
    (await fetch(`${stores.env.UPLOADS_PUBLIC_URL}/uploads/forms/1/${name}`)).headers.get("content-disposition");
  expect([await dispositionOf("a.html"), await dispositionOf("a.png")]).toEqual(["attachment", null]);
});

test("doubled slashes lead to the same files, and a bucket's URLs are exact", async () => {
  const [texts, found, url, id, sameId, style] = await site.php(`
    $odd = 'mayfly:///wp-content//uploads//odd';
    file_put_contents("$odd//a+b.txt", 'odd');
    $id = wp_insert_attachment(['post_mime_type' => 'text/plain'], 'odd//a+b.txt');
    $base = wp_upload_dir()['baseurl'];
    return [[file_get_contents("$up/odd/a+b.txt"), realpath("$odd/a+b.txt")], count(glob("$odd/*.txt")),
      wp_get_attachment_url($id), $id = wp_insert_attachment(['post_mime_type' => 'text/plain'], 'odd/a+b.txt'),
      attachment_url_to_postid(wp_get_attachment_url($id)),
      str_replace($base, '', apply_filters('style_loader_src', "$base//css//a.css?u=a+b//c", 'a'))];`);
  expect([texts, found]).toEqual([["odd", "mayfly://wp-content/uploads/odd/a+b.txt"], 1]);
  expect(url).toBe(`${stores.env.UPLOADS_PUBLIC_URL}/uploads/odd/a%2Bb.txt`);
  expect([String(await download(url)), sameId, style]).toEqual(["odd", id, "/css/a.css?u=a+b//c"]);
});

test("a link into a cold folder lists no public file, and workers that need the folder list it once", async () => {
  await stores.uploads.write("uploads/frozen/2020/a.txt", "a");
  await stores.replica.write("wp/files/frozen/2021/.htaccess", "Require all denied");
  await stores.replica.write("wp/files/frozen/2021/b.txt", "b");
  await site.php(
    `Mayfly\\Media\\Tree::put(new Mayfly\\Media\\Entry('frozen', Mayfly\\Media\\Location::Folder, 0, 1));`,
  );
  await site.settled();
  const listings = (prefix: string) =>
    seen.filter((each) => decodeURIComponent(each).endsWith(`prefix=${prefix}`)).length;
  seen.length = 0;
  for (const name of ["a.txt", "b.txt"])
    expect((await site.fetch(`/wp-content/uploads/frozen/2020/${name}`)).status).toBe(302);
  expect([seen.length, listings("wp/files/frozen/2020/")]).toEqual([1, 1]);

  // The first listing is held until a second request has had its turn at PHP.
  const look = `file_put_contents(get_temp_dir() . 'looking', 'x', FILE_APPEND); return file_exists("$up/frozen/2020/a.txt");`;
  const bothLooking = waitFor("both requests", () =>
    site.php("return @file_get_contents(get_temp_dir() . 'looking') === 'xx';", "GET"),
  );
  fault = ({ url }) => (url.includes("frozen") ? bothLooking.then(() => undefined) : undefined);
  expect(await Promise.all([site.php(look), site.php(look)])).toEqual([true, true]);
  expect(listings("uploads/frozen/2020/")).toBe(1);
  expect((await site.fetch("/wp-content/uploads/frozen/2021/b.txt")).status).toBe(404);
});

test("a privacy export is private, and its link works without a login until it expires or is withdrawn", async () => {
  const { id, url } = await site.php(`
    $id = wp_create_user_request('someone@example.org', 'export_personal_data', [], 'confirmed');
    do_action('wp_privacy_personal_data_export_file', $id);
    return ['id' => $id, 'url' => wp_privacy_exports_url() . get_post_meta($id, '_export_file_name', true)];`);
  const path = url.replace(`${site.url}/wp-content/uploads/`, "");
  const archive = await download(url);
  expect(archive.includes("export.json")).toBe(true);
  expect(archive.equals(await stores.replica.read(`wp/files/${path}`))).toBe(true);
  expect(await stores.uploads.keys("uploads/wp-personal")).toEqual([]);
  for (const wrong of [url.replace(/.\.zip$/, "_.zip"), url.replace(/[^/]+$/, "")]) {
    expect((await fetch(wrong)).status).toBe(404);
  }
  await site.php(`touch("$up/${path}", time() - 4 * DAY_IN_SECONDS);`);
  expect((await fetch(url)).status).toBe(404);
  await site.php(`touch("$up/${path}"); wp_delete_post(${id}, true);`);
  expect((await fetch(url)).status).toBe(404);
});

test("when a store cannot say whether a file exists, a visitor gets the page and a form fails", async () => {
  await site.php(`Mayfly\\Media\\Tree::put(new Mayfly\\Media\\Entry('cold', Mayfly\\Media\\Location::Folder, 0, 1));`);
  fault = ({ url }) => (url.includes("cold") ? 403 : undefined);
  const look = `return file_exists("$up/cold/a.txt");`;
  expect([await site.php(look, "GET"), (await site.send(look)).status]).toEqual([false, 503]);
  fault = undefined;
  await stores.uploads.write("uploads/cold/a.txt", "a");
  expect(await site.php(look, "GET")).toBe(true);
});
