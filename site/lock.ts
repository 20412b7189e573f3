import { existsSync } from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { stringify } from "yaml";
import { z } from "zod";
import { writeWhole } from "../host/files.ts";
import { readText } from "../host/text.ts";
import type { Artifact, Pin } from "./catalog.ts";
import type { Sources } from "./sources.ts";
import { versionPattern } from "./versions.ts";
import { parseYamlFile } from "./yaml-file.ts";

/** Format 2 adds `code`. */
const format = 2;
const sha256 = z.string().regex(/^[0-9a-f]{64}$/, "must be 64 hexadecimal digits");
const webPin = z.strictObject({
  from: z.url({ protocol: /^https?$/, error: "must be a URL" }),
  sha256,
  code: sha256.optional(),
});
/** `none` records that a source has no such translation, so that it is not asked again. */
const none = z.literal("none");

const entry = z.strictObject({
  version: z.string().regex(versionPattern, "must be a version").optional(),
  packages: z.union([z.strictObject({ from: z.string(), sha256 }), none]).optional(),
  upstream: z.union([webPin, none]).optional(),
  url: webPin.optional(),
});
const schema = z.strictObject({ format: z.literal([1, format]), downloads: z.record(z.string(), entry).default({}) });

type Entry = z.output<typeof entry>;

/** mayfly.lock: for each download its version, and a digest for each source that has supplied it. */
export class Lock {
  private readonly next = new Map<string, Entry>();

  private constructor(
    readonly file: string,
    private readonly saved: ReadonlyMap<string, Entry>,
  ) {}

  static async load(siteDir: string): Promise<Lock> {
    const file = path.join(siteDir, "mayfly.lock");
    if (!existsSync(file)) return new Lock(file, new Map());
    const advice = "restore mayfly.lock from version control, or delete it to pin everything afresh.";
    const { value } = parseYamlFile(await readText(file), file, { schema, format, numbersUnder: ["format"], advice });
    return new Lock(file, new Map(Object.entries(value.downloads)));
  }

  versionOf(name: string): string | undefined {
    return this.saved.get(name)?.version;
  }

  /** The locked pin, or else the one that the artifact gives, which is then locked. Another version voids all digests. */
  async pin<P extends Pin | null>(
    name: string,
    version: string | undefined,
    source: Sources | "url",
    artifact: { pin(): Promise<P> } & Pick<Artifact, "complete">,
  ): Promise<Pin | P> {
    const known = this.next.get(name) ?? this.saved.get(name);
    const kept = known?.version === version ? known : undefined;
    const locked = kept?.[source];
    let pin: Pin | P =
      locked && locked !== "none"
        ? locked
        : locked && name.startsWith("language/")
          ? (null as P)
          : await artifact.pin();
    if (pin !== null && artifact.complete) pin = await artifact.complete(pin);
    this.next.set(name, { ...(version !== undefined && { version }), ...kept, [source]: pin ?? "none" });
    return pin;
  }

  get isNew(): boolean {
    return this.saved.size === 0;
  }

  /** Whether saving it would only add digests of code to the pins that the file has. */
  get isUpgraded(): boolean {
    return this.changes().length === 0 && !isDeepStrictEqual(this.saved, this.next);
  }

  /** A line for each entry that pins something else than the file's does. */
  changes(): string[] {
    const removed = [...this.saved.keys()].filter((name) => !this.next.has(name)).map((name) => `${name} removed`);
    const changed = [...this.next].flatMap(([name, now]) => {
      const was = this.saved.get(name);
      if (was === undefined) return [`${[name, now.version].join(" ").trim()} added`];
      if (was.version !== now.version) return [`${name} ${was.version} -> ${now.version}`];
      const source = Object.keys(now).find((key) => !(key in was));
      return isDeepStrictEqual(withoutCode(was), withoutCode(now))
        ? []
        : [`${name} now also from ${source ?? "another place"}`];
    });
    return [...changed, ...removed].sort();
  }

  async save(): Promise<void> {
    if (isDeepStrictEqual(this.saved, this.next)) return;
    const downloads = Object.fromEntries([...this.next].sort(([a], [b]) => (a < b ? -1 : 1)));
    // A lock that an earlier Mayfly can read says so.
    const hasCode = [...this.next.values()].some(
      ({ upstream, url }) => url?.code ?? (upstream !== "none" && upstream?.code),
    );
    const text = stringify(schema.parse({ format: hasCode ? format : 1, downloads }), {
      aliasDuplicateObjects: false,
      lineWidth: 0,
    });
    await writeWhole(this.file, `# Written by \`mayfly build-image\`. Commit it.\n${text}`);
  }
}

function withoutCode(entry: Entry): unknown {
  return JSON.parse(JSON.stringify(entry, (key, value: unknown) => (key === "code" ? undefined : value)));
}
