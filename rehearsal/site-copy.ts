import { chmod, cp, readdir } from "node:fs/promises";
import path from "node:path";
import { temporaryFolder } from "../host/cleanup.ts";
import { type Env, secretSetting, setting } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import { packagePath } from "../host/package.ts";
import type { Report } from "../host/report.ts";
import { siteUrlFromEnv } from "../host/site-url.ts";
import { openDatabase } from "../host/sqlite.ts";
import { restoreCurrent } from "../replica/restore.ts";
import { publicUrlOf } from "../replica/store-url.ts";
import { type Store, storeFromEnv } from "../replica/store.ts";
import { hostLitestream } from "../site/components.ts";
import { readWordPressSite } from "../site/database/wordpress-site.ts";
import type { Sources } from "../site/sources.ts";

/** The stored site as it was at one moment. Any number of images can be rehearsed on it. */
export interface SiteCopy extends Disposable {
  readonly siteUrl: string;
  readonly privateStore: Store;
  /** Undefined for a site that has no public store. */
  readonly media: { readonly store: Store; readonly url: string; readonly hasFallback: boolean } | undefined;
  /** The settings that bear on how the site's code runs. No key to a store or a mail server is among them. */
  readonly settings: Readonly<Record<string, string>>;
  /** The active ones, by their names in the image. */
  readonly themes: readonly string[];
  readonly plugins: readonly string[];
  /** What goes into a container: the rehearsal's PHP, and site.sqlite. */
  readonly folder: string;
}

/** Restores the site's database on this machine. It only reads. */
export async function copySite(env: Env, sources: Sources, report: Report): Promise<SiteCopy> {
  const stores = storesOf(env);
  const litestream = await hostLitestream(sources, report);
  const scratch = temporaryFolder();
  const folder = path.join(scratch.path, "rehearsal");
  const output = path.join(folder, "site.sqlite");
  await cp(packagePath("rehearsal/php"), folder, { recursive: true });
  const { record } = await report.step("Copy the stored database", () =>
    restoreCurrent({ store: stores.privateStore, litestream, report, output }),
  );
  await makeReadable(folder);

  using db = openDatabase(output, { readonly: false });
  const prefix = record?.current?.tablePrefix ?? setting(env, "WORDPRESS_TABLE_PREFIX");
  const { tablePrefix, themes, plugins, blogs } = readWordPressSite(db, prefix, "The stored database");
  const address = siteUrlFromEnv(env) ?? record?.siteUrl ?? blogs[0].option("home") ?? "";
  return {
    ...stores,
    siteUrl: URL.parse(address)?.origin ?? "http://localhost:8080",
    settings: { ...codeSettings(env), WORDPRESS_TABLE_PREFIX: tablePrefix },
    themes,
    plugins: plugins.map((file) => file.replace(/\/.*/s, "")),
    folder,
    [Symbol.dispose]: () => scratch[Symbol.dispose](),
  };
}

function storesOf(env: Env): Pick<SiteCopy, "privateStore" | "media"> {
  if (setting(env, "WORDPRESS_DB_HOST") !== undefined) {
    throw new UserError(
      "WORDPRESS_DB_HOST is set, and a rehearsal can copy only a database that is in the site's bucket.",
      "try the image with mayfly dev, on a dump of that database.",
    );
  }
  const privateStore = storeFromEnv(env, "LITESTREAM");
  if (setting(env, "UPLOADS_BUCKET") === undefined) return { privateStore, media: undefined };
  const store = storeFromEnv(env, "UPLOADS");
  const hasFallback = setting(env, "MAYFLY_MEDIA_FALLBACK_URL") !== undefined;
  return { privateStore, media: { store, url: publicUrlOf(env, store), hasFallback } };
}

function codeSettings(env: Env): Record<string, string> {
  const names = Object.keys(env)
    .map((name) => name.replace(/_FILE$/, ""))
    .filter((name) => /^(WORDPRESS_|MAYFLY_(CONSTANT_|(MEMORY|UPLOAD)_LIMIT$|PAGE_CACHE$))/.test(name));
  const read = (name: string) => (/_CONSTANT_|_KEY$|_SALT$/.test(name) ? secretSetting : setting)(env, name) ?? "";
  return Object.fromEntries(names.map((name) => [name, read(name)]));
}

/** Docker leaves what it copies to root. On this machine, the folder above keeps others out. */
async function makeReadable(folder: string): Promise<void> {
  for (const name of ["", ...(await readdir(folder, { recursive: true }))]) await chmod(path.join(folder, name), 0o755);
}
