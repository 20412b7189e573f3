import { packageVersion } from "../host/package.ts";
import type { Report } from "../host/report.ts";
import type { Site } from "../site/config.ts";
import { knownPlugin } from "../site/known-plugins.ts";
import type { Parts } from "../site/parts.ts";
import { localePattern } from "../site/reference.ts";
import { writableOfImage } from "./writable.ts";

/** What the runtime is told of its image, in /opt/mayfly/image.json. The fingerprint is added last. */
export function imageMetadata(site: Site, parts: Parts) {
  const iniValue = (value: string | number | boolean): string => String(typeof value === "boolean" ? +value : value);
  const plugins = parts.plugins.map(({ name }) => name.replace(/\.php$/, ""));
  const known = plugins.map(knownPlugin);
  return {
    format: 1,
    name: site.name,
    mayfly: packageVersion(),
    wordpress: parts.wordpress.version,
    driver: parts.driver.version,
    themes: parts.themes.map(({ name }) => name),
    plugins,
    // JSON leaves out the others, whose value is undefined.
    redundantPlugins: Object.fromEntries(plugins.map((slug) => [slug, knownPlugin(slug).redundant])),
    languages: site.languages.filter((entry) => localePattern.test(entry)),
    constants: {
      ...Object.fromEntries(known.flatMap(({ constants = {} }) => Object.entries(constants))),
      ...site.constants,
    },
    filters: Object.fromEntries(known.flatMap(({ filters = {} }) => Object.entries(filters))),
    checksAccess: plugins.filter((slug) => knownPlugin(slug).checksAccess),
    writable: writableOfImage(site, parts),
    php: Object.fromEntries(Object.entries(site.php.settings).map(([name, value]) => [name, iniValue(value)])),
    privateUploads: site["private-uploads"],
    pageCache: { exclude: site["page-cache"].exclude, ignoreCookies: site["page-cache"]["ignore-cookies"] },
    imageFormat: site["image-format"] ?? null,
    contact: site.contact ?? null,
    multisite: site.multisite ?? null,
  };
}

export function warnOfSecrets({ constants, place }: Site, report: Report): void {
  for (const [name, value] of Object.entries(constants)) {
    if (typeof value !== "string" || !/(^|_)(KEY|SECRET|PASS(WORD)?|PWD|TOKEN|SALT|LICEN[CS]E)(_|$)/i.test(name))
      continue;
    report.warn(
      `${place("constants", name)}: ${name} looks like a secret, and anyone who has the image can read it. ` +
        `Give the container MAYFLY_CONSTANT_${name} instead.`,
    );
  }
}
