// What an image was built from, kept in a label, so that a repository can be compared with an image on a server.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { keyOf } from "../host/digest.ts";
import { packagePath } from "../host/package.ts";
import { testedVersions } from "../site/catalog.ts";
import type { Site } from "../site/config.ts";
import { localPath } from "../site/fetch-part.ts";
import { codeKeys, sourceOf } from "../site/outdated.ts";
import type { Parts } from "../site/parts.ts";
import { localePattern, parseReference } from "../site/reference.ts";
import { versionPattern } from "../site/versions.ts";
import { listTree } from "./tree.ts";

const label = "wp-mayfly.contents";

const schema = z.object({
  format: z.literal(1),
  /** When Debian, Apache and PHP were fetched. */
  baseMade: z.iso.datetime(),
  /** Of what comes from wordpress.org, by its name in the lock. */
  versions: z.record(z.string(), z.string().regex(versionPattern)),
  /** Of all the rest: see `ownDigests`. */
  own: z.record(z.string(), z.string()),
});

export type Contents = z.output<typeof schema>;

/** As `NAME=VALUE`. The value is in base64, since an engine reads `$` and `\` in a label as a Containerfile would. */
export function contentsLabel(site: Site, parts: Parts, baseMade: Date): string {
  const versions: Contents["versions"] = { wordpress: parts.wordpress.version };
  for (const [kind, list] of Object.entries({ theme: parts.themes, plugin: [...parts.plugins, ...parts.muPlugins] })) {
    for (const { release } of list) if (release) versions[`${kind}/${release.slug}`] = release.version;
  }
  const contents: Contents = { format: 1, baseMade: baseMade.toISOString(), versions, own: ownDigests(site) };
  return `${label}=${Buffer.from(JSON.stringify(contents)).toString("base64url")}`;
}

/** Undefined for an image whose Mayfly wrote no such label, or another format. */
export function contentsOf(labels: Readonly<Record<string, string>>): Contents | undefined {
  try {
    return schema.parse(JSON.parse(Buffer.from(labels[label] ?? "", "base64url").toString()));
  } catch {
    return undefined;
  }
}

/** A digest of each thing that no update changes: the settings, each path that they name, and Mayfly itself. */
export function ownDigests(site: Site): Contents["own"] {
  const runtime = ["runtime", "image/rootfs", "image/provision"].map((folder) => filesOf(packagePath(folder)));
  const own = ownPaths(site).map((each) => [each, filesOf(localPath(site, each), site.dir)] as const);
  const all = [["mayfly.yaml", settingsOf(site)], ["Mayfly itself", [runtime, testedVersions]], ...own] as const;
  return Object.fromEntries(all.map(([name, value]) => [name, keyOf(value).slice(0, 16)]));
}

/** Less the versions, and what has no bearing on the image. JSON leaves out what is undefined. */
function settingsOf(site: Site): object {
  const entry = (item: Site["plugins"][number]) => {
    const reference = parseReference(sourceOf(item));
    const from = reference?.kind === "wordpress.org" ? reference.slug : sourceOf(item);
    return { from, slug: typeof item === "string" ? undefined : item.slug };
  };
  const code = Object.fromEntries(codeKeys.map((key) => [key, site[key].map(entry)]));
  const settings = Object.entries({ ...site, ...code }).filter(([key]) => !/^(dir|wordpress|auto-update)$/.test(key));
  return Object.fromEntries(settings);
}

function ownPaths(site: Site): string[] {
  const code = [...codeKeys.flatMap((key) => site[key].map(sourceOf)), site["sqlite-driver"] ?? ""];
  return [
    ...code.filter((from) => parseReference(from)?.kind === "path"),
    ...site.languages.filter((entry) => !localePattern.test(entry)),
    ...site["drop-ins"],
    ...site.files.map(sourceOf),
    ...(site.apache ? [site.apache] : []),
  ];
}

/** Two checkouts of one commit may differ in their modes and line ends, so neither counts. */
function filesOf(root: string, repository?: string): string[][] {
  return listTree(root, { repository }).files.map(({ path: file }) => {
    const text = readFileSync(path.join(root, file), "latin1").replaceAll("\r\n", "\n");
    return [file, createHash("sha256").update(text, "latin1").digest("hex")];
  });
}
