import { existsSync } from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Document, isCollection, isMap, isNode, isScalar, isSeq, parseDocument, visit } from "yaml";
import { writeWhole } from "../host/files.ts";
import { readText } from "../host/text.ts";
import { parseSite } from "./config.ts";
import type { SiteSettings } from "./schema.ts";

/** A site's mayfly.yaml, edited so that its comments and order stay. */
export class SettingsFile {
  #isChanged: boolean;

  private constructor(
    private readonly siteDir: string,
    private readonly document: Document,
    readonly original: SiteSettings,
    readonly isNew: boolean,
  ) {
    this.#isChanged = isNew;
  }

  static async open(siteDir: string, name: string): Promise<SettingsFile> {
    const file = path.join(siteDir, "mayfly.yaml");
    const isNew = !existsSync(file);
    const text = isNew ? `# What goes into this site's image.\nname: ${name}\n` : await readText(file);
    const original = parseSite(text, siteDir);
    const document = parseDocument(text);
    // Left alone, a long id or a mode such as 0644 would be written back as another number.
    visit(document, {
      Scalar(_key, node) {
        if (typeof node.value === "number" && node.source) node.value = new Verbatim(node.source, node.value);
      },
    });
    document.schema.tags.unshift({
      tag: "tag:yaml.org,2002:float",
      default: true,
      identify: (value) => value instanceof Verbatim,
      resolve: (source: string) => source,
      stringify: ({ value }) => (value as Verbatim).source,
    });
    return new SettingsFile(siteDir, document, original, isNew);
  }

  get(place: readonly (string | number)[]): unknown {
    const node = this.document.getIn(place, true);
    return isNode(node) ? (node.toJS(this.document) ?? undefined) : node;
  }

  /** A number in `place` is a list's index, which may be one past its end. */
  set(place: readonly (string | number)[], value: unknown): void {
    for (const [depth, step] of place.entries()) {
      const parent = place.slice(0, depth);
      const node = depth === 0 ? this.document.contents : this.document.getIn(parent, true);
      if (!isCollection(node)) this.#replace(parent, typeof step === "number" ? [] : {});
      else if (node.items.length === 0) node.flow = false;
    }
    this.#replace(place, value);
    this.#isChanged = true;
  }

  /** Appends to a list. False if it has the item already. */
  add(key: string, item: unknown): boolean {
    const items = (this.get([key]) ?? []) as unknown[];
    if (items.some((each) => isDeepStrictEqual(each, item))) return false;
    this.set([key, items.length], item);
    return true;
  }

  remove(place: readonly (string | number)[]): void {
    this.document.deleteIn(place);
    this.#isChanged = true;
  }

  #replace(place: readonly (string | number)[], value: unknown): void {
    const old = this.document.getIn(place, true);
    const node = this.document.createNode(value);
    if (isScalar(old) || isMap(old) || isSeq(old)) {
      Object.assign(node, { comment: old.comment, commentBefore: old.commentBefore, spaceBefore: old.spaceBefore });
    }
    this.document.setIn(place, node);
  }

  async save(): Promise<void> {
    if (!this.#isChanged) return;
    const text = this.document.toString({ lineWidth: 0, flowCollectionPadding: false });
    parseSite(text, this.siteDir);
    await writeWhole(path.join(this.siteDir, "mayfly.yaml"), text);
  }
}

/** A number as it was typed. */
class Verbatim {
  constructor(
    readonly source: string,
    private readonly value: number,
  ) {}

  toJSON(): number {
    return this.value;
  }
}
