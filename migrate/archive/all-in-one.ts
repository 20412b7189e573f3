import { existsSync } from "node:fs";
import { appendFile, rename, writeFile } from "node:fs/promises";
import path from "node:path";
import { z } from "zod";
import { UserError } from "../../host/errors.ts";
import type { Progress } from "../../host/report.ts";
import type { Backup } from "./backup.ts";
import { unpackWpress } from "./wpress.ts";

const version = z.object({ Version: z.string().optional() }).optional();

const manifestShape = z.object({
  WordPress: version,
  PHP: version,
  Database: z.object({ Prefix: z.string().optional() }).optional(),
  Plugins: z.array(z.string()).optional(),
  Template: z.string().optional(),
  Stylesheet: z.string().optional(),
  Server: z.object({ ".htaccess": z.string().optional() }).optional(),
  NoMedia: z.boolean().optional(),
  Encrypted: z.boolean().optional(),
  Compression: z.object({ Enabled: z.boolean().optional() }).optional(),
});

type Manifest = z.infer<typeof manifestShape>;

/** An export of All-in-One WP Migration. */
export async function openWpress(file: string, top: string, progress: Progress): Promise<Backup> {
  const content = path.join(top, "wp-content");
  let manifest = undefined as Manifest | undefined;
  await unpackWpress(file, content, progress, (text) => (manifest = readManifest(file, text)));
  if (existsSync(path.join(content, "multisite.json"))) {
    throw new UserError(`${file} is an export of a multisite.`, "use --from vm, or a zip of the web root with a dump.");
  }
  if (!manifest || !existsSync(path.join(content, "database.sql"))) {
    throw new UserError(`${file} lacks database.sql or package.json.`, "export the site again, with its database.");
  }
  // Neither is part of the site, so they go out of its way.
  const dump = path.join(top, "../database.sql");
  await rename(path.join(content, "database.sql"), dump);
  await rename(path.join(content, "package.json"), path.join(top, "../package.json"));
  await appendFile(dump, activations(manifest));
  await writeFile(path.join(top, ".htaccess"), Buffer.from(manifest.Server?.[".htaccess"] ?? "", "base64"));
  return {
    ...{ top, root: "", dump, isRearranged: true },
    noted: {
      tablePrefix: manifest.Database?.Prefix,
      wordpress: manifest.WordPress?.Version,
      php: manifest.PHP?.Version,
    },
    warnings: manifest.NoMedia ? [`${file} was exported without the media library.`] : [],
  };
}

function readManifest(file: string, text: string): Manifest {
  let manifest: Manifest;
  try {
    manifest = manifestShape.parse(JSON.parse(text));
  } catch {
    throw new UserError(`The package.json in ${file} cannot be read.`, "export the site again.");
  }
  if (!manifest.Encrypted && !manifest.Compression?.Enabled) return manifest;
  throw new UserError(
    `${file} is ${manifest.Encrypted ? "protected by a password" : "compressed"}.`,
    "export the site again, with no password and no compression.",
  );
}

/** The export blanks the active theme and plugins in the dump, and notes them in package.json. */
function activations({ Plugins: plugins, Template: template, Stylesheet: stylesheet }: Manifest): string {
  const items = plugins?.map((file, index) => `i:${index};s:${Buffer.byteLength(file)}:"${file}";`);
  const options = { template, stylesheet, active_plugins: items && `a:${items.length}:{${items.join("")}}` };
  const statements = Object.entries(options).map(([name, value]) => {
    if (value === undefined) return "";
    const row = `('${name}', '${value.replace(/['\\]/g, "\\$&")}', 'yes')`;
    return `\nREPLACE INTO \`SERVMASK_PREFIX_options\` (option_name, option_value, autoload) VALUES ${row};\n`;
  });
  return statements.join("");
}
