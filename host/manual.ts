import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { packagePath } from "./package.ts";

/** Where a site has its copy of Mayfly. Under pnpm it is a link, and far shorter than the path that it leads to. */
export const installedFolder = "node_modules/wp-mayfly";

/** How a message names a page of the manual. The word before keeps a plugin's own docs/ folder from being taken for it. */
export const pageMention = /(?<=\b[Ss]ee )docs\/[\w-]+\.md/g;

/** Writes each page that a message names so that its reader can open it. */
export function withManualPaths(message: string, from?: string): string {
  return message.replace(pageMention, (page) => (existsSync(packagePath(page)) ? readablePath(page, from) : page));
}

/** A file of the package, by a short path from the folder `from` if there is one. */
export function readablePath(file: string, from = "."): string {
  const leadsToIt = (candidate: string): boolean => {
    const found = path.resolve(from, candidate);
    return existsSync(found) && realpathSync(found) === packagePath(file);
  };
  return [file, `${installedFolder}/${file}`].find(leadsToIt) ?? packagePath(file);
}
