import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { folderOf } from "../site/support.ts";
import { mayfly } from "../support/cli.ts";
import { startMinio } from "../support/minio.ts";
import { core, plugin, readFiles, under } from "./code/files.ts";

const kept = {
  "llms.txt": "# The site",
  "wp-content/gallery/trip/é.jpg": "picture",
  "wp-content/gallery/trip/.htaccess": "Deny from all",
  "wp-content/languages/loco/plugins/a-de_DE.mo": "translation",
  "wp-content/plugins/own/data/list.csv": "1,2",
};

test("migrate stores what is at the writable paths and leaves it out of the repository, and verify reads it", async () => {
  await using minio = await startMinio();
  const stores = await minio.stores();
  const env = { ...stores.env, SITENAME: "https://new.example" };
  const plugins = ["nextgen-gallery", "loco-translate", "wordpress-seo", "wordfence", "own"];
  const old = folderOf({
    ...core,
    ...kept,
    ...under("wp-content/plugins", Object.fromEntries(plugins.map((slug) => [`${slug}/main.php`, plugin(slug)]))),
    "database.sql": readFileSync(packagePath("examples/brochure/old-site/database.sql")),
    "wp-content/uploads/a.txt": "upload",
    "wp-content/gallery/index.php": "<?php",
    "wp-content/gallery/shell.php": "<?php",
    "wp-content/gallery/scratch/a.txt": "unkept",
    "wp-content/wflogs/config.php": "<?php",
    "wp-content/languages/de_DE.mo": "core",
  });
  const site = folderOf({
    "mayfly.yaml":
      "name: a\nwritable: [wp-content/plugins/own/data, {path: wp-content/gallery/scratch, keep: false}]\n",
  });
  const moved = await mayfly(["migrate", "--from", "archive", old, "--site", site, "--sources", "packages"], { env });
  expect(moved.exitCode, `${moved.stderr}`).toBe(0);
  expect(moved.stdout).toContain(
    "PHP in a writable folder is not kept, and was left behind: wp-content/gallery/shell.php.",
  );
  expect(moved.stdout).not.toContain("wflogs");

  const folder = "wp/files/.writable/";
  const read = async (key: string) => [key.slice(folder.length), String(await stores.replica.read(key))];
  expect(Object.fromEntries(await Promise.all((await stores.replica.keys(folder)).map(read)))).toEqual(kept);
  expect(await stores.uploads.keys()).toEqual(["uploads/a.txt"]);
  const carried = Object.keys(readFiles(site)).filter((name) => !/main\.php$|^\.|^mayfly\./.test(name));
  expect(carried).toEqual(["languages/de_DE.mo"]);

  const verify = async () => JSON.parse(`${(await mayfly(["verify", "--json"], { env })).stdout}`);
  expect((await verify()).writable).toMatchObject({ files: 5, damaged: [] });
  await minio.client.putObject(stores.replica.name, `${folder}llms.txt`, "rotten", 6, { md5: "0".repeat(32) });
  expect(JSON.stringify((await verify()).faults)).toContain("The bucket has a damaged copy of 1 kept file: llms.txt.");
}, 180_000);
