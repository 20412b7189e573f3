import type { Engine } from "../../host/engine.ts";
import { UserError } from "../../host/errors.ts";
import { buildImage } from "../../image/build.ts";
import { inspectImage } from "../../image/inspect.ts";
import type { Draft } from "../../site/draft.ts";
import type { LiveSite } from "../live/live-site.ts";
import type { Update } from "./choose.ts";

type DraftWith = (updates: readonly Update[]) => Promise<Draft>;

/** The images of one run. They share a fresh base that no later run will use, so all are removed at the end. */
export class Images implements AsyncDisposable {
  readonly #made = new Set<string>();

  private constructor(
    private readonly engine: Engine,
    private readonly live: LiveSite,
    private readonly draftWith: DraftWith,
    /** The one that was live at the start, with which each of the others is compared. */
    readonly before: string,
    private readonly isFetched: boolean,
  ) {}

  static async open(engine: Engine, live: LiveSite, draftWith: DraftWith): Promise<Images> {
    const isFetched = !(await inspectImage(engine, live.release.image));
    return new Images(engine, live, draftWith, await live.fetchImage(engine), isFetched);
  }

  /** A site that cannot be built even with no update is an error, since nothing can be said of any. */
  async build(updates: readonly Update[]): Promise<{ image: string; draft: Draft } | { reason: string }> {
    try {
      const draft = await this.draftWith(updates);
      const { id, tag, beneath } = await buildImage({
        draft,
        siteDir: draft.site.dir,
        tag: `localhost/${draft.site.name}:update`,
        engine: this.engine,
        architecture: this.live.architecture,
        sources: draft.catalog.sources,
        report: draft.report,
        refreshBase: this.#made.size === 0,
      });
      for (const image of [...beneath, id]) this.#made.add(image);
      return { image: tag, draft };
    } catch (error) {
      if (!(error instanceof UserError) || updates.length === 0) throw error;
      return { reason: `The image cannot be built: ${error.message}` };
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const images = [...(this.isFetched ? [this.before] : []), ...this.#made];
    for (const image of images.reverse()) await this.engine.run(["rmi", image], { reject: false });
  }
}
