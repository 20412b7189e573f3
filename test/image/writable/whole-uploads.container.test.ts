import { expect, test } from "vitest";
import { folderOf } from "../../site/support.ts";
import { startMariadb } from "../../support/mariadb.ts";
import { startMinio } from "../../support/minio.ts";
import { freePort } from "../../support/ports.ts";
import { waitFor } from "../../support/wait.ts";
import { download, photo, startMediaSite } from "../media/support.ts";
import { build, tellingTheme } from "../support.ts";

test("all of the uploads can be a real folder, which replicas on MySQL share through the stores", async () => {
  const yaml = "name: a\nthemes: [./theme]\nwritable: [wp-content/uploads]\n";
  const { tag: image } = await build(folderOf({ "mayfly.yaml": yaml, ...tellingTheme }));
  const port = await freePort();
  await using minio = await startMinio();
  await using mariadb = await startMariadb(["--skip-networking=0", "--bind-address=127.0.0.1", `--port=${port}`]);
  await mariadb.sql("CREATE DATABASE site");
  const stores = await minio.stores();
  const database = { WORDPRESS_DB_HOST: `127.0.0.1:${port}`, WORDPRESS_DB_NAME: "site", WORDPRESS_DB_USER: "site" };
  const env = { ...stores.env, ...database, SITENAME: "http://localhost:1", MAYFLY_POLL_SECONDS: "1" };
  await using one = await startMediaSite({ image, env });
  await using two = await startMediaSite({ image, env });

  const { id, source_url: url, media_details: details } = await one.upload("photo.jpg");
  expect(await download(url)).toEqual(photo);
  expect(await stores.uploads.keys()).toEqual(
    Object.values(details.sizes)
      .map(({ file }) => `uploads/${details.file.slice(0, 8)}${file}`)
      .sort(),
  );
  const size = `$file = get_attached_file(${id}); return [$file, (int) shell_exec("wc -c 2>/dev/null < $file")];`;
  expect(await one.php(size)).toEqual([`/srv/site/wp-content/uploads/${details.file}`, photo.length]);
  await waitFor("the other replica to have it", async () => (await two.php(size))[1] === photo.length);
  expect(await two.php(`return array_values(array_diff(scandir($up), ['.', '..']));`)).toEqual([
    details.file.slice(0, 4),
  ]);

  await two.php(`wp_delete_attachment(${id}, true);`);
  expect(await stores.uploads.keys()).toEqual([]);
  await waitFor("the first to lose it", () => one.php(`return glob("$up/*/*/*") === [];`));
}, 600_000);
