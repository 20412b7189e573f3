import { z } from "zod";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { type CodeFiles, isCode } from "./code-digest.ts";
import { fetchJson } from "./download.ts";

/** wordpress.org keeps a file's earlier sums when it builds a version again, as a list or as PHP's array with gaps. */
const sums = z.union([
  z.string().transform((sum) => [sum]),
  z.array(z.string()),
  z.record(z.string(), z.string()).transform((list) => Object.values(list)),
]);

/** Each file that any build of a plugin's version has had, with all the sums that it has had. */
export async function pluginChecksums(slug: string, version: string, algorithm: "md5" | "sha256", report: Report) {
  const url = `https://downloads.wordpress.org/plugin-checksums/${slug}/${version}.json`;
  const shape = z.object({ files: z.record(z.string(), z.object({ [algorithm]: sums })) });
  try {
    const { files } = await fetchJson({ url, report }, shape);
    return new Map(Object.entries(files).map(([name, file]) => [name, file[algorithm] ?? []]));
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Whether no build of the version had other contents in these files, or had more. One may have had fewer. */
export async function codeNeverChanged(slug: string, version: string, files: CodeFiles, report: Report) {
  const listed = await pluginChecksums(slug, version, "sha256", report);
  if (listed === undefined) return false;
  const code = [...listed].filter(([name]) => files.has(`${slug}/${name}`) || isCode(name));
  return (
    code.length === files.size && code.every(([name, all]) => all.every((sum) => sum === files.get(`${slug}/${name}`)))
  );
}
