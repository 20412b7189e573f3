// The shape of mayfly.yaml. mayfly.schema.json and docs/mayfly-yaml.md are made from it, as CONTRIBUTING.md says.
import { z } from "zod";
import { pathWithin } from "../host/archive.ts";
import { installedFolder, pageMention } from "../host/manual.ts";
import { localePattern, parseReference } from "./reference.ts";
import { cleanWritablePath, writableRefusal } from "./writable-path.ts";

export const siteFormat = 1;

/** The constants that the container sets itself. Some are secrets, which no image may hold. */
export function isReservedConstant(name: string): boolean {
  return [
    /^(DB_(NAME|USER|PASSWORD|HOST|DIR|FILE|ENGINE)|DATABASE_TYPE)$/,
    /^(AUTH|SECURE_AUTH|LOGGED_IN|NONCE)_(KEY|SALT)$/,
    /^(ABSPATH|WP_(HOME|SITEURL|CONTENT_DIR|PLUGIN_DIR)|WPMU_PLUGIN_DIR)$/,
    /^(DISALLOW_FILE_(MODS|EDIT)|AUTOMATIC_UPDATER_DISABLED|DISABLE_WP_CRON)$/,
  ].some((pattern) => pattern.test(name));
}

const matching = (pattern: RegExp, expected: string) => z.string().regex(pattern, `must be ${expected}`);

const reference = z
  .string()
  .refine(
    parseReference,
    "must be a path (./folder), an https URL, or a wordpress.org name (akismet or akismet@5.7.2)",
  );

const path = z.string().min(1, "must be a path");

const slug = matching(/^[^/\\.\p{Cc}][^/\\\p{Cc}]*$/u, "a folder's name, with no slash or leading dot");

const autoUpdate = z.enum(["off", "security", "minor", "all"]);
export type AutoUpdate = z.output<typeof autoUpdate>;

const code = z.array(
  z.union([
    reference,
    z.strictObject({
      from: reference.describe("A wordpress.org name, a path or a URL."),
      slug: slug.optional().describe("Another name for its folder, by which WordPress knows a theme or plugin."),
      "auto-update": autoUpdate.optional().describe("Overrides the site's `auto-update` for this entry."),
    }),
  ]),
);

const webPath = z
  .string()
  .refine((to) => pathWithin(to.replace(/^\//, "")) !== undefined, "must stay inside the web root")
  .describe("The path in the web root, or `/` for the web root itself.");

const uploadsPath = z
  .string()
  .refine(
    (text) => !/[*\p{Cc}]/u.test(text) && Boolean(pathWithin(text.replace(/^\//, ""))),
    "must be a folder or file within the uploads, such as members/",
  );

const writablePath = z
  .string()
  .superRefine((text, context) => {
    const message = writableRefusal(text);
    if (message) context.addIssue({ code: "custom", message });
  })
  .describe("A path in the web root. A name with an extension is a file, unless a slash ends it.");

export const siteSchema = z
  .strictObject({
    format: z.literal(siteFormat).default(siteFormat).describe("The version of this file's format."),
    name: matching(/^[a-z0-9]+(?:(?:[._]|-+)[a-z0-9]+)*$/, "lower-case letters, digits and dashes, such as my-site")
      .max(63, "must be at most 63 characters")
      .describe("The name of the site's image and containers, in lower-case letters, digits and dashes."),
    wordpress: matching(/^\d+\.\d+(\.\d+)?(-(beta|RC)\d+)?$/, "a version, such as 7.1.5")
      .optional()
      .describe(
        "The version of WordPress. Without this key, the first build takes the newest, and `mayfly.lock` keeps it.",
      ),
    base: matching(/^[a-z0-9][\w.:/@-]*$/, "an image, such as debian:trixie")
      .default("debian:trixie")
      .describe(
        "The image that supplies Apache and PHP: `debian:trixie` (PHP 8.4), `debian:bookworm` (PHP 8.2), an official " +
          "`wordpress:…-apache` image (PHP 8.2 or later), or another image of Debian's family. See docs/site.md#bases.",
      ),
    themes: code
      .default([])
      .describe(
        "The themes, each written as in `plugins`. The first is used if the active theme is missing. List a child " +
          "theme's parent too. If the list is empty, the site gets WordPress's default theme.",
      ),
    plugins: code
      .default([])
      .describe(
        "The plugins, which you then activate in wp-admin. Each is a wordpress.org name (`akismet` or `akismet@5.7.2`), " +
          "the path of a folder, PHP file, zip or tar, or a URL. A URL's password and query are sent, but never printed " +
          "or locked. Akismet and Hello Dolly are included only if you list them.",
      ),
    "mu-plugins": code
      .default([])
      .describe("The must-use plugins, each written as in `plugins`. A folder is loaded by its main file."),
    languages: z
      .array(
        z
          .string()
          .refine(
            (text) => localePattern.test(text) || /[/\\]/.test(text),
            "must be a locale, such as de_DE, or a path",
          ),
      )
      .default([])
      .describe(
        "Locales, such as `de_DE`, whose translations are fetched for WordPress and for everything from wordpress.org. " +
          "An entry may also be a folder or zip, whose contents go to `wp-content/languages`.",
      ),
    php: z
      .strictObject({
        settings: z
          .record(
            matching(/^[A-Za-z_][\w.]*$/, "the name of a PHP setting"),
            z.union([matching(/^\P{Cc}*$/u, "one line"), z.number(), z.boolean()]),
          )
          .default({})
          .describe("Settings for `php.ini`."),
        extensions: z
          .array(matching(/^[a-z][a-z0-9_]*$/, "an extension's name in lower case, such as imagick"))
          .default([])
          .describe(
            "More PHP extensions. Every image has bcmath, curl, exif, gd, intl, mbstring, mysqli, opcache, pdo_sqlite, " +
              "posix, sqlite3, xml and zip.",
          ),
      })
      .prefault({}),
    "drop-ins": z
      .array(path)
      .default([])
      .describe("Drop-ins for `wp-content`, such as `./object-cache.php`. Mayfly supplies `db.php` itself."),
    files: z
      .array(z.union([path, z.strictObject({ from: path.describe("The file or folder."), to: webPath })]))
      .default([])
      .describe(
        "Files and folders for the web root, each under its own name unless `to` gives another. None may replace a " +
          "file of WordPress or Mayfly.",
      ),
    constants: z
      .record(
        matching(/^[A-Za-z_]\w*$/, "the name of a PHP constant").refine(
          (name) => !isReservedConstant(name),
          "is set by the container itself",
        ),
        z.union([z.string(), z.number(), z.boolean()]),
      )
      .default({})
      .describe(
        "PHP constants, as in `wp-config.php`. They are built into the image, so put a secret in the env file instead, " +
          "as `MAYFLY_CONSTANT_<NAME>`.",
      ),
    apache: path
      .optional()
      .describe(
        "The path of a file of Apache directives, written as in an `.htaccess`. The build has Apache check them.",
      ),
    writable: z
      .array(
        z.union([
          writablePath,
          z
            .strictObject({
              path: writablePath,
              keep: z
                .boolean()
                .default(true)
                .describe("With `false`, the files there are lost when the container stops."),
            })
            .refine(
              ({ path, keep }) => keep || cleanWritablePath(path) !== "wp-content/uploads",
              "must keep the uploads, or the site's media would go with the container",
            ),
        ]),
      )
      .default([])
      .describe(
        "Folders and files that plugins may write, such as `wp-content/gallery`. They are kept in the buckets. " +
          "See docs/writable.md.",
      ),
    "private-uploads": z
      .array(uploadsPath)
      .default([])
      .describe(
        "Folders and files in `wp-content/uploads` that no visitor may fetch, such as `members/`. See docs/media.md.",
      ),
    "page-cache": z
      .strictObject({
        exclude: z
          .array(matching(/^\/[^\s?#\p{Cc}]*$/u, "a path with no query, such as /shop/*"))
          .default([])
          .describe("Paths that are never cached, such as `/shop/*`. A `*` matches anything. See docs/page-cache.md."),
        "ignore-cookies": z
          .array(matching(/^[\w!#$%&'*+.^`|~[\]-]+$/, "a cookie's name, such as my_consent"))
          .default([])
          .describe(
            "Cookies that change no page, so that a visitor who has them still gets cached pages. A `*` matches anything.",
          ),
      })
      .prefault({}),
    "image-format": z
      .enum(["webp", "avif"])
      .optional()
      .describe("The format of the resized copies that WordPress makes of each new image."),
    "auto-update": autoUpdate
      .default("minor")
      .describe(
        "Which updates `mayfly update --deploy` installs. `security` takes the fixes for WordPress and the base image. " +
          "`minor` also takes releases of plugins and themes that keep their first number. `all` takes every " +
          "release. See docs/updates.md.",
      ),
    contact: z
      .string()
      .optional()
      .describe(
        "Whom editors are told to ask when they want code changed. If the text includes an email address, that " +
          "address is mailed when the site stops being updated.",
      ),
    multisite: z.enum(["subfolder", "subdomain"]).optional().describe("Set this if the site is a WordPress multisite."),
    "sqlite-driver": z
      .string()
      .refine(
        (text) => /^\d[\w.-]*$/.test(text) || (/[/\\]/.test(text) && parseReference(text)),
        "must be a version, a path or a URL",
      )
      .optional()
      .describe(
        "A version, folder, zip or URL of the SQLite driver (https://github.com/WordPress/sqlite-database-integration). " +
          "With any version but the tested one, the build warns, and the SQLite driver replaces Mayfly's own " +
          "translation of SQL. See docs/sql.md.",
      ),
  })
  .meta({ title: "mayfly.yaml", description: "What goes into a Mayfly site's image." });

/** What mayfly.yaml says, with its defaults filled in. */
export type SiteSettings = z.output<typeof siteSchema>;

export function jsonSchema(): object {
  return z.toJSONSchema(siteSchema, {
    io: "input",
    target: "draft-7",
    override({ path: place, jsonSchema }) {
      // In a site's folder, the manual is in the installed package.
      jsonSchema.description &&= jsonSchema.description.replace(pageMention, `${installedFolder}/$&`);
      // To an editor, `wordpress: 7.1` is a number.
      if (place.join(".") === "properties.wordpress") Object.assign(jsonSchema, { type: ["string", "number"] });
    },
  });
}
