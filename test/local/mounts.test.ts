import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { codeMounts } from "../../local/mounts.ts";
import { parseSite } from "../../site/config.ts";

test("the repository's folders and PHP files are mounted under their names in the image; zips and downloads are not", () => {
  using folder = temporaryFolder();
  const dir = realpathSync(folder.path);
  for (const name of ["themes/mine", "forms-main"]) mkdirSync(path.join(dir, name), { recursive: true });
  for (const name of ["bought.zip", "tweaks.php"]) writeFileSync(path.join(dir, name), "");
  const yaml = `
name: site
themes: [.\\themes\\mine, twentytwentyfive]
plugins: [{ from: ./forms-main/, slug: forms }, ./bought.zip, "https://example.org/a.zip"]
mu-plugins: [./tweaks.php]`;
  expect(codeMounts(parseSite(yaml, dir))).toEqual([
    { source: `${dir}/themes/mine`, target: "/srv/site/wp-content/themes/mine" },
    { source: `${dir}/forms-main`, target: "/srv/site/wp-content/plugins/forms" },
    { source: `${dir}/tweaks.php`, target: "/srv/site/wp-content/mu-plugins/tweaks.php" },
  ]);
});
