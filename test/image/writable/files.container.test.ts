// What plugins do in writable folders, and what visitors then get.
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Minio, startMinio, type Stores } from "../../support/minio.ts";
import { waitFor } from "../../support/wait.ts";
import { download } from "../media/support.ts";
import { clearOfTheHour, isHit, stored } from "../pages/support.ts";
import { ask } from "../wordpress/support.ts";
import { startWritingSite, storedGallery, type WritingSite } from "./support.ts";

let minio: Minio, stores: Stores, site: WritingSite;

beforeAll(async () => {
  minio = await startMinio();
  stores = await minio.stores();
  site = await startWritingSite(stores);
}, 600_000);

afterAll(async () => {
  await site?.remove();
  await minio?.stop();
});

async function get(path: string): Promise<string> {
  const { status, text } = await ask(site, path);
  return status === 200 ? text : String(status);
}

test("ZipArchive, rename, another program and a file that is never closed are stored before the response", async () => {
  await site.php(`mkdir("$gallery/tools/deep/er", 0755, true);
    $zip = new ZipArchive(); $zip->open("$cache/a.zip", ZipArchive::CREATE); $zip->addFromString('x/zipped.txt', 'zip'); $zip->close();
    $zip->open("$cache/a.zip"); $zip->extractTo("$gallery/tools");
    file_put_contents($temporary = wp_tempnam(), 'moved'); rename($temporary, "$gallery/tools/deep/er/moved.txt");
    exec("echo -n program > $gallery/tools/program.txt");
    fwrite($GLOBALS['log'] = fopen("$gallery/tools/open.txt", 'a'), 'open');
    add_action('shutdown', fn () => file_put_contents("$gallery/tools/late.txt", 'late'), 999);`);
  expect(await storedGallery(stores, "tools/")).toEqual({
    "x/zipped.txt": "zip",
    "deep/er/moved.txt": "moved",
    "program.txt": "program",
    "open.txt": "open",
    "late.txt": "late",
  });
  expect(await stores.replica.keys("wp/files/.writable/wp-content/cache")).toEqual([]);
});

test("an anonymous page view's file is stored before its response too", async () => {
  for (let view = 0; view < 20; view++) {
    await site.php(`file_put_contents("$gallery/viewed", '${view}');`, "GET");
    expect(await storedGallery(stores, "viewed")).toEqual({ "": String(view) });
  }
});

test("a command's files are stored before it exits", async () => {
  const write = "file_put_contents(WP_CONTENT_DIR . '/gallery/command/$name', 'text')";
  const code = `mkdir(WP_CONTENT_DIR . '/gallery/command'); ${write.replace("$name", "a")};
    add_action('shutdown', fn () => ${write.replace("$name", "b")});`;
  await site.wp("eval", code);
  expect(await storedGallery(stores, "command/")).toEqual({ a: "text", b: "text" });
});

test("what is overwritten or deleted goes to the trash, and an append or the same bytes again do not", async () => {
  const trash = async () => {
    const keys = (await stores.replica.keys("wp/trash/")).filter((key) => key.endsWith("/gallery/trashed.txt"));
    return Promise.all(keys.map(async (key) => String(await stores.replica.read(key))));
  };
  const long = "one".repeat(1400);
  for (const text of ["one", "one", long, `${long} and more`]) {
    await site.php(`file_put_contents("$gallery/trashed.txt", '${text}');`);
  }
  expect(await trash()).toEqual(["one"]);
  await site.php(`unlink("$gallery/trashed.txt");`);
  expect(await trash()).toEqual(["one", `${long} and more`]);
  expect(await storedGallery(stores, "trashed")).toEqual({});
});

test("files are served at their usual URLs, in part too, and are checked for changes", async () => {
  await site.wp("rewrite", "structure", "/%postname%/");
  expect([await get("/llms.txt"), await get("/wp-content/gallery/none.jpg")]).toEqual(["404", "404"]);
  await site.php(`file_put_contents("$gallery/a b+é.jpg", '0123456789'); file_put_contents("$cache/a.css", 'a {}');
    file_put_contents(ABSPATH . 'llms.txt', 'Hello'); touch("$cache/a.css");`);
  const photo = "/wp-content/gallery/a%20b+%C3%A9.jpg";
  expect([await get(photo), await get("/llms.txt"), await get("/wp-content/gallery/welcome.txt")]).toEqual([
    "0123456789",
    "Hello",
    "From the image\n",
  ]);
  const part = await ask(site, photo, { range: "bytes=2-4" });
  expect([part.status, part.text, part.headers["content-type"]]).toEqual([206, "234", "image/jpeg"]);
  const again = async () => {
    const { etag = "" } = (await ask(site, "/wp-content/cache/a.css?ver=1")).headers;
    return (await ask(site, "/wp-content/cache/a.css?ver=1", { "if-none-match": etag })).status === 304 && etag;
  };
  const etag = await waitFor("the file's ETag to settle", again);
  await site.php(`file_put_contents("$cache/a.css", 'b {}');`);
  expect((await ask(site, "/wp-content/cache/a.css", { "if-none-match": etag })).text).toBe("b {}");
});

test("the headers that an .htaccess sets against running and indexing are sent", async () => {
  const rules = "Header set Content-Disposition attachment\\nHeader set X-Robots-Tag noindex";
  await site.php(
    `mkdir("$gallery/sent"); file_put_contents("$gallery/sent/.htaccess", "${rules}"); touch("$gallery/sent/a.html");`,
  );
  const { headers } = await ask(site, "/wp-content/gallery/sent/a.html");
  expect(headers).toMatchObject({ "content-disposition": "attachment", "x-robots-tag": "noindex" });
});

test("no URL runs a written file or gives a private one, whatever an .htaccess there says", async () => {
  await site.php(`mkdir("$cache/run"); mkdir("$gallery/members");
    foreach (['a.php', 'index.php', 'a.phtml', 'a.php.jpg', 'a.jpg', 'debug.log'] as $name) {
      file_put_contents("$cache/run/$name", '<?php echo "r", "an";');
    }
    file_put_contents("$cache/run/.htaccess", "SetHandler application/x-httpd-php\\nNot a directive\\n");
    file_put_contents("$gallery/members/.htaccess", "Deny from all\\n"); file_put_contents("$gallery/members/a.txt", 'secret');
    symlink('/opt/mayfly/image.json', "$cache/run/link.json");
    file_put_contents("$real/a.php", '<?php echo "r", "an";');`);
  const hidden = ["a.php", "a.php/more", "", "a.phtml", "a.php.jpg", "debug.log", ".htaccess", "link.json"]
    .map((name) => `/wp-content/cache/run/${name}`)
    .concat("/wp-content//gallery/./members/a.txt", "/wp-content/uploads/forms/real/a.php")
    .concat("/mayfly:/wp-content/cache/run/a.php", "/wp-admin/mayfly%3A/wp-content/cache/run/a.php")
    .concat("/wp-content/uploads/.writable/wp-content/gallery/members/a.txt");
  for (const path of hidden) expect(await get(path), path).toMatch(/^40[34]$/);
  expect(await get("/wp-content/cache/run/a.jpg")).toBe('<?php echo "r", "an";');
  expect((await stores.replica.keys("wp/files/")).filter((key) => key.endsWith(".php"))).toEqual([]);
});

test("a plugin includes the PHP that it wrote last, and can write no plugin or drop-in", async () => {
  for (const number of [1, 2]) {
    await site.php(
      `file_put_contents("$cache/rules.php", '<?php return ${number};'); touch("$cache/rules.php", 1000);`,
    );
    expect(await site.php(`return include "$cache/rules.php";`)).toBe(number);
  }
  const places = ["advanced-cache.php", "plugins/new.php", "mu-plugins/new.php", "languages/new.php"];
  const attempts = places.map((place) => `@file_put_contents(WP_CONTENT_DIR . '/${place}', '')`);
  expect(await site.php(`return [${attempts.join()}];`)).toEqual(places.map(() => false));
});

test("a listed folder that is removed by its real path comes back", async () => {
  await site.php(`exec('rm -r ' . readlink($cache));`);
  await waitFor("the folder", () => site.php(`return @file_put_contents("$cache/again.txt", 'a') === 1;`));
});

test("a known plugin gets its folder, and it alone is told that it may write", async () => {
  await site.wp("plugin", "activate", "loco-translate/checks.php");
  const checks = "[is_writable(WP_CONTENT_DIR), wp_is_file_mod_allowed('any')]";
  expect(await site.php(`return [apply_filters('stand_in_checks', null), ${checks}, is_writeable($gallery)];`)).toEqual(
    [[true, true], [false, false], true],
  );
  expect(await site.php(`touch($file = WP_LANG_DIR . '/loco/de_DE.mo'); return realpath($file);`)).toBe(
    "/srv/site/wp-content/languages/loco/de_DE.mo",
  );
  expect(await stores.replica.keys("wp/files/.writable/wp-content/languages/loco/de")).toHaveLength(1);
});

test("among the uploads, the stream, the real path and the tidied one see the same files, under the usual keys", async () => {
  const seen = await site.php(`$stream = "$up/forms/real"; $tidied = preg_replace('~/+~', '/', $stream);
    file_put_contents("$real/a.txt", 'real'); file_put_contents("$stream/b.txt", 'stream'); file_put_contents("$tidied/c.txt", 'tidied');
    file_put_contents("$stream/a.txt", '!', FILE_APPEND | LOCK_EX);
    file_put_contents("$up/outside.txt", 'in'); rename("$up/outside.txt", "$stream/d.txt");
    file_put_contents("$real/e.txt", 'out'); rename("$stream/e.txt", "$up/forms/e.txt");
    return [
      file_get_contents("$tidied/a.txt"), file_get_contents("$real/b.txt"), file_get_contents("$stream/c.txt"), filesize("$stream/d.txt"),
      array_map('basename', glob("$stream/*.txt")), scandir("$up/forms"), in_array('.writable', scandir($up)), @rename("$up/forms", "$up/gone"),
    ];`);
  const names = ["a.txt", "b.txt", "c.txt", "d.txt"];
  expect(seen).toEqual(["real!", "stream", "tidied", 2, names, [".", "..", "e.txt", "real"], false, false]);
  expect(await stores.uploads.keys("uploads/forms/")).toEqual(
    ["e.txt", ...names.map((name) => `real/${name}`)].map((name) => `uploads/forms/${name}`),
  );
  expect(String(await download(`${site.url}/wp-content/uploads/forms/real/a.txt`))).toBe("real!");

  await site.php(
    `file_put_contents("$real/new.txt", 'secret'); file_put_contents("$real/.htaccess", 'Deny from all');`,
  );
  expect(await stores.uploads.keys("uploads/forms/real")).toEqual([]);
  expect(await get("/wp-content/uploads/forms/real/new.txt")).toBe("404");
});

test("the stores' rules hold for a folder of the uploads that is not kept, and the image's files there are stored", async () => {
  await site.php(`file_put_contents("$up/members/tmp/list.csv", 'names');`);
  expect(await get("/wp-content/uploads/members/tmp/list.csv")).toBe("names");
  await site.php(`file_put_contents("$up/members/.htaccess", 'Deny from all');`);
  expect(await get("/wp-content/uploads/members/tmp/list.csv")).toBe("404");
  expect(String(await download(`${site.url}/wp-content/uploads/baked/welcome.txt`))).toBe("From the image\n");
});

test("a change ends the cached pages, but not a new file in a cache, a log's line or the same bytes again", async () => {
  await clearOfTheHour();
  const outlives = async (code: string) => {
    await stored(site, "/", { host: "localhost:1" });
    await site.php(code);
    return isHit(await ask(site, "/", { host: "localhost:1" }));
  };
  expect(await outlives(`file_put_contents("$gallery/caption.txt", 'new');`)).toBe(false);
  expect(await outlives(`file_put_contents("$gallery/caption.txt", 'new');`)).toBe(true);
  expect(await outlives(`file_put_contents("$cache/b.css", 'b'); file_put_contents("$gallery/a.log", 'line');`)).toBe(
    true,
  );
  expect(await outlives(`unlink("$cache/b.css");`)).toBe(false);
});
