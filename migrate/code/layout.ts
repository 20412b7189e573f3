import { posix } from "node:path";
import { type Constants, textOf } from "./config.ts";

/** The options that say where a site's files are. */
export const siteOptions = ["siteurl", "home", "upload_path", "upload_url_path"] as const;
export type SiteOptions = Partial<Record<(typeof siteOptions)[number], string>>;

/** Where a site keeps things. */
export interface Layout {
  url: string;
  /** WordPress's own folder. */
  root: string;
  /** The folder served at `url`: the one above, when WordPress has been given a folder of its own. */
  webRoot: string;
  content: string;
  plugins: string;
  muPlugins: string;
  languages: string;
  uploads: string;
  /** The path of the uploads' URL, such as `/wp-content/uploads`. */
  uploadsPath: string;
  /** The uploads' URL, unless it is `<url>/wp-content/uploads`. */
  movedUploadsUrl?: string;
  /** The path at which themes and plugins were served, less that of `url`, unless it is `/wp-content`. */
  movedContentPath?: string;
}

/** Follows WordPress: `wp_initial_constants`, `wp_plugin_directory_constants` and `_wp_upload_dir`. */
export function layoutOf(root: string, constants: Constants, options: SiteOptions): Layout {
  const constant = (name: string): string | undefined => textOf(constants, name)?.replace(/(?<=.)\/+$/, "");
  const folder = (name: string, usual: string): string => posix.resolve(root, constant(name) ?? usual);
  const url = (constant("WP_HOME") ?? options.home ?? "").replace(/\/+$/, "");
  const siteUrl = (constant("WP_SITEURL") ?? options.siteurl ?? url).replace(/\/+$/, "");
  const content = folder("WP_CONTENT_DIR", "wp-content");
  const contentUrl = constant("WP_CONTENT_URL") ?? `${siteUrl}/wp-content`;

  const option = options.upload_path?.trim().replace(/\/+$/, "");
  const chosen = option && option !== "wp-content/uploads" ? option : undefined;
  const forced = constant("UPLOADS")?.replace(/^\/+/, "");
  const uploads = posix.resolve(root, forced ?? chosen ?? `${content}/uploads`);
  const optionUrl = chosen && !posix.isAbsolute(chosen) ? `${siteUrl}/${chosen}` : `${contentUrl}/uploads`;
  const uploadsUrl = forced ? `${siteUrl}/${forced}` : options.upload_url_path?.replace(/\/+$/, "") || optionUrl;

  const below = (address: string): string | undefined =>
    `${pathOf(address)}/`.startsWith(`${pathOf(url)}/`) ? pathOf(address).slice(pathOf(url).length) : undefined;
  const ownFolder = below(siteUrl);
  return {
    ...{ url, root, content, uploads },
    webRoot: ownFolder && root.endsWith(ownFolder) ? root.slice(0, -ownFolder.length) : root,
    plugins: folder("WP_PLUGIN_DIR", `${content}/plugins`),
    muPlugins: folder("WPMU_PLUGIN_DIR", `${content}/mu-plugins`),
    languages: folder("WP_LANG_DIR", `${content}/languages`),
    uploadsPath: pathOf(uploadsUrl),
    movedUploadsUrl: uploadsUrl === `${url}/wp-content/uploads` ? undefined : uploadsUrl,
    movedContentPath: below(contentUrl) === "/wp-content" ? undefined : below(contentUrl),
  };
}

function pathOf(url: string): string {
  return url.replace(/^(https?:)?\/\/[^/]*/i, "");
}
