import { keyOf } from "../host/digest.ts";
import type { Engine } from "../host/engine.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { type Architecture, hostArchitecture } from "../site/catalog.ts";
import { catalogOf } from "../site/components.ts";
import { loadSite, type Site } from "../site/config.ts";
import { adviceOnHoles, knownHoles } from "../site/known-holes.ts";
import { Lock } from "../site/lock.ts";
import { fetchParts } from "../site/parts.ts";
import type { Sources } from "../site/sources.ts";
import { contentsLabel } from "./contents.ts";
import { imageMetadata, warnOfSecrets } from "./metadata.ts";
import { warnOfUploadDirectives } from "./upload-directives.ts";
import { parentImage } from "./parent-image.ts";
import { type InspectedImage, inspectImage } from "./inspect.ts";
import type { Layer } from "./layer.ts";
import { phpIni } from "./php-ini.ts";
import { baseLayer, planLayers } from "./plan.ts";
import { type Builder, buildStage, type Stage, stageOn } from "./stages.ts";

export interface Build {
  siteDir: string;
  /** By default `localhost/NAME:latest`. */
  tag?: string;
  engine: Engine;
  sources: Sources;
  report: Report;
  /** By default this machine's. */
  architecture?: Architecture;
  /** Makes the base again, with today's security updates. */
  refreshBase?: boolean;
  /** Built in place of what mayfly.yaml and mayfly.lock say. Its lock is not saved. */
  draft?: { site: Site; lock: Lock };
  /** Fails rather than change mayfly.lock. */
  locked?: boolean;
  /** PHP extensions beyond the site's own, as the local stack adds Xdebug. */
  extensions?: string[];
}

export interface BuiltImage {
  tag: string;
  id: string;
  /** Unpacked. */
  bytes: number;
  platform: string;
  sources: Sources;
  name: string;
  wordpress: string;
  themes: string[];
  plugins: string[];
  fingerprint: string;
  /** False if the tag already had this image. */
  changed: boolean;
  /** The images that it was built on, from the base up. The engine keeps them for the next build. */
  beneath: string[];
}

export const fingerprintLabel = "wp-mayfly.fingerprint";
/** When a base's packages were fetched, if that was before it was built. In the image, it cannot change under its id. */
const madeLabel = "wp-mayfly.base-made";

/** Builds a site's image, or as much of it as has changed. The tag and the lock change only if all goes well. */
export async function buildImage(build: Build): Promise<BuiltImage> {
  const { siteDir, engine, sources, report, architecture = hostArchitecture() } = build;
  const builder = { engine, architecture, report };
  const site = build.draft?.site ?? (await loadSite(siteDir));
  site.php = { ...site.php, extensions: [...site.php.extensions, ...(build.extensions ?? [])] };
  const tag = validTag(build.tag ?? defaultTag(site));
  const lock = build.draft?.lock ?? (await Lock.load(siteDir));
  warnOfSecrets(site, report);

  const parts = await fetchParts({ site, catalog: await catalogOf(sources, report), lock, report }, architecture);
  warnOfUploadDirectives(parts.apache ?? "", site["private-uploads"], report);
  if (build.locked) requireUnchanged(lock);
  const { layers, last } = planLayers(site, parts, report);
  const holes = await knownHoles(parts.wordpress.version, sources);
  if (holes) report.warn(`${holes} To fix that: ${adviceOnHoles(sources)}`);

  const [base, before] = await Promise.all([buildBase(site, build, builder), inspectImage(engine, tag, architecture)]);
  const facts = { ...imageMetadata(site, parts), baseDate: base.made.toISOString().slice(0, 10) };
  const stages: Stage[] = [];
  for (const layer of layers) stages.push(stageOn(stages.at(-1)?.key ?? base.id, layer));
  const beneath = stages.at(-1)?.key ?? base.id;
  const contents = contentsLabel(site, parts, base.made);
  const fingerprint = keyOf(stageOn(beneath, withMetadata(last, facts)).key, contents);

  const changed = before?.labels[fingerprintLabel] !== fingerprint;
  if (changed) {
    const top = { ...stageOn(beneath, withMetadata(last, { ...facts, fingerprint })), tag };
    await buildStage(top, await buildMissing(stages, base.tag, builder), builder, [
      `--label=${fingerprintLabel}=${fingerprint}`,
      `--label=${contents}`,
    ]);
  }
  if (!build.locked && !build.draft) await saveLock(lock, report);
  if (build.locked && lock.isUpgraded)
    report.note("mayfly.lock is of an earlier format. Build once without --locked, and commit it.");

  const { id, bytes } = changed ? await built(builder, tag) : before;
  const { name, wordpress, themes, plugins } = facts;
  return {
    tag,
    id,
    bytes,
    platform: `linux/${architecture}`,
    sources,
    name,
    wordpress,
    themes,
    plugins,
    fingerprint,
    changed,
    beneath: [base.id, ...stages.map((stage) => stage.tag)],
  };
}

export function defaultTag({ name }: Pick<Site, "name">): string {
  return `localhost/${name}:latest`;
}

function validTag(tag: string): string {
  const word = "[a-z0-9]+(?:(?:[._]|__|-+)[a-z0-9]+)*";
  if (new RegExp(`^(?:[a-zA-Z0-9][a-zA-Z0-9.-]*(?::\\d+)?/)?${word}(?:/${word})*(?::\\w[\\w.-]{0,127})?$`).test(tag))
    return tag;
  throw new UserError(`"${tag}" cannot name an image.`, "use lower case, as in registry.example.org/my-site:2.");
}

async function buildBase(site: Site, { sources, refreshBase = false }: Build, builder: Builder) {
  const parent = await parentImage(site, sources, builder, refreshBase);
  // Platforms may share the parent's id. Every later key follows from the id of the base that is built here.
  const stage = stageOn(`${parent.id} ${builder.architecture}`, baseLayer(site));
  let base = refreshBase ? undefined : await inspectImage(builder.engine, stage.tag, builder.architecture);
  if (base === undefined) {
    await buildStage(
      stage,
      parent.image,
      builder,
      parent.made ? [`--label=${madeLabel}=${parent.made.toISOString()}`] : [],
    );
    base = await built(builder, stage.tag);
  }
  const made = new Date(base.labels[madeLabel] ?? base.created);
  const days = Math.floor((Date.now() - +made) / 86_400_000);
  if (days >= 30)
    builder.report.warn(`The base is ${days} days old. Add --refresh-base for the security updates since.`);
  return { tag: stage.tag, id: base.id, made };
}

/** Gives the tag of the last stage, having built it on the highest one that the engine still has. */
async function buildMissing(stages: readonly Stage[], base: string, builder: Builder): Promise<string> {
  const stage = stages.at(-1);
  if (stage === undefined) return base;
  if (!(await inspectImage(builder.engine, stage.tag, builder.architecture))) {
    await buildStage(stage, await buildMissing(stages.slice(0, -1), base, builder), builder);
  }
  return stage.tag;
}

async function built({ engine, architecture }: Builder, tag: string): Promise<InspectedImage> {
  const image = await inspectImage(engine, tag, architecture);
  if (image) return image;
  throw new UserError(
    `${engine.name} built ${tag}, but does not have it.`,
    "with Docker, run `docker buildx use default`.",
  );
}

function withMetadata(layer: Layer, facts: ReturnType<typeof imageMetadata> & { fingerprint?: string }): Layer {
  const files = [
    { to: "/opt/mayfly/image.json", text: `${JSON.stringify(facts, null, 2)}\n` },
    { to: "/opt/mayfly/site/php/site.ini", text: phpIni(facts.php) },
  ];
  return { ...layer, items: [...layer.items, ...files] };
}

function requireUnchanged(lock: Lock): void {
  if (lock.changes().length === 0) return;
  throw new UserError(
    lock.isNew ? `There is no ${lock.file}.` : `${lock.file} is out of date: ${lock.changes().join(", ")}.`,
    "build once without --locked, and commit mayfly.lock.",
  );
}

async function saveLock(lock: Lock, report: Report): Promise<void> {
  await lock.save();
  if (lock.isNew) report.note(`Wrote ${lock.file}; commit it.`);
  else if (lock.isUpgraded) report.note("mayfly.lock now pins the code of each archive; commit it.");
  else for (const change of lock.changes()) report.note(`mayfly.lock: ${change}`);
}
