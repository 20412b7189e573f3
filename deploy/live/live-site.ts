import type { Engine } from "../../host/engine.ts";
import { readEnvFile } from "../../host/env.ts";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { shellWord } from "../../host/words.ts";
import type { Architecture } from "../../site/catalog.ts";
import { activate, ship } from "./activate.ts";
import { readFacts } from "./facts.ts";
import { findSite, type HostEntry, HostsFile } from "./hosts-file.ts";
import { identityOf } from "./identity.ts";
import { fetchImage, localImage } from "./images.ts";
import { newRelease, type Release } from "./release.ts";
import { readSchema, schemaChanges } from "./schema.ts";
import { Server } from "./server.ts";

export interface WantedSite {
  siteDir: string;
  /** It says which site is meant, where a repository has several. */
  envFile?: string;
  /** In place of the remembered command. */
  ssh?: string;
}

export interface Rollback {
  readonly format: 1;
  readonly url: string;
  /** The image that is live now, and when it had been replaced. */
  readonly image: string;
  readonly replacedAt: Date;
  /** False if either container could not be asked for the database's schema. */
  readonly isSchemaKnown: boolean;
  readonly schemaChanges: string[];
  /** Brings back the database as that image left it. It is absent if the schema is known to be the same. */
  readonly restoreCommand?: string;
}

/** The entry of mayfly.hosts for a site that has been deployed. */
export async function rememberedSite(hosts: HostsFile, { envFile, ssh }: WantedSite): Promise<HostEntry> {
  if (envFile === undefined && hosts.sites.length > 1) {
    throw new UserError(
      `${hosts.file} has several sites: ${hosts.sites.map(({ url }) => url).join(", ")}.`,
      "say which, with its --env-file.",
    );
  }
  const identity = envFile === undefined ? undefined : identityOf(await readEnvFile(envFile), envFile);
  const entry = identity ? findSite(hosts.sites, identity) : hosts.sites[0];
  if (entry) return ssh === undefined ? entry : { ...entry, ssh };
  throw new UserError(
    `${hosts.file} names no server for ${identity?.url ?? "this site"}.`,
    `deploy it first: mayfly deploy --host USER@HOST --env-file ${shellWord(envFile ?? ".env")}`,
  );
}

/** Connects to the server that the repository remembers. */
export async function openLiveSite(wanted: WantedSite, report: Report): Promise<LiveSite> {
  const entry = await rememberedSite(await HostsFile.load(wanted.siteDir), wanted);
  const server = await Server.open(entry, report);
  try {
    const { architecture, releases } = await readFacts(server);
    const release = findSite(releases, entry);
    if (release) return new LiveSite(server, architecture, release, report, wanted.envFile);
    throw new UserError(
      `${entry.host} does not serve ${entry.url}.`,
      `if the site has moved, pull the repository's latest mayfly.hosts. Otherwise: mayfly deploy --host ${shellWord(entry.host)} --env-file ${shellWord(wanted.envFile ?? ".env")}`,
    );
  } catch (error) {
    await server[Symbol.asyncDispose]();
    throw error;
  }
}

/** Opens the site for one piece of work. TypeScript does not rewrite an `import()` that stands beside a `using`. */
export async function withLiveSite<T>(wanted: WantedSite, report: Report, work: (live: LiveSite) => Promise<T>) {
  await using live = await openLiveSite(wanted, report);
  return await work(live);
}

/** A deployed site. What goes live through it keeps the settings that the server has, so it needs no key that writes. */
export class LiveSite implements AsyncDisposable {
  constructor(
    readonly server: Server,
    readonly architecture: Architecture,
    public release: Release,
    private readonly report: Report,
    private readonly envFile = ".env",
  ) {}

  get url(): string {
    return this.release.url;
  }

  /** The live image's name in the local engine, which gets it from the server if need be. */
  fetchImage(engine: Engine): Promise<string> {
    return fetchImage(this.server, this.release, engine, this.report);
  }

  async deploy(engine: Engine, image: string): Promise<void> {
    const { server, architecture, release: live, report } = this;
    const { id } = await localImage(engine, image, architecture);
    this.release = (await ship({ server, architecture, site: live, live, report }, engine, id)).release;
  }

  /** The HTTP status of each path at the live container, or 0 for no answer. */
  async statuses(paths: readonly string[]): Promise<number[]> {
    const targets = paths.map((path) => new URL(path, this.url)).map(({ pathname, search }) => pathname + search);
    return (await this.server.run(["statuses", this.release.name, ...targets]))("status").map(Number);
  }

  /** Runs WP-CLI on this process's own input and output, and gives its exit code. */
  async wp(words: readonly string[]): Promise<number> {
    const output = { stdout: "inherit", stderr: "inherit" } as const;
    const { exitCode } = await this.server.start(["wp", this.release.name, ...words], process.stdin, output);
    process.stdin.destroy();
    return exitCode ?? 1;
  }

  /** Returns to the image before. Another rollback goes one further back. */
  async rollback({ byHand }: { byHand: boolean }): Promise<Rollback> {
    const { server, release: live, url } = this;
    const [earlier, ...rest] = live.before;
    if (earlier === undefined) {
      throw new UserError(
        `${server.login.host} has no earlier image of ${url}.`,
        "check out the commit that you want, and deploy that.",
      );
    }
    // Asked first, since the earlier image may change the schema back when it starts.
    const left = await readSchema(server, live.name);
    const release = newRelease(live, earlier, rest, byHand);
    await this.report.step("Start the previous image, and move the traffic to it", () =>
      activate(server, release, { live }),
    );
    this.release = release;

    const { image, replacedAt, schema } = earlier;
    const now = left ?? (await readSchema(server, live.name));
    const changes = schema && now && schemaChanges(schema, now);
    const at = replacedAt.toISOString().replace(/\.\d+/, "");
    const restoreCommand = `mayfly restore --at ${at} --env-file ${shellWord(this.envFile)} --force`;
    return {
      ...{ format: 1, url, image, replacedAt, isSchemaKnown: changes !== undefined, schemaChanges: changes ?? [] },
      ...(changes?.length !== 0 && { restoreCommand }),
    };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.server[Symbol.asyncDispose]();
  }
}
