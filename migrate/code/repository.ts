import { existsSync, renameSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import path from "node:path";
import { z } from "zod";
import { temporaryFolder } from "../../host/cleanup.ts";
import { keyOf } from "../../host/digest.ts";
import { parseReference } from "../../site/reference.ts";
import type { SiteSettings } from "../../site/schema.ts";
import { type Contents, localContents } from "./contents.ts";
import { SettingsFile } from "../../site/settings-file.ts";
import { readState, writeState } from "./state.ts";

export type ListKey = "themes" | "plugins" | "mu-plugins" | "languages" | "files" | "private-uploads";
export type Item = string | { from: string; to?: string; slug?: string };

/**
 * The site's repository, as a migration adds to it. Between the first run and the last, both the old site and the
 * repository may change, so each run notes what it offered: what the user has changed since is never overwritten.
 */
export class Repository {
  readonly pinned: string[] = [];
  readonly copied: string[] = [];
  readonly warnings: string[] = [];

  private constructor(
    readonly dir: string,
    readonly dryRun: boolean,
    private readonly file: SettingsFile,
    private readonly offered: Record<string, string>,
  ) {}

  static async open(dir: string, name: string, dryRun: boolean): Promise<Repository> {
    const file = await SettingsFile.open(dir, name);
    const state = await readState(dir, "code", z.object({ offered: z.record(z.string(), z.string()) }));
    return new Repository(dir, dryRun, file, (!file.isNew && state?.offered) || {});
  }

  /** What mayfly.yaml said before this run. */
  get settings(): SiteSettings {
    return this.file.original;
  }

  /** Whether `offer` should take the place of `current`. `conflict` is the warning if both sides have changed. */
  accepts(id: string, current: unknown, offer: unknown, conflict: string): boolean {
    const [last, now, offered] = [this.offered[id], keyOf(current), keyOf(offer)];
    this.offered[id] = offered;
    if (now === offered || last === offered) return false;
    if (now === (last ?? keyOf(undefined))) return true;
    // The warning is given again at each run, until the two agree.
    if (last === undefined) delete this.offered[id];
    else this.offered[id] = last;
    if (current !== undefined) this.warnings.push(conflict);
    return false;
  }

  set(place: string[], value: unknown): void {
    const key = place.join(".");
    const conflict = `mayfly.yaml keeps its own ${key}; the old site's would be ${JSON.stringify(value)}.`;
    if (this.accepts(key, this.file.get(place), value, conflict)) this.file.set(place, value);
  }

  lists(key: ListKey, name: string): boolean {
    return ((this.file.get([key]) ?? []) as Item[]).some((item) => nameOf(key, item) === name);
  }

  /** Puts an item in a list, in place of any of its name. False if the user has taken it out since an earlier run. */
  list(key: ListKey, item: Item): boolean {
    const items = (this.file.get([key]) ?? []) as Item[];
    const name = nameOf(key, item);
    const index = items.findIndex((other) => nameOf(key, other) === name);
    const conflict = `mayfly.yaml keeps its own ${name} under ${key}; the old site's would be ${fromOf(item)}.`;
    if (!this.accepts(`${key} ${name}`, items[index], item, conflict)) return index >= 0;
    this.file.set([key, index >= 0 ? index : items.length], item);
    return true;
  }

  /** Copies a file or folder in, whole or not at all. */
  async copy(name: string, contents: Contents): Promise<void> {
    const target = path.join(this.dir, name);
    const current = await localContents(target);
    const conflict = `${name} differs between the repository and the old site. The repository's was kept: to take the old site's, delete it and run this again.`;
    const sorted = ({ sums }: Contents) => [...sums].sort(([a], [b]) => (a < b ? -1 : 1));
    if (!current) delete this.offered[`./${name}`];
    this.copied.push(name);
    if (!this.accepts(`./${name}`, current && sorted(current), sorted(contents), conflict) || this.dryRun) return;
    await mkdir(path.dirname(target), { recursive: true });
    using folder = temporaryFolder(this.dir);
    await contents.write(path.join(folder.path, "new"));
    if (existsSync(target)) renameSync(target, path.join(folder.path, "old"));
    // A repository that the user has started inside it is not among the contents, and must not go with them.
    if (existsSync(path.join(folder.path, "old/.git")))
      renameSync(`${folder.path}/old/.git`, `${folder.path}/new/.git`);
    renameSync(path.join(folder.path, "new"), target);
  }

  async save(): Promise<void> {
    if (this.dryRun) return;
    await this.file.save();
    await writeState(this.dir, "code", { offered: this.offered });
  }
}

function fromOf(item: Item): string {
  return typeof item === "string" ? item : item.from;
}

/** What makes two items the same thing. */
function nameOf(key: ListKey, item: Item): string {
  if (key === "private-uploads") return fromOf(item).replace(/^\/+|\/+$/g, "");
  const given = typeof item === "string" ? undefined : (item.slug ?? item.to?.replace(/^\//, ""));
  const reference = parseReference(fromOf(item));
  if (given) return given;
  if (key !== "files" && reference?.kind === "wordpress.org") return reference.slug;
  const last = path.posix.basename(fromOf(item).replace(/\?.*/, ""));
  return key === "files" ? last : last.replace(/([.-]v?\d[\d.]*)?\.(zip|tgz|tar\.gz)$/, "");
}
