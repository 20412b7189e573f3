import path from "node:path";
import { temporaryFolder } from "../host/cleanup.ts";
import { type Env, setting } from "../host/env.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { openDatabase } from "../host/sqlite.ts";
import { changeAddress } from "../site/database/address/change.ts";
import { readWordPressSite } from "../site/database/wordpress-site.ts";
import { publicUrlOf } from "../replica/store-url.ts";
import { publishDatabase } from "../replica/publish.ts";
import { restoreCurrent } from "../replica/restore.ts";
import { addressFromEnv, locationOf, storeFromEnv } from "../replica/store.ts";
import { storesFromEnv } from "../replica/stores.ts";
import { loadSite } from "../site/config.ts";
import { writablePaths } from "../site/writable.ts";
import { hostLitestream } from "../site/components.ts";
import type { Sources } from "../site/sources.ts";
import { notePulled } from "./buckets.ts";
import { pullKeptFiles } from "./pull-kept-files.ts";
import { hostSettings, urlsOf } from "./settings.ts";
import { type Stack, volumesOf } from "./stack.ts";
import { type Running, up } from "./up.ts";

interface PullOptions {
  /** Production's settings. Its keys are used only to read, and only by this process: no container gets them. */
  production: Env;
  sources: Sources;
  port: number;
  force?: boolean;
  dryRun?: boolean;
}

export interface Pull {
  from: string;
  replaces: boolean;
  /** Null in a dry run. */
  running: Running | null;
}

/** Makes the local site a copy of production. The salts stay behind, so production's sessions are of no use here. */
export async function pull(stack: Stack, { production, sources, port, force, dryRun }: PullOptions): Promise<Pull> {
  const { report } = stack;
  const state = { ...stack.state, port };
  const store = storeFromEnv(production, "LITESTREAM");
  if (store.endpoint === urlsOf(stack.state).store) {
    throw new UserError("Those settings are the local stack's own.", "name production's env file with --env-file.");
  }
  const replaces = (await volumesOf(stack)).length > 0;
  if (replaces && !force && !dryRun) {
    throw new UserError("There is a local site already. It was left as it is.", "add --force to replace its database.");
  }
  const mediaUrl = mediaUrlOf(production);
  if (!mediaUrl)
    report.warn("Neither UPLOADS_PUBLIC_URL nor UPLOADS_BUCKET is set, so production's media will not show.");

  using scratch = temporaryFolder();
  const database = path.join(scratch.path, "site.sqlite");
  const litestream = await hostLitestream(sources, report);
  const from = locationOf(store);
  const { record } = await report.step(`Read ${from}`, () =>
    restoreCurrent({ store, litestream, report, output: database }),
  );
  const siteUrl = urlsOf(state).site;
  const { tablePrefix, plugins, themes } = await report.step(`Give the copy the address ${siteUrl}`, () =>
    readdress(database, { from: record?.siteUrl, to: siteUrl, prefix: record?.current?.tablePrefix }, report),
  );
  if (dryRun) return { from, replaces, running: null };

  const slugs = plugins.map((file) => file.replace(/\/.*/, ""));
  const writable = writablePaths((await loadSite(state.dir)).writable, { plugins: slugs, themes });
  const local = storesFromEnv(hostSettings(state));
  const running = await up(stack, {
    sources,
    port,
    // The copy is a SQLite database.
    profiles: state.profiles.filter((profile) => profile !== "mariadb"),
    beforeSite: () =>
      report.step("Replace the local database", async () => {
        await notePulled(state, { mediaUrl });
        await pullKeptFiles(production, local, writable, report);
        await publishDatabase({
          store: local.private,
          litestream,
          report,
          database,
          reason: "restore",
          tablePrefix,
          siteUrl,
          force: true,
        });
      }),
  });
  return { from, replaces, running };
}

function mediaUrlOf(production: Env): string | null {
  if (setting(production, "UPLOADS_BUCKET")) return publicUrlOf(production, addressFromEnv(production, "UPLOADS"));
  return setting(production, "UPLOADS_PUBLIC_URL")?.replace(/\/+$/, "") ?? null;
}

function readdress(file: string, move: { from?: string | null; to: string; prefix?: string }, report: Report) {
  using db = openDatabase(file, { readonly: false });
  const site = readWordPressSite(db, move.prefix, "Production's database");
  const source = { url: move.from ?? undefined };
  changeAddress(db, { site, source, siteUrl: move.to, warn: (message) => report.warn(message) });
  return { tablePrefix: site.tablePrefix, plugins: site.plugins, themes: site.themes };
}
