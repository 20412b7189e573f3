import { UserError } from "../../host/errors.ts";
import { type Report, silentReport } from "../../host/report.ts";
import { type Catalog, hostArchitecture } from "../../site/catalog.ts";
import { catalogOf } from "../../site/components.ts";
import { loadSite } from "../../site/config.ts";
import { type Draft, draftSite, type Move } from "../../site/draft.ts";
import { type FetchContext, fetchLocked, fetchReference } from "../../site/fetch-part.ts";
import { Lock } from "../../site/lock.ts";
import { fetchParts } from "../../site/parts.ts";
import { chooseSources, type Sources } from "../../site/sources.ts";
import type { Update } from "./choose.ts";
import { type LivePart, versionAfter } from "./parts.ts";
import type { Problem } from "./problems.ts";

/** A site's repository. It is read anew each time, since each deploy rewrites its files. */
export class Repository {
  private constructor(
    readonly dir: string,
    readonly catalog: Catalog,
    private readonly report: Report,
  ) {}

  static async open(dir: string, asked: Sources | undefined, report: Report): Promise<Repository> {
    const sources = await chooseSources(asked, silentReport);
    // That source has nothing new, so a failed look-up would pass for a site that is up to date.
    if (sources === "packages" && asked === undefined) {
      throw new UserError(
        "wordpress.org does not resolve, so no update can be found.",
        "check the network. To renew only the base, add --sources packages.",
      );
    }
    return new Repository(dir, await catalogOf(sources, report), report);
  }

  async read(): Promise<FetchContext> {
    const { dir, catalog, report } = this;
    return { site: await loadSite(dir), lock: await Lock.load(dir), catalog, report };
  }

  /** The site as it was live, with those updates. */
  async draft(parts: readonly LivePart[], updates: readonly Move[]): Promise<Draft> {
    return draftSite(await this.read(), movesFor(parts, updates));
  }

  /** Makes the files say that. Gives the versions of the keeper's that it has changed. */
  async record(parts: readonly LivePart[], updates: readonly Move[]): Promise<Move[]> {
    const draft = await this.draft(parts, updates);
    await fetchParts({ ...draft, report: silentReport }, hostArchitecture());
    await draft.save();
    const disagreed = parts.filter(({ live, listed }) => live !== listed);
    return movesFor(disagreed, updates).filter(({ from, to }) => from !== to);
  }

  /** Why an update cannot be downloaded, if it cannot. */
  async fetchProblem({ kind, name, to }: Update): Promise<Problem | undefined> {
    const context = await this.read();
    try {
      if (kind === "core") await fetchLocked(context, name, to, this.catalog.wordpress(to));
      else await fetchReference(context, kind, { kind: "wordpress.org", slug: name, version: to });
      return undefined;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { problem: `${name} ${to} is not live: ${error.message}`, try: error.advice };
    }
  }
}

function movesFor(parts: readonly LivePart[], updates: readonly Move[]): Move[] {
  return parts.map((part) => ({
    kind: part.kind,
    name: part.name,
    from: part.listed,
    to: versionAfter(part, updates),
  }));
}
