import { writeFile } from "node:fs/promises";
import { posix } from "node:path";
import { md5Of } from "../../host/digest.ts";
import type { CarryContext } from "./carry.ts";
import { type Contents, fileContents, folderContents } from "./contents.ts";
import { readFile } from "./old-files.ts";

/** Its name puts it before the site's own must-use plugins, which may need the libraries. */
const loaderName = "00-composer.php";
const loader = `<?php

/**
 * Plugin Name: Composer's autoloader
 * Description: Loads the libraries that wp-config.php loaded on the old site.
 */

require_once WP_CONTENT_DIR . '/vendor/autoload.php';
`;

/** A library's scripts were outside the web root, and must stay out of visitors' reach. */
export const vendorDenial = "RedirectMatch 404 ^/wp-content/vendor/";

/** The libraries that wp-config.php loads, as Bedrock's does, go into wp-content/vendor. */
export async function carryComposer(carrying: CarryContext): Promise<void> {
  const { site, repository } = carrying;
  if (!site.vendor) return;
  if (repository.list("files", { from: "./composer-vendor", to: "wp-content/vendor" })) {
    await repository.copy("composer-vendor", await movedVendor(carrying, site.vendor));
  }
  if (repository.list("mu-plugins", `./mu-plugins/${loaderName}`)) {
    await repository.copy(`mu-plugins/${loaderName}`, fileContents(Buffer.from(loader)));
  }
  repository.warnings.push(
    "Composer's libraries were copied to composer-vendor/. Code in the project's other folders was not, " +
      "nor was .env: if a theme or plugin reads one of its variables, set that for the container.",
  );
}

/** Composer's maps find themes and plugins from the folder above vendor, which is now wp-content itself. */
async function movedVendor({ site }: CarryContext, vendor: string): Promise<Contents> {
  const contents = await folderContents(site.disk.tree(vendor), (name) => !/^bin\/|(^|\/)\.env$/.test(name));
  const fromProject = posix.relative(posix.dirname(vendor), site.layout.content);
  const maps = new Map<string, Buffer>();
  for (const name of [...contents.sums.keys()].filter((each) => /^composer\/autoload_\w+\.php$/.test(each))) {
    const text = (await readFile(site.disk, vendor, name))?.toString("latin1") ?? "";
    maps.set(name, Buffer.from(text.replaceAll(`. '/${fromProject}/`, ". '/"), "latin1"));
  }
  return {
    sums: new Map([...contents.sums, ...[...maps].map(([name, data]) => [name, md5Of(data)] as const)]),
    bytes: contents.bytes,
    async write(target) {
      await contents.write(target);
      for (const [name, data] of maps) await writeFile(`${target}/${name}`, data);
    },
  };
}
