// One attempt to take a site live with some updates: build, rehearse, deploy, check.
import type { Engine } from "../../host/engine.ts";
import type { Report } from "../../host/report.ts";
import { firstFew } from "../../host/words.ts";
import type { Difference } from "../../rehearsal/pages/difference.ts";
import type { SiteCopy } from "../../rehearsal/site-copy.ts";
import type { Draft } from "../../site/draft.ts";
import { compareVersions } from "../../site/versions.ts";
import type { LiveSite, Rollback } from "../live/live-site.ts";
import { ImageRefused } from "../live/server.ts";
import type { Update } from "./choose.ts";
import type { Images } from "./images.ts";
import { versionAfter } from "./parts.ts";
import type { Plan } from "./plan.ts";
import { failureOf, rehearseAgainst } from "./rehearse.ts";
import type { Failure } from "./search.ts";

export interface RolloutTask {
  live: LiveSite;
  engine: Engine;
  copy: SiteCopy;
  images: Images;
  plan: Plan;
  report: Report;
}

export class Rollout {
  hasDeployed = false;
  /** How the pages of what is now live differ from those of the image before the run. */
  differences: readonly Difference[] = [];
  readonly rollbacks: Rollback[] = [];
  #hasFailedLive = false;

  constructor(private readonly task: RolloutTask) {}

  async attempt(updates: readonly Update[]): Promise<Failure | undefined> {
    const { report } = this.task;
    const failure =
      this.#unmetNeed(updates) ??
      (await report.step(
        `Try ${updates.map(({ name, to }) => `${name} ${to}`).join(", ") || "a fresh base alone"}`,
        () => this.#rollOut(updates),
      ));
    if (failure) report.note(`That failed. ${failure.reason}`);
    if (failure?.wasLive) this.#hasFailedLive = true;
    return failure;
  }

  #unmetNeed(updates: readonly Update[]): Failure | undefined {
    const wordpress = versionAfter(this.task.plan.parts[0], updates);
    const suspects = updates.filter(({ requires }) => requires && compareVersions(requires, wordpress) > 0);
    const [first] = suspects;
    return first && { reason: `${first.name} needs WordPress ${first.requires}.`, suspects, wasLive: false };
  }

  async #rollOut(updates: readonly Update[]): Promise<Failure | undefined> {
    const built = await this.task.images.build(updates);
    if ("reason" in built) return { reason: built.reason, suspects: [], wasLive: false };
    const { engine, copy, images, report } = this.task;
    const { faults, paths, differences } = await rehearseAgainst(
      { engine, image: built.image, copy, report },
      images.before,
    );
    if (faults.length > 0) return failureOf(faults, updates);
    // With no updates it is only a control, which need go no further than the failure that it is to explain.
    if (updates.length === 0 && !this.task.plan.renewsBase && !this.#hasFailedLive) return undefined;

    const reason = await this.#goLive(built, paths);
    if (reason !== undefined) return { reason, suspects: [], wasLive: true };
    this.hasDeployed = true;
    this.differences = differences;
    return undefined;
  }

  /** Gives the reason, if the image is not live at the end. */
  async #goLive({ image, draft }: { image: string; draft: Draft }, paths: readonly string[]) {
    const { live, engine, report } = this.task;
    const before = await live.statuses(paths);
    try {
      await live.deploy(engine, image);
    } catch (error) {
      if (!(error instanceof ImageRefused)) throw error;
      return error.message;
    }
    const after = await report.step("Check the live site", () => live.statuses(paths));
    const broken = paths.flatMap((path, at) =>
      loads(before[at]) && !loads(after[at]) ? [`${path} (${after[at]})`] : [],
    );
    if (broken.length === 0) {
      await draft.save();
      return undefined;
    }
    this.rollbacks.push(await live.rollback({ byHand: false }));
    return `The update was rolled back, since the live site lost ${firstFew(broken)}.`;
  }
}

function loads(status = 0): boolean {
  return status >= 200 && status < 400;
}
