import { readFile, realpath, stat } from "node:fs/promises";
import path from "node:path";
import { isScalar, parseDocument } from "yaml";
import { UserError } from "../host/errors.ts";
import { writeWhole } from "../host/files.ts";
import { decodeText } from "../host/text.ts";
import type { Site } from "./config.ts";
import type { FetchContext } from "./fetch-part.ts";
import { codeKeys, kindOf, sourceOf, type VersionStatus } from "./outdated.ts";
import { parseReference } from "./reference.ts";

/** One part's change of version. */
export interface Move {
  readonly kind: VersionStatus["kind"];
  readonly name: string;
  readonly from: string;
  readonly to: string;
}

/** A site with other versions than its files have. */
export interface Draft extends FetchContext {
  /** Writes mayfly.lock and mayfly.yaml. The parts must have been fetched, since that is how the lock learns of them. */
  save(): Promise<void>;
}

/** A pin as mayfly.yaml has it, and as it is to be. */
interface Edit {
  path: (string | number)[];
  before: string;
  after: string;
}

/** Of two moves of one part, the later counts. */
export async function draftSite(fetchContext: FetchContext, moves: readonly Move[]): Promise<Draft> {
  const { site, edits } = repinned(fetchContext.site, moves);
  const file = await realpath(path.join(site.dir, "mayfly.yaml"));
  const newText = async () => edited(await readFile(file), edits, site);
  // A pin that cannot be edited is refused before any work is done. The file is read again later, as it may change.
  await newText();
  return {
    ...fetchContext,
    site,
    async save() {
      const text = await newText();
      await fetchContext.lock.save();
      if (edits.length > 0) await writeWhole(file, text, (await stat(file)).mode);
    },
  };
}

/** The site with each new version spelled out. Only what mayfly.yaml pins is edited there; the lock has the rest. */
function repinned(old: Site, moves: readonly Move[]): { site: Site; edits: Edit[] } {
  const versionOf = (kind: Move["kind"], name: string) =>
    moves.findLast((each) => each.kind === kind && each.name === name)?.to;
  const site = { ...old };
  const edits: Edit[] = [];
  for (const key of ["wordpress", "sqlite-driver"] as const) {
    const [before, after] = [old[key], versionOf(key === "wordpress" ? "core" : "runtime", key)];
    if (after) site[key] = after;
    if (after && before && after !== before) edits.push({ path: [key], before, after });
  }
  for (const key of codeKeys) {
    site[key] = old[key].map((item, index) => {
      const reference = parseReference(sourceOf(item));
      const version = reference?.kind === "wordpress.org" && versionOf(kindOf(key), reference.slug);
      if (!version) return item;
      const from = `${reference.slug}@${version}`;
      const place = typeof item === "string" ? [key, index] : [key, index, "from"];
      if (reference.version && reference.version !== version)
        edits.push({ path: place, before: sourceOf(item), after: from });
      return typeof item === "string" ? from : { ...item, from };
    });
  }
  return { site, edits };
}

/** Changes the pins where they stand, so that comments, quotes, layout and line ends stay. */
function edited(bytes: Buffer, edits: readonly Edit[], site: Site): string {
  let text = decodeText(bytes);
  for (const { path: place, before, after } of edits) {
    const node = parseDocument(text).getIn(place, true);
    const [start = 0, end = 0] = (isScalar(node) && node.range) || [];
    const at = text.indexOf(before, start);
    if (at < 0 || at >= end) {
      throw new UserError(
        `${site.place(...place)}: ${before} is not written out plainly.`,
        `change it to ${after} yourself.`,
      );
    }
    text = text.slice(0, at) + after + text.slice(at + before.length);
  }
  return bytes.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
}
