import path from "node:path";
import { UserError } from "../host/errors.ts";
import { packagePath } from "../host/package.ts";
import type { Report } from "../host/report.ts";
import { driverSlug } from "../site/catalog.ts";
import type { Site } from "../site/config.ts";
import type { Parts } from "../site/parts.ts";
import type { Part } from "../site/fetch-part.ts";
import { debianPackages, extensionsOf, tools } from "./parent-image.ts";
import { type Item, type Layer, localItems } from "./layer.ts";
import { mayBeSecret } from "./tree.ts";
import { bundledExtras, webRoot, webRootGuard } from "./web-root.ts";
import { clearOfWritable, writableLinks, writableOfImage } from "./writable.ts";

const content = `${webRoot}/wp-content`;
const vendor = "/opt/mayfly/vendor";

export function baseLayer(site: Site): Layer {
  const extensions = extensionsOf(site);
  return {
    stage: "base",
    title: "Prepare and check Apache and PHP",
    items: localItems(packagePath("image/provision"), "/usr/local/share/mayfly", { raw: true }).items,
    args: {
      PACKAGES: debianPackages(extensions).join(" "),
      TOOLS: tools.join(" "),
      EXTENSIONS: extensions.join(" "),
      IMAGE_FORMAT: site["image-format"] ?? "",
    },
  };
}

/** The layers above the base, from rarely to often changed. `last` is to be joined by image.json. */
export function planLayers(site: Site, parts: Parts, report: Report): { layers: Layer[]; last: Layer } {
  function itemsOf({ path: from, id }: Part, to: string, options: { raw?: boolean; without?: RegExp } = {}): Item[] {
    if (id !== undefined) return [{ to, cached: from, id, ...options }];
    const { items, leftOut } = localItems(from, to, { repository: site.dir });
    if (leftOut.length > 0) report.note(`Left out of ${path.relative(site.dir, from) || "."}: ${leftOut.join(", ")}`);
    return items;
  }

  const core = [
    ...itemsOf(parts.wordpress, webRoot, { raw: true, without: bundledExtras }),
    ...itemsOf(parts.driver, `${vendor}/${driverSlug}`),
    ...itemsOf(parts.wpCli, `${vendor}/wp-cli.phar`),
    ...itemsOf(parts.litestream, "/usr/local/bin/litestream"),
  ];
  const runtime = runtimeItems();

  const claim = webRootGuard(parts.wordpress.path, runtime);
  const writable = writableOfImage(site, parts);
  const cleared = (items: Item[]): Item[] => clearOfWritable(items, writable, report);
  const inContent = (folder: string) => (part: Parts["plugins"][number]) =>
    claim(itemsOf(part, `${content}/${folder}/${part.name}`, { raw: isPublic(part) }), part.place);

  const [ownThemes, otherThemes] = [parts.themes.filter(({ id }) => !id), parts.themes.filter(({ id }) => id)];
  const isParent = ({ name }: { name: string }): number => Number(parts.themes.some(({ parent }) => parent === name));
  const themes = ownThemes
    .reverse()
    .sort((a, b) => isParent(b) - isParent(a))
    .map((theme): Layer => ({
      stage: "theme",
      title: `Add the theme ${theme.name}`,
      items: cleared(inContent("themes")(theme)),
    }));
  const rest = cleared([
    ...otherThemes.flatMap(inContent("themes")),
    ...parts.plugins.flatMap(inContent("plugins")),
    ...parts.muPlugins.flatMap(inContent("mu-plugins")),
    ...parts.languages.flatMap((part) => itemsOf(part, path.posix.join(content, "languages", part.folder))),
    ...parts.files.flatMap((part) =>
      claim(itemsOf(refusingSecret(part), path.posix.join(webRoot, part.to)), part.place),
    ),
  ]);
  rest.push(...writableLinks(writable));

  const apache = parts.apache ? [{ to: "/opt/mayfly/site/apache.conf", text: parts.apache }] : [];

  const last: Layer = { title: "Add the site's settings", items: [], ...themes.pop(), stage: "site" };
  const layers: Layer[] = [
    { stage: "core", title: `Add WordPress ${parts.wordpress.version} and its tools`, items: core },
    { stage: "runtime", title: "Add Mayfly's runtime", items: runtime },
    { stage: "apache", title: "Add and check the site's Apache directives", items: apache },
    { stage: "downloads", title: "Add the downloads and zips", items: rest.filter((item) => "cached" in item) },
    { stage: "code", title: "Add the site's plugins and files", items: rest.filter((item) => !("cached" in item)) },
    ...themes,
  ];
  return { layers: layers.filter(({ items }) => items.length > 0), last };
}

/** What anyone can download from wordpress.org holds no secret, and goes in whole. */
function isPublic({ release }: Parts["plugins"][number]): boolean {
  return release !== undefined;
}

function refusingSecret(part: Parts["files"][number]): Part {
  if (!mayBeSecret(part.path)) return part;
  throw new UserError(
    `${part.place}: ${path.basename(part.path)} may hold secrets, and anyone who has the image could read it.`,
    "remove this line, and give the container its secrets in its environment.",
  );
}

/** The runtime, and the few files outside it through which WordPress and the engine enter it. */
function runtimeItems(): Item[] {
  const code = localItems(packagePath("runtime"), "/opt/mayfly", { raw: true }).items;
  const entryPoints = localItems(packagePath("image/rootfs"), "/", { raw: true }).items;
  return [
    ...code.filter(({ to }) => !to.endsWith("/README.md")),
    // A package loses its files' modes to `pnpm pack`.
    ...entryPoints.map((item) => (item.to.startsWith("/usr/local/bin/") ? { ...item, executable: true } : item)),
  ];
}
