import { mkdirSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { cachePath } from "../../host/cache.ts";
import { temporaryFolder } from "../../host/cleanup.ts";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import type { Sources } from "../../site/sources.ts";
import { carryCode } from "../code/carry.ts";
import { type Config, configFacts, textOf } from "../code/config.ts";
import { type Layout, layoutOf } from "../code/layout.ts";
import { guardedUploads } from "../code/private-uploads.ts";
import type { Source } from "../source.ts";
import { openWpress } from "./all-in-one.ts";
import { type Backup, unpackInto } from "./backup.ts";
import { readConfig } from "./config.ts";
import { archiveDisk, locate, virtualRoot } from "./disk.ts";
import { optionsIn } from "./peek-dump.ts";
import { isUpdraftPart, openUpdraft } from "./updraft.ts";
import { isDumpName, openWebRoot } from "./web-root.ts";

export interface ArchiveOptions {
  /** The backup's files, or a folder of them. */
  files: string[];
  /** Which site, where an archive holds several. */
  path?: string;
  sources: Sources;
  report: Report;
}

/** A backup: an UpdraftPlus set, a .wpress, or a copy of the web root with a dump. */
export async function openArchive(options: ArchiveOptions): Promise<Source> {
  // Not in /tmp, which is often memory, and smaller than a site.
  mkdirSync(cachePath(), { recursive: true });
  const scratch = temporaryFolder(cachePath());
  try {
    const backup = await options.report.step("Unpack the backup", () => unpack(options, `${scratch.path}/site`));
    const source = await describe(backup, options);
    return { ...source, [Symbol.asyncDispose]: () => Promise.resolve(scratch[Symbol.dispose]()) };
  } catch (error) {
    scratch[Symbol.dispose]();
    throw error;
  }
}

async function unpack({ files, path: wanted, report }: ArchiveOptions, top: string): Promise<Backup> {
  using progress = report.progress("bytes");
  const isFolder = (file: string): boolean => {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) throw new UserError(`${file} does not exist.`, "check the path.");
    return stats.isDirectory();
  };
  const named = files.flatMap((file) =>
    isFolder(file) ? readdirSync(file).map((name) => path.join(file, name)) : file,
  );
  if (named.some(isUpdraftPart)) return await openUpdraft(named.filter(isUpdraftPart), top, progress);

  const [dump, ...otherDumps] = files.filter(isDumpName);
  const [first, ...others] = files.filter((file) => !isDumpName(file));
  const isSingle = (file: string): boolean => isFolder(file) || /\.wpress$/i.test(file);
  if (first === undefined || otherDumps.length > 0 || (others.length > 0 && [first, ...others].some(isSingle))) {
    throw new UserError(
      "--from archive takes one backup: an UpdraftPlus set, a .wpress, or a zip or tar of the web root with a dump.",
      "mayfly migrate --from archive site.zip site.sql. For a dump alone, use --from dump.",
    );
  }
  if (isFolder(first)) return await openWebRoot(first, path.resolve(first), { dump, wanted, report });
  if (isSingle(first)) return await openWpress(first, top, progress);
  const warnings: string[] = [];
  for (const file of [first, ...others]) warnings.push(...(await unpackInto(file, top, progress)));
  return { ...(await openWebRoot(first, top, { dump, wanted, report })), warnings };
}

async function describe(backup: Backup, { files, sources }: ArchiveOptions) {
  const { top, root, noted } = backup;
  const config = await readConfig(top, root);
  const constants = config?.constants ?? {};
  const tablePrefix = noted?.tablePrefix ?? config?.tablePrefix ?? null;
  const found = layoutOf(
    path.posix.join(virtualRoot, root),
    constants,
    await optionsIn(backup.dump, tablePrefix ?? undefined),
  );
  const layout = backup.isRearranged ? inUsualPlaces(found) : found;
  const disk = archiveDisk(top, root);
  const warnings = [...backup.warnings, ...configWarnings(config)];
  if (!backup.isRearranged && !locate(top, root, layout.uploads)) {
    warnings.push(
      `The archive has no uploads folder at ${layout.uploads.replace(`${virtualRoot}/`, "")}, so no media was moved.`,
    );
  }
  return {
    name: path.basename(path.resolve(files[0] ?? "")),
    ...configFacts({ constants, tablePrefix }, layout),
    dumpOptions: {
      maskedPrefix: noted?.tablePrefix,
      utf8InLatin1: /^latin1$/i.test(textOf(constants, "DB_CHARSET") ?? ""),
    },
    uploads: { ...disk.tree(layout.uploads), guardedPaths: await guardedUploads({ disk, layout }) },
    files: { disk, layout },
    dump: () => Promise.resolve(backup.dump),
    async carryCode(task) {
      const carried = await carryCode({ disk, layout, constants, vendor: config?.vendor, ...noted }, task, sources);
      return { ...carried, warnings: [...warnings, ...carried.warnings] };
    },
  } satisfies Omit<Source, typeof Symbol.asyncDispose>;
}

/** The folders are where the backup tool put them. The URLs are still the site's. */
function inUsualPlaces({ url, uploadsPath, movedUploadsUrl, movedContentPath }: Layout): Layout {
  return { ...layoutOf(virtualRoot, {}, {}), url, uploadsPath, movedUploadsUrl, movedContentPath };
}

function configWarnings(config: Config | undefined): string[] {
  if (!config) {
    return [
      "The backup has no wp-config.php, so the site gets new salts and none of its constants. Everyone must log in " +
        "again, and what plugins encrypted with the salts, such as a mail password, must be entered again.",
    ];
  }
  const unread = config.unread.map((file) => `wp-config.php includes ${file}, which is not in the backup.`);
  if (config.finished) return unread;
  const place = config.failedAt ? ` at ${config.failedAt.replace(`${virtualRoot}/`, "")}` : "";
  return [...unread, `wp-config.php stops${place}, so the salts and constants after that were left behind.`];
}
