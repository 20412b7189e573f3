// What works on an ordinary server, and will not in a container whose code is read-only and whose database is SQLite.
import { existsSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { knownPlugin } from "../../site/known-plugins.ts";
import { compareVersions, phpOf } from "../../site/versions.ts";
import { folderFiles } from "../uploads/folder.ts";

const warnings = {
  cache: "is a cache, and cannot write its files in the image. Mayfly has a page cache of its own: deactivate it",
  backup: "makes backups, which needs MySQL and a disk. The private bucket is the backup now: deactivate it",
  "writes-code":
    "writes beside its code or to .htaccess, which are read-only in the image: those parts of it will not work",
  "needs-real-uploads":
    "compresses new uploads. For its bulk and resizing tools, list wp-content/uploads under writable in mayfly.yaml",
  "forgets-firewall":
    "had its firewall's settings in PHP files, which are not moved. It starts again in learning mode: switch it on in wp-admin",
  "offloads-media":
    "moves media to a bucket, as Mayfly does. What it removed from the old machine is still only in its own bucket",
};

/** The rest of a sentence about a plugin that is known not to fit. */
export function pluginIncompatibility(slug: string): string | undefined {
  const { redundant, limit } = knownPlugin(slug);
  const reason = redundant ?? limit;
  return reason && warnings[reason];
}

/** The warning for plugins that do what Mayfly does, and that the image goes without. */
export function redundantPluginsWarning(slugs: readonly string[]): string {
  const named = slugs.map((slug) => `${slug} (${knownPlugin(slug).redundant})`);
  return (
    `Left out, since Mayfly caches pages and keeps backups itself: ${named.join(", ")}. ` +
    "To keep one, list it under plugins in mayfly.yaml, and run this again."
  );
}

const besideCode = String.raw`\s*\(\s*(__DIR__|dirname\s*\(\s*__FILE__|plugin_dir_path|WP_CONTENT_DIR|WP_PLUGIN_DIR|ABSPATH|get_(template|stylesheet)_directory)\b`;
const writing = new RegExp(
  String.raw`\b((file_)?put_contents|mkdir|wp_mkdir_p)${besideCode}|\bfopen${besideCode}[^;]{0,200},\s*['"][waxc]`,
);

/** The same for a theme or plugin whose PHP plainly writes into the site's code. */
export async function writesBesideItsCode(folder: string): Promise<string | undefined> {
  if (!existsSync(folder)) return undefined;
  const files = folderFiles(folder);
  const paths: Buffer[] = [];
  for await (const { path } of files.list()) {
    if (/^(?!(.*\/)?(vendor|tests?|node_modules)\/).*\.php$/.test(path.toString())) paths.push(path);
  }
  for await (const { path, body } of files.read(paths)) {
    if (!writing.test((await buffer(body)).toString("latin1"))) continue;
    return `writes beside its code (in ${path.toString()}), which is read-only in the image: list that folder under writable in mayfly.yaml`;
  }
  return undefined;
}

const dropIns: Record<string, string> = {
  "advanced-cache.php": "Mayfly has a page cache of its own",
  "db.php": "the SQLite driver takes its place",
  "object-cache.php": "it needs a cache server",
  "sunrise.php": "WordPress maps domains by itself now",
};

/** The warning for something in wp-content that WordPress gives a meaning to, and the image does not. */
export function contentIncompatibility(name: string): string | undefined {
  if (name === "blogs.dir") {
    return (
      "wp-content/blogs.dir, where multisites made before WordPress 3.5 keep their media, was NOT moved. " +
      "Have the old multisite use wp-content/uploads/sites, and run this again."
    );
  }
  const isOther = /^(db-error|install|maintenance|php-error|fatal-error-handler|blog-\w+)\.php$/.test(name);
  if (!isOther && !Object.hasOwn(dropIns, name)) return undefined;
  return `The drop-in ${name} was left behind: ${dropIns[name] ?? "to keep it, list a copy under drop-ins in mayfly.yaml"}.`;
}

/** The warning for a move from one PHP to the base's, if old code is likely to break on the way. */
export function phpUpgradeWarning(old: string | undefined, base: string): string | undefined {
  const [major = 0, minor = 0] = old?.split(".").map(Number) ?? [];
  const next = phpOf(base) ?? "8.4";
  if (!major || compareVersions(`${major}.${minor}`, next) >= 0) return undefined;
  const risk = major < 8 ? "Old themes and plugins often stop working on PHP 8" : "Old code may log deprecations";
  return `PHP goes from ${major}.${minor} to ${next}. ${risk}: try the site with \`mayfly dev\` before you switch.`;
}
