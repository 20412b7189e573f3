import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { keyOf } from "../host/digest.ts";
import { UserError } from "../host/errors.ts";

export interface Tree {
  /** Paths within the folder. A file's own listing is the one path "". */
  files: { path: string; executable: boolean }[];
  /** What was left out and is worth a word. */
  leftOut: string[];
}

const litter =
  /^(\.(git|svn|hg|bzr|github|idea|vscode|mayfly|DS_Store|_.*)|__MACOSX|Thumbs\.db|desktop\.ini|mayfly\.(yaml|lock|hosts|rejected)|.*(~|\.sw[op]))$/i;
const secret =
  /^(\.env([.-].*|rc)?|.*\.env|\.(ssh|aws|gnupg|netrc|npmrc|htpasswd|git-credentials)|id_(rsa|ecdsa|ed25519))$/i;

/** Plugins have harmless files of these names too, such as public certificates, so the contents decide. */
const secretIfItHolds = [
  [/\.(pem|key)$/i, /PRIVATE KEY-----/],
  [/^wp-config.*\.php/i, /define\s*\(\s*['"]DB_PASSWORD['"]\s*,\s*['"]/],
  [/^auth\.json$/i, /"(http-basic|bearer|(github|gitlab|bitbucket)-(oauth|token))"/],
] as const;

/** Stands for all that `listTree` leaves out, in the name of what is made from its list. */
export const treeRules = keyOf([litter, secret, ...secretIfItHolds.flat()].map(String));

/**
 * Lists a theme, a plugin or another folder for the image, less what may hold a secret.
 * Links are followed, but only to what is inside the folder or `repository`. `raw` leaves nothing out.
 */
export function listTree(root: string, { repository, raw }: { repository?: string; raw?: boolean } = {}): Tree {
  const tree: Tree = { files: [], leftOut: [] };
  const bounds = [root, repository ?? root].map((folder) => realpathSync(folder));

  function visit(relative: string, real: string, above: readonly string[]): void {
    const stats = statSync(real);
    if (stats.isFile()) tree.files.push({ path: relative, executable: (stats.mode & 0o100) !== 0 });
    if (!stats.isDirectory()) return;
    if (above.includes(real)) throw badLink(path.join(root, relative), "a folder that holds it");
    for (const entry of readdirSync(real, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const child = path.posix.join(relative, entry.name);
      if (!raw && litter.test(entry.name)) continue;
      const forBuilding = repository !== undefined && child === "node_modules";
      const target = forBuilding ? undefined : admitted(path.join(real, entry.name), entry.isSymbolicLink());
      if (target) visit(child, target, [...above, real]);
      else tree.leftOut.push(child);
    }
  }

  /** Where a file really is, or undefined if it may be secret. */
  function admitted(file: string, isLink: boolean): string | undefined {
    if (!raw && secret.test(path.basename(file))) return undefined;
    const target = isLink ? follow(file, bounds) : file;
    return !raw && (holdsSecret(target) || (isLink && leadsToSecret(target, bounds))) ? undefined : target;
  }

  visit("", realpathSync(root), []);
  return tree;
}

export function mayBeSecret(file: string): boolean {
  return isPrivateName(path.basename(file)) || holdsSecret(file);
}

function isPrivateName(name: string): boolean {
  return secret.test(name) || litter.test(name);
}

function holdsSecret(file: string): boolean {
  return secretIfItHolds.some(
    ([name, contents]) =>
      name.test(path.basename(file)) && statSync(file).isFile() && contents.test(readFileSync(file, "latin1")),
  );
}

function leadsToSecret(target: string, bounds: readonly string[]): boolean {
  const bound = bounds.find((folder) => isWithin(target, folder)) ?? target;
  return path.relative(bound, target).split(path.sep).some(isPrivateName);
}

function follow(link: string, bounds: readonly string[]): string {
  let target: string;
  try {
    target = realpathSync(link);
  } catch {
    throw badLink(link, "something that does not exist");
  }
  if (bounds.some((folder) => isWithin(target, folder))) return target;
  throw badLink(link, `${target}, outside the site's repository`);
}

function isWithin(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder + path.sep);
}

function badLink(link: string, target: string): UserError {
  return new UserError(`${link} is a link to ${target}.`, "remove the link, or put a copy in its place.");
}
