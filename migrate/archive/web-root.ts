import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { UserError } from "../../host/errors.ts";
import { choose } from "../../host/prompt.ts";
import type { Report } from "../../host/report.ts";
import type { Backup } from "./backup.ts";

export function isDumpName(name: string): boolean {
  return /\.(my)?sql(\.(gz|zip))?$/i.test(name);
}

/** A copy of the web root, in `top`. The dump is given, or lies in it. */
export async function openWebRoot(
  name: string,
  top: string,
  { dump: given, wanted, report }: { dump?: string; wanted?: string; report: Report },
): Promise<Backup> {
  const folders = foldersUnder(top, "", 6);
  const has = (folder: string, file: string): boolean => existsSync(path.join(top, folder, file));
  const whole = folders.filter((folder) => has(folder, "wp-load.php"));
  const roots = whole.length > 0 ? whole : folders.filter((folder) => has(folder, "wp-content"));
  const root = await onlyOne(wanted === undefined ? roots : rootsAt(wanted, roots), report, {
    several: [`${name} holds several sites`, "choose one with --path."],
    none: [
      `${name} holds no WordPress site${wanted ? ` at ${wanted}` : ": no folder has wp-load.php or wp-content"}`,
      "pack the site's whole folder. For a dump alone, use --from dump.",
    ],
  });
  const dump =
    given ?? path.join(top, await findDump(name, top, [...folders, path.posix.join(root, "wp-content")], report));
  return { top, root, dump, isRearranged: false, warnings: [] };
}

/** WordPress may lie deeper than the site's folder, as in Bedrock's web/wp. */
function rootsAt(wanted: string, roots: string[]): string[] {
  const fromWanted = (folder: string): string => path.posix.relative(`/${wanted}`, `/${folder}`);
  const exact = roots.filter((folder) => fromWanted(folder) === "");
  return exact.length > 0 ? exact : roots.filter((folder) => !fromWanted(folder).startsWith(".."));
}

function findDump(name: string, top: string, folders: string[], report: Report): Promise<string> {
  const dumps = folders
    .filter((folder) => existsSync(path.join(top, folder)))
    .flatMap((folder) => readdirSync(path.join(top, folder)).map((file) => path.posix.join(folder, file)))
    .filter(isDumpName);
  const advice = `name the dump after the archive: --from archive ${name} site.sql`;
  return onlyOne(dumps, report, {
    several: [`${name} holds several dumps`, `take out the right one, and ${advice}`],
    none: [`${name} holds no database dump (.sql or .sql.gz)`, `export the database, and ${advice}`],
  });
}

type Refusal = [problem: string, advice: string];

async function onlyOne(items: string[], report: Report, { several, none }: Record<"several" | "none", Refusal>) {
  if (items[0] === undefined) throw new UserError(`${none[0]}.`, none[1]);
  const label = (item: string): string => item || ".";
  const chosen = items.length === 1 ? items[0] : await choose(`${several[0]}. Which one?`, items, report, label);
  if (chosen !== undefined) return chosen;
  throw new UserError(`${several[0]}:\n${items.map((item) => `  ${label(item)}`).join("\n")}`, several[1]);
}

/** Less those inside WordPress's own, where plugins keep SQL and copies of other sites. */
function foldersUnder(top: string, folder: string, depth: number): string[] {
  const inner = readdirSync(path.join(top, folder), { withFileTypes: true })
    .filter((entry) => depth > 0 && entry.isDirectory())
    .filter(
      ({ name }) =>
        !/^(\.|wp-(admin|includes|content)$|(node_modules|vendor|(mu-)?plugins|themes|uploads)$)/.test(name),
    );
  return [folder, ...inner.flatMap(({ name }) => foldersUnder(top, path.posix.join(folder, name), depth - 1))];
}
