import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { stringify } from "yaml";
import { keyOf } from "../../host/digest.ts";
import { packagePath } from "../../host/package.ts";
import { writeFiles } from "../support/archives.ts";

const example = packagePath("examples/brochure");

export interface OldSite {
  name: string;
  /** The code of each, by its slug. All are active. */
  plugins: Record<string, string>;
  /** Active too, but in no image. */
  absentPlugins?: string[];
  options?: Record<string, string>;
  /** Changes the dump. */
  edit?: (sql: string) => string;
  files?: Record<string, string>;
  settings?: Record<string, unknown>;
}

/** Each checkout has images of its own. */
export function nameFor(purpose: string): string {
  return `rehearsal-${purpose}-${keyOf(packagePath()).slice(0, 8)}`;
}

/** Writes the example site into `dir`, with more code, and gives the arguments that migrate it. */
export function writeOldSite(dir: string, site: OldSite): string[] {
  const { name, plugins, absentPlugins = [], options = {}, edit = (sql) => sql, files, settings } = site;
  const slugs = Object.keys(plugins);
  const active = [...slugs, ...absentPlugins].map((slug) => `${slug}/${slug}.php`);
  const list = `a:${active.length}:{${active.map((file, index) => `i:${index};s:${file.length}:"${file}";`).join("")}}`;
  let dump = edit(readFileSync(`${example}/old-site/database.sql`, "utf8"));
  for (const [index, [option, value]] of Object.entries({ ...options, active_plugins: list }).entries()) {
    dump = dump.replace(`,'${option}',`, `,'former_${option}',`);
    dump = dump.replace("`garden_options` VALUES\n", `$&(${9000 + index},'${option}','${value}','on'),\n`);
  }
  const header = (slug: string) =>
    `<?php\n/*\nPlugin Name: ${slug}\nDescription: What ${slug} does.\nVersion: 1.0\n*/\n`;
  const yaml = { name, themes: ["./themes/brochure"], plugins: slugs.map((slug) => `./plugins/${slug}`), ...settings };
  cpSync(`${example}/themes`, path.join(dir, "themes"), { recursive: true });
  writeFiles(dir, {
    ...Object.fromEntries(slugs.map((slug) => [`plugins/${slug}/${slug}.php`, header(slug) + plugins[slug]])),
    ...files,
    "mayfly.yaml": `# The owner's comment.\n${stringify(yaml)}`,
    "database.sql": dump,
  });
  const uploads = `${example}/old-site/uploads`;
  return ["migrate", "--from", "dump", path.join(dir, "database.sql"), "--uploads", uploads, "--site", dir];
}

/** A plugin's screen in wp-admin, at admin.php?page=SLUG. */
export function screen(slug: string, code: string): string {
  return `add_action('admin_menu', fn () => add_menu_page('${slug}', '${slug}', 'read', '${slug}', function () { ${code} }));`;
}
