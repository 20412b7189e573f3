import { statSync } from "node:fs";
import { UserError } from "../host/errors.ts";
import type { PackageKind } from "./catalog.ts";
import { localePattern } from "./reference.ts";
import { atLine, inCache, localPath, type NamedPart, type Part, type FetchContext, unpackLocal } from "./fetch-part.ts";

/** Language files, for wp-content/languages or its `folder`. */
export interface LanguagePart extends Part {
  folder: "" | "plugins" | "themes";
}

/** Each locale for WordPress and for all that comes from wordpress.org; and the site's own language files. */
export async function fetchLanguages(
  fetchContext: FetchContext,
  wordpress: string,
  code: Record<PackageKind, NamedPart[]>,
): Promise<LanguagePart[]> {
  const { site } = fetchContext;
  const parts: LanguagePart[] = [];
  for (const [index, entry] of site.languages.entries()) {
    await atLine(site.place("languages", index), async () => {
      if (localePattern.test(entry)) {
        if (entry !== "en_US") parts.push(...(await fetchLocale(fetchContext, entry, wordpress, code)));
        return;
      }
      const own = localPath(site, entry);
      parts.push({ ...(statSync(own).isFile() ? inCache(await unpackLocal(own, entry)) : { path: own }), folder: "" });
    });
  }
  return parts;
}

async function fetchLocale(
  fetchContext: FetchContext,
  locale: string,
  wordpress: string,
  code: Record<PackageKind, NamedPart[]>,
) {
  const { catalog, lock, report } = fetchContext;
  async function fetchOne(kind: PackageKind | "core", slug: string, version: string): Promise<LanguagePart | null> {
    const artifact = catalog.translation(kind, slug, version, locale);
    const name = kind === "core" ? `language/${locale}` : `language/${locale}/${kind}/${slug}`;
    const pin = await lock.pin(name, version, catalog.sources, artifact);
    return pin && { ...inCache(await artifact.open(pin)), folder: kind === "core" ? "" : `${kind}s` };
  }

  const core = await fetchOne("core", "wordpress", wordpress);
  if (core === null) {
    throw new UserError(
      `The ${catalog.sources} source has no language ${locale} for WordPress ${wordpress}.`,
      `check the locale's name (such as de_DE or ja), or list a folder of its files${catalog.sources === "packages" ? ", or use --sources upstream" : ""}.`,
    );
  }
  const parts = [core];
  for (const kind of ["theme", "plugin"] as const) {
    for (const { release } of code[kind]) {
      if (release === undefined) continue;
      const part = await fetchOne(kind, release.slug, release.version);
      if (part) parts.push(part);
      else report.note(`The ${catalog.sources} source has no ${locale} translation of ${release.slug}.`);
    }
  }
  return parts;
}
