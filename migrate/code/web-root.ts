import prettyBytes from "pretty-bytes";
import { privacyRule } from "../../replica/privacy.ts";
import { largestGuard } from "../../site/writable.ts";
import type { CarryContext } from "./carry.ts";
import { carryHtaccess } from "./htaccess.ts";
import { contentIncompatibility } from "./incompatibilities.ts";
import type { Entry } from "./old-files.ts";
import { contentsOf } from "./packages.ts";

/** More than this does not belong in a repository and an image. */
const largest = 20e6;

const ofWordPress =
  /^(wp-(admin|includes|content)|(index|xmlrpc|wp-(activate|blog-header|comments-post|config(-sample)?|cron|links-opml|load|login|mail|settings|signup|trackback))\.php|readme\.html|license\.txt|\.htaccess|\.git|cgi-bin)$/;
const ofContent = /^(index\.php|\.htaccess|themes|plugins|mu-plugins|languages|uploads|cache|upgrade(-temp-backup)?)$/;

/** Only what is plainly meant for visitors is published: a web root also collects dumps and copies of wp-config.php. */
const forVisitors =
  /\.(html?|txt|xml|xsl|json|webmanifest|css|m?js|map|ico|png|jpe?g|gif|svg|webp|avif|pdf|woff2?|[ot]tf|eot|mp[34]|webm|ics|vcf)$|^\.well-known\//i;
const notForVisitors = /wp-config|^(composer|package|auth)\b.*\.json$|credential|secret|passw/i;
/** Such as Duplicator's installer-log.txt, which names the database and the server's paths. */
const logs = /(^|[\W_])(installer|(boot|debug|error)?logs?)([\W_].*)?\.(txt|json)$/i;

/** Files such as robots.txt, and folders that a plugin or the user keeps beside WordPress's own. */
export async function carryOtherFiles(carrying: CarryContext, htaccess: string): Promise<void> {
  const { site, repository } = carrying;
  const { root, webRoot, content, plugins, muPlugins, languages, uploads } = site.layout;
  const known = [root, content, plugins, muPlugins, languages, uploads, site.vendor ?? root];
  // WordPress's own rules send every request to PHP, which among uploads would be a denial.
  const denials = [...(htaccess.match(/<Files[^]*?<\/Files\w*>/gi) ?? []), ...carryHtaccess(htaccess, "").lines];
  const isPrivate = privacyRule(new Map([["", denials.join("\n")]]));
  const leftBehind: string[] = [];
  for (const [parent, prefix, usual] of [
    [webRoot, "", ofWordPress],
    [content, "wp-content/", ofContent],
  ] as const) {
    for (const entry of await site.disk.entries(parent)) {
      const holdsKnown = known.some((folder) => `${folder}/`.startsWith(`${parent}/${entry.name}/`));
      if (usual.test(entry.name) || holdsKnown) continue;
      const incompatibility = prefix && contentIncompatibility(entry.name);
      if (incompatibility) repository.warnings.push(incompatibility);
      else leftBehind.push(...(await carryEntry(carrying, parent, prefix, entry, isPrivate)));
    }
  }
  if (leftBehind.length > 0) {
    repository.warnings.push(
      `These were left behind, as they are code, logs, large, or not plainly public: ${leftBehind.join(", ")}. ` +
        "To serve one, copy it into the repository and list it under files in mayfly.yaml. " +
        "If a plugin writes there, list it under writable, and run this again.",
    );
  }
}

/** Gives its name if it was left behind. */
async function carryEntry(carrying: CarryContext, parent: string, prefix: string, entry: Entry, isPrivate: PathTest) {
  const { site, repository } = carrying;
  const name = prefix + entry.name;
  const isPublic = (file: string): boolean =>
    forVisitors.test(file) &&
    !notForVisitors.test(file) &&
    !logs.test(file) &&
    !isPrivate(file.replace(/^\.well-known\//, ""));
  const size = await publicSize(carrying, `${parent}/${entry.name}`, name, entry, isPublic);
  if (size === undefined) return [entry.isFolder ? `${name}/` : name];
  if (size > largest) return [`${name} (over ${prettyBytes(largest)})`];
  // A stray index.html would be served in place of the site.
  if (/^index\.html?$/.test(name) && parent === site.layout.webRoot) return [name];
  const contents = await contentsOf(carrying, parent, entry);
  const hasMoreThanGuards = [...contents.sums.keys()].some((file) => !/(^|\/)index\.php$/.test(file));
  if (hasMoreThanGuards && repository.list("files", { from: `./public/${name}`, to: name })) {
    await repository.copy(`public/${name}`, contents);
  }
  return [];
}

type PathTest = (path: string) => boolean;

/** Undefined unless all of it is public. It stops at the first sign, since a folder may be a whole other site. */
async function publicSize(carrying: CarryContext, file: string, name: string, entry: Entry, isPublic: PathTest) {
  const isGuard = entry.name === "index.php" && entry.size <= largestGuard;
  if (!entry.isFolder) return isGuard || isPublic(name) ? entry.size : undefined;
  const entries = await carrying.site.disk.entries(file).catch(() => undefined);
  if (!entries || name.split("/").length > 12) return undefined;
  let total = 0;
  for (const inner of entries) {
    const size: number | undefined = await publicSize(
      carrying,
      `${file}/${inner.name}`,
      `${name}/${inner.name}`,
      inner,
      isPublic,
    );
    if (size === undefined) return undefined;
    if ((total += size) > largest) break;
  }
  return total;
}
