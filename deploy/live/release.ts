import { randomBytes } from "node:crypto";
import { z } from "zod";
import { UserError } from "../../host/errors.ts";
import { databaseSchema } from "./schema.ts";

const format = 1;

/** How many images a server keeps for rollbacks, besides the live one. */
const imagesKept = 3;

const image = z.object({
  /** The id that it had where it was built. */
  image: z.string().regex(/^[0-9a-f]{64}$/),
  labels: z.record(z.string(), z.string()),
  /** The digest of each, unpacked. */
  layers: z.array(z.string().regex(/^[0-9a-f]{64}$/)),
});

/** An image that was live, with the database's schema as that image left it, if that could be read. */
const earlierImage = image.extend({ replacedAt: z.coerce.date(), schema: databaseSchema.optional() });

const site = z.object({
  name: z.string().regex(/^[a-z][a-z0-9-]*$/),
  url: z.url(),
  hosts: z.array(z.string()),
  /** Its private store. Two containers with the same store are the same site. */
  store: z.string(),
  /** A digest of its settings. */
  settings: z.string(),
});

const release = z.object({
  format: z.number(),
  id: z.string(),
  ...site.shape,
  ...image.shape,
  deployedAt: z.coerce.date(),
  /** True after `mayfly rollback`, until the next deploy. */
  isRollback: z.boolean(),
  /** Newest first. */
  before: z.array(earlierImage),
});

export type ServerImage = z.infer<typeof image>;
export type EarlierImage = z.infer<typeof earlierImage>;
export type ServedSite = z.infer<typeof site>;

/** An image and its settings on a server: the file release.json there. */
export type Release = z.infer<typeof release>;

export function parseRelease(text: string, host: string): Release {
  try {
    return release.parse(JSON.parse(text));
  } catch (cause) {
    throw new UserError(
      `${host} has a release that cannot be read, in /var/lib/mayfly-server/sites/*/live/release.json.`,
      "upgrade this site's Mayfly, if a newer one has deployed to that server.",
      { cause },
    );
  }
}

export function newRelease(
  served: ServedSite,
  wanted: ServerImage,
  before: EarlierImage[],
  isRollback = false,
): Release {
  return {
    ...{ format, id: randomBytes(4).toString("hex"), deployedAt: new Date(), isRollback },
    ...site.parse(served),
    ...image.parse(wanted),
    before: before.slice(0, imagesKept),
  };
}

/** That release's image, as the next release remembers it. */
export function asEarlier(live: Release, schema: EarlierImage["schema"]): EarlierImage {
  return { ...image.parse(live), replacedAt: new Date(), schema };
}

/** An image's name in the server's engine. */
export function imageName(siteName: string, { image: id }: Pick<ServerImage, "image">): string {
  return `localhost/mayfly-site/${siteName}:${id.slice(0, 12)}`;
}
