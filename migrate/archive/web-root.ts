import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { UserError } from "../../host/errors.ts";
import type { Backup } from "./backup.ts";

export function isDumpName(name: string): boolean {
  return /\.(my)?sql(\.(gz|zip))?$/i.test(name);
}

/** A copy of the web root, in `top`. The dump is given, or lies in it. */
export function openWebRoot(name: string, top: string, given: string | undefined, wanted?: string): Backup {
  const folders = foldersUnder(top, "", 6);
  const has = (folder: string, file: string): boolean => existsSync(path.join(top, folder, file));
  const whole = folders.filter((folder) => has(folder, "wp-load.php"));
  const roots = whole.length > 0 ? whole : folders.filter((folder) => has(folder, "wp-content"));
  const root = onlyOne(
    wanted === undefined ? roots : roots.filter((folder) => path.posix.relative(`/${folder}`, `/${wanted}`) === ""),
    (list) => new UserError(`${name} holds several sites:\n${list}`, "choose one with --path."),
    new UserError(
      `${name} holds no WordPress site${wanted ? ` at ${wanted}` : ": no folder has wp-load.php or wp-content"}.`,
      "pack the site's whole folder. For a dump alone, use --from dump.",
    ),
  );
  const dump = given ?? path.join(top, findDump(name, top, [...folders, path.posix.join(root, "wp-content")]));
  return { top, root, dump, isRearranged: false, warnings: [] };
}

function findDump(name: string, top: string, folders: string[]): string {
  const dumps = folders
    .filter((folder) => existsSync(path.join(top, folder)))
    .flatMap((folder) => readdirSync(path.join(top, folder)).map((file) => path.posix.join(folder, file)))
    .filter(isDumpName);
  const advice = `name the dump after the archive: --from archive ${name} site.sql`;
  return onlyOne(
    dumps,
    (list) => new UserError(`${name} holds several dumps:\n${list}`, `take out the right one, and ${advice}`),
    new UserError(`${name} holds no database dump (.sql or .sql.gz).`, `export the database, and ${advice}`),
  );
}

function onlyOne(items: string[], several: (list: string) => Error, none: Error): string {
  if (items.length > 1) throw several(items.map((item) => `  ${item || "."}`).join("\n"));
  if (items[0] === undefined) throw none;
  return items[0];
}

/** Less those inside WordPress's own, where plugins keep SQL and copies of other sites. */
function foldersUnder(top: string, folder: string, depth: number): string[] {
  const inner = readdirSync(path.join(top, folder), { withFileTypes: true })
    .filter((entry) => depth > 0 && entry.isDirectory())
    .filter(
      ({ name }) => !/^(\.|wp-(admin|includes|content)$|(node_modules|vendor|plugins|themes|uploads)$)/.test(name),
    );
  return [folder, ...inner.flatMap(({ name }) => foldersUnder(top, path.posix.join(folder, name), depth - 1))];
}
