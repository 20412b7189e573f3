import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

export type Files = Record<string, string | Buffer>;

/** Every file under a folder, as text. */
export function readFiles(folder: string): Record<string, string> {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map((entry) => path.join(entry.parentPath, entry.name)).sort();
  return Object.fromEntries(files.map((file) => [path.relative(folder, file), readFileSync(file, "utf8")]));
}

export function under(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, contents]) => [`${folder}/${name}`, contents]));
}

export const plugin = (name: string, version = "1.0") => `<?php\n/*\nPlugin Name: ${name}\nVersion: ${version}\n*/\n`;
export const theme = (name: string, version = "1.0") => `/*\nTheme Name: ${name}\nVersion: ${version}\n*/\n`;

/** What makes a folder look like WordPress. Loading it is a failure. */
export const core = {
  "wp-load.php": "<?php",
  "wp-settings.php": "<?php define('LOADED_WORDPRESS', true);",
  "wp-includes/version.php": "<?php\n$wp_version = '7.1.1';\n",
};
