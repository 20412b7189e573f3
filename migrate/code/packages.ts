import path from "node:path";
import { temporaryFolder } from "../../host/cleanup.ts";
import { driverSlug, type PackageKind } from "../../site/catalog.ts";
import { headerField, mainFile } from "../../site/headers.ts";
import { knownPlugin, knownTheme } from "../../site/known-plugins.ts";
import type { CarryContext } from "./carry.ts";
import { type Contents, copyFiles, fileContents, folderContents } from "./contents.ts";
import { pluginIncompatibility, redundantPluginsWarning, writesBesideItsCode } from "./incompatibilities.ts";
import { type Entry, readFile, type Tree } from "./old-files.ts";
import { matchRelease } from "./releases.ts";

/** Every theme and plugin, in use or not, since the old site may hold the only copy; but no cache or backup plugin. */
export async function carryPackages(carrying: CarryContext): Promise<void> {
  const { site, task, repository } = carrying;
  const activePlugins = task.plugins.map((file) => file.replace(/\/.*/, ""));
  const kinds = [
    { kind: "theme", parent: `${site.layout.content}/themes`, active: task.themes },
    { kind: "plugin", parent: site.layout.plugins, active: activePlugins },
  ] as const;
  const redundant: string[] = [];
  for (const { kind, parent, active } of kinds) {
    const entries = (await site.disk.entries(parent)).filter(({ name }) => !/^\.|^index\.php$/.test(name));
    // The first theme is the image's fallback.
    const rank = ({ name }: Entry): number => (active.includes(name) ? active.indexOf(name) : active.length);
    for (const entry of entries.sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name))) {
      if (entry.name === driverSlug) continue;
      if (kind === "plugin" && knownPlugin(entry.name).redundant && !repository.lists("plugins", entry.name)) {
        redundant.push(entry.name);
      } else if (entry.isFolder)
        await carryFolder(carrying, kind, `${parent}/${entry.name}`, active.includes(entry.name));
      else if (entry.name.endsWith(".php")) await carryLoneFile(carrying, kind, parent, entry);
    }
    for (const name of active.filter((name) => !entries.some((entry) => entry.name === name))) {
      // Bedrock also takes themes from among those that come with WordPress.
      const bundled = `${site.layout.root}/wp-content/themes/${name}`;
      const isBundled = kind === "theme" && /^[\w-]+$/.test(name) && (await site.disk.entries(bundled)).length > 0;
      if (isBundled) await carryFolder(carrying, kind, bundled, true);
      else repository.warnings.push(`The ${kind} ${name} is in use, but is not in ${parent}.`);
    }
  }
  if (redundant.length > 0) repository.warnings.push(redundantPluginsWarning(redundant.sort()));
}

async function carryFolder(
  carrying: CarryContext,
  kind: PackageKind,
  folder: string,
  isActive: boolean,
): Promise<void> {
  const { site, task, repository, sources } = carrying;
  const [key, slug] = [`${kind}s`, path.posix.basename(folder)] as const;
  const tree = site.disk.tree(folder);
  const contents = await folderContents(tree);
  const header = await readHeader(kind, tree, contents);
  if (!header) return carryAsFiles(carrying, key, path.posix.dirname(folder), { name: slug, isFolder: true }, contents);

  const { parent } = header;
  if (parent && !(await site.disk.entries(path.posix.dirname(folder))).some(({ name }) => name === parent)) {
    repository.warnings.push(
      `${key}/${slug} was copied, but is not in mayfly.yaml: its parent, ${parent}, is missing.`,
    );
    return repository.copy(`${key}/${slug}`, contents);
  }
  const match =
    sources === "upstream"
      ? await matchRelease({ kind, slug, version: header.version, sums: contents.sums }, task.report)
      : { reason: "wordpress.org is not asked with --sources packages" };
  const item = "folder" in match ? `${slug}@${header.version}` : `./${key}/${slug}`;
  if (!repository.list(key, item)) return;
  if ("folder" in match) repository.pinned.push(item);
  else await repository.copy(`${key}/${slug}`, contents);
  task.report.note("folder" in match ? `Pin ${item}` : `Copy ${key}/${slug}: ${match.reason}`);

  if (contents.sums.has(".env"))
    repository.warnings.push(`${key}/${slug}/.env may hold secrets: look before you commit.`);
  if (!isActive) return;
  const here = "folder" in match ? match.folder : path.join(repository.dir, key, slug);
  const { writable, checksAccess } = kind === "plugin" ? knownPlugin(slug) : knownTheme(slug);
  const isProvidedFor = Boolean(writable ?? checksAccess);
  const incompatibility =
    (kind === "plugin" && pluginIncompatibility(slug)) || (!isProvidedFor && (await writesBesideItsCode(here)));
  if (incompatibility) repository.warnings.push(`The ${kind} ${slug} ${incompatibility}.`);
}

/** Undefined if the folder is not what WordPress takes for a theme or a plugin. */
async function readHeader(kind: PackageKind, tree: Tree, { sums }: Contents) {
  const candidate = kind === "theme" ? /^style\.css$/ : /^[^/]+\.php$/;
  using folder = temporaryFolder();
  await copyFiles(tree, new Map([...sums].filter(([name]) => candidate.test(name))), folder.path);
  const main = mainFile(kind, folder.path);
  return main && { version: headerField(main, "Version"), parent: kind === "theme" && headerField(main, "Template") };
}

/** A plugin may be one file, as Hello Dolly is. */
async function carryLoneFile(carrying: CarryContext, kind: PackageKind, parent: string, entry: Entry): Promise<void> {
  const contents = await contentsOf(carrying, parent, entry);
  using folder = temporaryFolder();
  await contents.write(path.join(folder.path, entry.name));
  if (kind === "theme" || !mainFile(kind, folder.path))
    await carryAsFiles(carrying, `${kind}s`, parent, entry, contents);
  else if (carrying.repository.list("plugins", `./plugins/${entry.name}`)) {
    await carrying.repository.copy(`plugins/${entry.name}`, contents);
  }
}

/** WordPress loads the PHP files at the top of the folder. The rest is there for those to load. */
export async function carryMustUse(carrying: CarryContext): Promise<void> {
  const { site, repository } = carrying;
  const parent = site.layout.muPlugins;
  const entries = (await site.disk.entries(parent)).filter(({ name }) => !/^\.|^index\.php$/.test(name));
  const isLoaded = ({ name, isFolder }: Entry): boolean => !isFolder && name.endsWith(".php");
  let loaders = "";
  for (const { name } of entries.filter(isLoaded)) {
    const code = (await readFile(site.disk, parent, name)) ?? Buffer.alloc(0);
    loaders += code.toString();
    if (repository.list("mu-plugins", `./mu-plugins/${name}`)) {
      await repository.copy(`mu-plugins/${name}`, fileContents(code));
    }
  }
  for (const entry of entries.filter((entry) => !isLoaded(entry))) {
    const contents = await contentsOf(carrying, parent, entry);
    await carryAsFiles(carrying, "mu-plugins", parent, entry, contents);
    if (!entry.isFolder || loaders.includes(entry.name) || loaders.includes("Bedrock Autoloader")) continue;
    if (!(await readHeader("plugin", site.disk.tree(`${parent}/${entry.name}`), contents))) continue;
    repository.warnings.push(
      `Nothing seems to load mu-plugins/${entry.name} on the old site, but the image will: ` +
        "if it was not in use, take it out of mayfly.yaml.",
    );
  }
}

/** For what lies among themes or plugins without being a folder of one. */
async function carryAsFiles(carrying: CarryContext, key: string, parent: string, entry: Named, known?: Contents) {
  const name = `${key}/${entry.name}`;
  const contents = known ?? (await contentsOf(carrying, parent, entry));
  if (contents.sums.size > 0 && carrying.repository.list("files", { from: `./${name}`, to: `wp-content/${name}` })) {
    await carrying.repository.copy(name, contents);
  }
}

type Named = Pick<Entry, "name" | "isFolder">;

export async function contentsOf({ site }: CarryContext, parent: string, { name, isFolder }: Named): Promise<Contents> {
  if (isFolder) return folderContents(site.disk.tree(`${parent}/${name}`));
  return fileContents((await readFile(site.disk, parent, name)) ?? Buffer.alloc(0));
}
