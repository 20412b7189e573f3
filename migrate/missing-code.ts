import { driverSlug } from "../site/catalog.ts";
import { hasSite, loadSite, type Site } from "../site/config.ts";
import { knownPlugin } from "../site/known-plugins.ts";
import { parseReference } from "../site/reference.ts";
import { openLocal } from "../site/fetch-part.ts";
import type { WordPressSite } from "../site/database/wordpress-site.ts";

/** What the database uses, and the site's image will not have. */
export interface MissingCode {
  readonly themes: readonly string[];
  readonly plugins: readonly string[];
  /** The `multisite` key that mayfly.yaml should have, where it has another or none. */
  readonly multisite: "subfolder" | "subdomain" | null;
}

/** Undefined when there is no mayfly.yaml to compare with. */
export async function loadSiteIfAny(dir: string): Promise<Site | undefined> {
  return hasSite(dir) ? loadSite(dir) : undefined;
}

export async function missingCode(old: WordPressSite, site: Site | undefined): Promise<MissingCode> {
  const lacking = async (names: readonly string[], keys: ("themes" | "plugins" | "mu-plugins")[]) => {
    const tests = site ? await Promise.all(keys.flatMap((key) => site[key]).map((item) => nameTest(site, item))) : [];
    return names.filter((name) => !tests.some((test) => test(name)));
  };
  const plugins = old.plugins.map((file) => file.replace(/\/.*|\.php$/, "")).filter((name) => name !== driverSlug);
  return {
    themes: await lacking(old.themes, ["themes"]),
    plugins: await lacking([...new Set(plugins)], ["plugins", "mu-plugins"]),
    multisite: old.network && old.network.kind !== site?.multisite ? old.network.kind : null,
  };
}

export function missingCodeWarnings({ themes, plugins, multisite }: MissingCode, site: Site | undefined): string[] {
  const lacks = site ? "that mayfly.yaml lacks" : "that you must list in mayfly.yaml (none was found; see --site)";
  const fallback = site?.themes.length ? "the first one listed" : "WordPress's default theme";
  const redundant = plugins.filter((slug) => knownPlugin(slug).redundant);
  const needed = plugins.filter((slug) => !redundant.includes(slug));
  return [
    themes.length > 0 &&
      `The database uses themes ${lacks}: ${themes.join(", ")}. Until you add them, the site shows ${fallback}.`,
    needed.length > 0 && `The database uses plugins ${lacks}: ${needed.join(", ")}.`,
    redundant.length > 0 && `Leave out ${redundant.join(", ")}: Mayfly caches pages and keeps backups itself.`,
    multisite && `The site is a multisite: put "multisite: ${multisite}" in mayfly.yaml.`,
  ].filter((warning) => typeof warning === "string");
}

/** Tells whether an entry of mayfly.yaml has a given name in the image, without downloading it. */
async function nameTest(site: Site, item: Site["themes"][number]): Promise<(name: string) => boolean> {
  const is = (own: string) => (name: string) => name === own.replace(/\.php$/i, "");
  if (typeof item !== "string") return item.slug === undefined ? nameTest(site, item.from) : is(item.slug);
  const reference = parseReference(item);
  if (reference?.kind === "wordpress.org") return is(reference.slug);
  if (reference?.kind === "url") return (name) => new URL(reference.url).pathname.includes(`/${name}`);
  // A path that leads nowhere brings nothing, and the build will say why.
  const part = await openLocal(site, item).catch(() => undefined);
  return is(part?.name ?? "");
}
