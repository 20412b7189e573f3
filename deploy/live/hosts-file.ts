import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import path from "node:path";
import { stringify } from "yaml";
import { z } from "zod";
import { writeWhole } from "../../host/files.ts";
import { readText } from "../../host/text.ts";
import { parseYamlFile } from "../../site/yaml-file.ts";

const format = 1;
const heading = "# Where `mayfly deploy` has put this site. Commit it: it holds no secret.\n";

const place = z.strictObject({
  host: z.string(),
  ssh: z.string().optional(),
  /** The site's name on that server. */
  name: z.string().regex(/^[a-z][a-z0-9-]*$/, "must be lower-case letters, digits and hyphens"),
});

const entry = z.strictObject({
  url: z.url(),
  store: z.string(),
  ...place.shape,
  www: z.boolean().optional(),
  aliases: z.array(z.string()).optional(),
  email: z.string().optional(),
  "internal-ca": z.boolean().optional(),
  /** Former servers, which may still have a container. */
  retire: z.array(place).optional(),
});

const schema = z.strictObject({ format: z.literal(format), sites: z.array(entry).default([]) });

export type Place = z.infer<typeof place>;
export type HostEntry = z.infer<typeof entry>;

/** What tells one site from another. Either may change, but not both at once. */
export type Identity = Pick<HostEntry, "url" | "store">;

/** The one with that store, or else with that address. */
export function findSite<T extends Identity>(sites: readonly T[], { url, store }: Identity): T | undefined {
  return sites.find((each) => each.store === store) ?? sites.find((each) => each.url === url);
}

/** mayfly.hosts: an entry for each site that is deployed from a repository, such as production and staging. */
export class HostsFile {
  readonly #loaded: string;

  private constructor(
    readonly file: string,
    public sites: readonly HostEntry[],
  ) {
    this.#loaded = textOf(sites);
  }

  get hasChanged(): boolean {
    return textOf(this.sites) !== this.#loaded;
  }

  static async load(siteDir: string): Promise<HostsFile> {
    const file = path.join(siteDir, "mayfly.hosts");
    if (!existsSync(file)) return new HostsFile(file, []);
    const advice = "restore mayfly.hosts from version control, or delete it and deploy with --host.";
    const { value } = parseYamlFile(await readText(file), file, { schema, format, numbersUnder: ["format"], advice });
    return new HostsFile(file, value.sites);
  }

  /** Puts one entry in the place of another. Either may be absent. */
  async replace(old: HostEntry | undefined, next: HostEntry | undefined): Promise<void> {
    const at = old ? this.sites.indexOf(old) : this.sites.length;
    const sites = this.sites.toSpliced(at, 1, ...(next ? [next] : []));
    if (sites.length === 0) await rm(this.file, { force: true });
    else if (textOf(sites) !== textOf(this.sites)) await writeWhole(this.file, textOf(sites));
    this.sites = sites;
  }
}

function textOf(sites: readonly HostEntry[]): string {
  return heading + stringify(schema.parse({ format, sites }), { lineWidth: 0, aliasDuplicateObjects: false });
}
