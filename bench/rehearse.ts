// `pnpm bench rehearse [posts [folder]]`: rehearses a site with 20 made-up plugins, or with those in a folder.
import { readdirSync } from "node:fs";
import path from "node:path";
import { stringify } from "yaml";
import { temporaryFolder } from "../host/cleanup.ts";
import { packagePath } from "../host/package.ts";
import { type Report, silentReport } from "../host/report.ts";
import { buildImage } from "../image/build.ts";
import { rehearseSite } from "../rehearsal/rehearse-site.ts";
import { rehearsalLines } from "../rehearsal/summary.ts";
import { writeFiles } from "../test/support/archives.ts";
import { testEngine } from "../test/support/engine.ts";
import { startMinio } from "../test/support/minio.ts";
import { installEnv, startSite } from "../test/support/site.ts";

const targetSeconds = 120;
const [pluginCount, filesInEach, screensInEach] = [20, 500, 5];

export async function run([posts = "1000", folder]: string[]): Promise<void> {
  using scratch = temporaryFolder();
  const siteDir = scratch.path;
  const from = path.resolve(folder ?? writePlugins(path.join(siteDir, "plugins")));
  const slugs = readdirSync(from);
  const plugins = slugs.map((slug) => path.join(from, slug));
  writeFiles(siteDir, { "mayfly.yaml": stringify({ name: "mayfly-bench-rehearse", plugins }) });
  const task = { siteDir, engine: await testEngine(), sources: "packages" } as const;
  const { tag: image } = await buildImage({ ...task, report: silentReport });

  await using minio = await startMinio();
  const env = { ...(await minio.stores()).env, SITENAME: "http://bench.localhost" };
  const mounts = [{ source: packagePath("bench/serving"), target: "/bench" }];
  await using site = await startSite({ image, env: { ...env, ...installEnv, MAYFLY_CRON: "false" }, mounts });
  await site.wp(
    "eval",
    `$posts = ${Number(posts)}; $letters = 'aaeeiioubcdfghlmnprstw'; require '/bench/content.php';`,
  );
  // Some expect the others to have loaded in the usual way.
  for (const slug of slugs) await site.wp("plugin", "activate", slug);
  await site.stop(120);

  const started = performance.now();
  const result = await rehearseSite({ ...task, image, env, report: timingReport });
  const seconds = (performance.now() - started) / 1000;
  console.log(rehearsalLines(result).join("\n"));
  console.log(
    `${posts} posts, ${slugs.length} plugins, ${result.tried.phpFiles} PHP files: ${seconds.toFixed(0)} s, ` +
      `${(seconds / targetSeconds).toFixed(2)} of the ${targetSeconds} s that it may take`,
  );
}

const timingReport: Report = {
  ...silentReport,
  async step(title, work) {
    const started = performance.now();
    const result = await work();
    console.log(`${((performance.now() - started) / 1000).toFixed(1).padStart(6)} s  ${title}`);
    return result;
  },
};

/** Each loads a tenth of its classes, and has a post type, screens and a scheduled event. */
function writePlugins(folder: string): string {
  const methods = Array.from({ length: 40 }, (_, n) => `function m${n}($a) { return array_map('trim', [$a, ${n}]); }`);
  for (let number = 0; number < pluginCount; number++) {
    const slug = `plugin${number}`;
    const classes = Array.from({ length: filesInEach }, (_, n): [string, string] => [
      `src/${n}.php`,
      `<?php class ${slug}_${n} {\n${methods.join("\n")}\n}`,
    ]);
    const main = `<?php // Plugin Name: ${slug}
      for ($n = 0; $n < ${filesInEach / 10}; $n++) require __DIR__ . "/src/$n.php";
      $list = fn () => print count(get_posts(['numberposts' => 20]));
      add_action('${slug}', $list);
      add_action('init', function () {
        register_post_type('${slug}', ['public' => true]);
        if (!wp_next_scheduled('${slug}')) wp_schedule_event(time(), 'daily', '${slug}');
      });
      add_action('admin_menu', function () use ($list) {
        for ($n = 0; $n < ${screensInEach}; $n++) add_options_page('${slug}', '${slug}', 'read', "${slug}-$n", $list);
      });`;
    writeFiles(path.join(folder, slug), { ...Object.fromEntries(classes), [`${slug}.php`]: main });
  }
  return folder;
}
