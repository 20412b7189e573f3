// mayfly.rejected: the releases that failed. It is in the repository, since a workflow's machine remembers nothing.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import path from "node:path";
import { stringify } from "yaml";
import { z } from "zod";
import { writeWhole } from "../../host/files.ts";
import { redact } from "../../host/secrets.ts";
import { readText } from "../../host/text.ts";
import { parseYamlFile } from "../../site/yaml-file.ts";
import { isSamePart } from "./parts.ts";

const format = 1;
const rejection = z.strictObject({
  kind: z.string(),
  name: z.string(),
  version: z.string(),
  tried: z.iso.datetime(),
  attempts: z.coerce.number().int().positive(),
  /** It passed its rehearsal, and then failed on the server. */
  live: z.boolean(),
  reason: z.string(),
});
const schema = z.strictObject({ format: z.literal(format), rejected: z.array(rejection).default([]) });

export type Rejection = z.output<typeof rejection>;

/** An update, or a fresh base. */
export interface Release {
  readonly kind: string;
  readonly name: string;
  readonly to: string;
}

export interface Failed extends Pick<Rejection, "live" | "reason"> {
  readonly what: Release;
}

export function isAbout(rejection: Rejection, release: Release): boolean {
  return isSamePart(rejection, release) && rejection.version === release.to;
}

export function rejectionsAfter(earlier: readonly Rejection[], failed: readonly Failed[]): Rejection[] {
  const tried = new Date().toISOString();
  return [
    ...earlier.filter((each) => !failed.some(({ what }) => isAbout(each, what))),
    ...failed.map(({ what, live, reason }) => {
      const attempts = 1 + (earlier.find((each) => isAbout(each, what))?.attempts ?? 0);
      // The file is committed, and a reason may quote the site's log.
      return { kind: what.kind, name: what.name, version: what.to, tried, attempts, live, reason: redact(reason) };
    }),
  ];
}

export function daysSince(time: string): number {
  return (Date.now() - Date.parse(time)) / 86_400_000;
}

/**
 * A rehearsal may fail by chance, or for a reason that passes, so it is repeated the next day and then weekly. A daily
 * run may start a little earlier than the last. Visitors are not shown a broken release again unasked.
 */
export function isDueAgain({ tried, attempts, live }: Rejection): boolean {
  return !live && daysSince(tried) >= (attempts === 1 ? 1 : 7) - 0.25;
}

export async function loadRejections(siteDir: string): Promise<Rejection[]> {
  const file = fileIn(siteDir);
  if (!existsSync(file)) return [];
  const advice = "delete mayfly.rejected. The releases that it lists will then be tried again.";
  return parseYamlFile(await readText(file), file, { schema, format, numbersUnder: ["format"], advice }).value.rejected;
}

export async function saveRejections(siteDir: string, rejected: readonly Rejection[]): Promise<void> {
  if (rejected.length === 0) return rm(fileIn(siteDir), { force: true });
  const heading = "# Written by `mayfly update --deploy`: what failed. Delete an entry to have it tried again.\n";
  await writeWhole(fileIn(siteDir), heading + stringify({ format, rejected }, { lineWidth: 0 }));
}

function fileIn(siteDir: string): string {
  return path.join(siteDir, "mayfly.rejected");
}
