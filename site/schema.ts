// The shape of mayfly.yaml. `npx vitest run test/site/schema.test.ts --update` writes mayfly.schema.json from it.
import { z } from "zod";
import { pathWithin } from "../host/archive.ts";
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
      from: reference,
      slug: slug
        .optional()
        .describe("Its name in the image, where that differs from its own. The database knows it by this."),
      "auto-update": autoUpdate.optional().describe("For this one alone, in place of the site's."),
    }),
  ]),
);

const webPath = z
  .string()
  .refine((to) => pathWithin(to.replace(/^\//, "")) !== undefined, "must stay inside the web root")
  .describe("Its path in the web root; / for the root itself.");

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
      .describe("Names the site's image and containers."),
    wordpress: matching(/^\d+\.\d+(\.\d+)?(-(beta|RC)\d+)?$/, "a version, such as 7.1.5")
      .optional()
      .describe("WordPress's version. Without it, the newest at the first build, which mayfly.lock then keeps."),
    base: matching(/^[a-z0-9][\w.:/@-]*$/, "an image, such as debian:trixie")
      .default("debian:trixie")
      .describe("debian:trixie (PHP 8.4), debian:bookworm (PHP 8.2), or an official wordpress:…-apache image."),
    themes: code.default([]).describe("The first is the fallback. With none, WordPress's default theme."),
    plugins: code.default([]).describe("Folders, zips, URLs, or wordpress.org names with an optional @version."),
    "mu-plugins": code.default([]).describe("Must-use plugins: PHP files, or anything that `plugins` takes."),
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
      .describe("Locales, such as de_DE; or folders and zips whose contents go to wp-content/languages."),
    php: z
      .strictObject({
        settings: z
          .record(
            matching(/^[A-Za-z_][\w.]*$/, "the name of a PHP setting"),
            z.union([matching(/^\P{Cc}*$/u, "one line"), z.number(), z.boolean()]),
          )
          .default({})
          .describe("php.ini settings."),
        extensions: z
          .array(matching(/^[a-z][a-z0-9_]*$/, "an extension's name in lower case, such as imagick"))
          .default([])
          .describe("Extensions beyond those that every image has."),
      })
      .prefault({}),
    "drop-ins": z.array(path).default([]).describe("Files for wp-content, such as ./object-cache.php."),
    files: z
      .array(z.union([path, z.strictObject({ from: path, to: webPath })]))
      .default([])
      .describe("Files and folders for the web root, each under its own name unless `to` gives another."),
    constants: z
      .record(
        matching(/^[A-Za-z_]\w*$/, "the name of a PHP constant").refine(
          (name) => !isReservedConstant(name),
          "is set by the container itself",
        ),
        z.union([z.string(), z.number(), z.boolean()]),
      )
      .default({})
      .describe("PHP constants, as in wp-config.php. They are baked into the image, so put no secret here."),
    apache: path.optional().describe("A file of Apache directives for the web root, written as in an .htaccess."),
    writable: z
      .array(
        z.union([
          writablePath,
          z
            .strictObject({
              path: writablePath,
              keep: z.boolean().default(true).describe("With false, what is written there goes with the container."),
            })
            .refine(
              ({ path, keep }) => keep || cleanWritablePath(path) !== "wp-content/uploads",
              "must keep the uploads, or the site's media would go with the container",
            ),
        ]),
      )
      .default([])
      .describe("Folders and files that plugins may write, such as wp-content/gallery. They are kept in the buckets."),
    "private-uploads": z
      .array(uploadsPath)
      .default([])
      .describe("Folders and files within wp-content/uploads that no visitor may fetch, such as members/."),
    "page-cache": z
      .strictObject({
        exclude: z
          .array(matching(/^\/[^\s?#\p{Cc}]*$/u, "a path with no query, such as /shop/*"))
          .default([])
          .describe("Paths that are never cached. A * stands for anything."),
        "ignore-cookies": z
          .array(matching(/^[\w!#$%&'*+.^`|~[\]-]+$/, "a cookie's name, such as my_consent"))
          .default([])
          .describe(
            "Cookies that change no page, so that a visitor who has them gets cached pages. A * stands for anything.",
          ),
      })
      .prefault({}),
    "image-format": z.enum(["webp", "avif"]).optional().describe("The format of the sizes made of new images."),
    "auto-update": autoUpdate
      .default("minor")
      .describe(
        "What `mayfly update --deploy` takes: with security, WordPress's fixes and the base's; with minor, also " +
          "releases of plugins and themes that keep their first number; with all, every release.",
      ),
    contact: z.string().optional().describe("Whom editors should ask when they want code changed."),
    multisite: z.enum(["subfolder", "subdomain"]).optional().describe("Set this if the site is a network."),
    "sqlite-driver": z
      .string()
      .refine(
        (text) => /^\d[\w.-]*$/.test(text) || (/[/\\]/.test(text) && parseReference(text)),
        "must be a version, a path or a URL",
      )
      .optional()
      .describe("Another version of the SQLite driver than the tested one, or its folder, zip or URL."),
  })
  .meta({ title: "mayfly.yaml", description: "What goes into a Mayfly site's image." });

/** What mayfly.yaml says, with its defaults filled in. */
export type SiteSettings = z.output<typeof siteSchema>;

export function jsonSchema(): object {
  return z.toJSONSchema(siteSchema, {
    io: "input",
    target: "draft-7",
    override({ path: place, jsonSchema }) {
      // To an editor, `wordpress: 7.1` is a number.
      if (place.join(".") === "properties.wordpress") Object.assign(jsonSchema, { type: ["string", "number"] });
    },
  });
}
