// The whole of `mayfly update --deploy`.
import type { EngineName } from "../../host/engine.ts";
import { loadEnv } from "../../host/env.ts";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { type Contents, contentsOf } from "../../image/contents.ts";
import type { Difference } from "../../rehearsal/pages/difference.ts";
import type { Move } from "../../site/draft.ts";
import { knownHoles } from "../../site/known-holes.ts";
import { withSecretConstants } from "../../site/secret-constants.ts";
import type { Sources } from "../../site/sources.ts";
import { type LiveSite, openLiveSite } from "../live/live-site.ts";
import { carryOut, nothingDone, type Outcome } from "./carry-out.ts";
import { highest, undeployedChanges, versionAfter } from "./parts.ts";
import { isPending, type Plan, planUpdate } from "./plan.ts";
import { holesProblem, type Problem, rejectionProblem, rolledBackProblem, undeployedProblem } from "./problems.ts";
import { loadRejections, rejectionsAfter, saveRejections } from "./rejected.ts";
import { Repository } from "./repository.ts";

export interface LiveUpdateTask {
  siteDir: string;
  envFile: string;
  ssh?: string;
  engine?: EngineName;
  sources?: Sources;
  /** Only these, at their newest. */
  names: readonly string[];
  dryRun?: boolean;
  report: Report;
}

export interface LiveUpdate {
  readonly format: 1;
  readonly url: string;
  readonly dryRun: boolean;
  /** Whether a new image is live or, in a dry run, would be tried. */
  readonly deployed: boolean;
  readonly moved: readonly Move[];
  /** Versions that the repository had and the live site has not, which were changed to the live ones. */
  readonly recorded: readonly Move[];
  /** How the pages have changed. */
  readonly differences: readonly Difference[];
  readonly problems: readonly Problem[];
}

export async function updateLiveSite(task: LiveUpdateTask): Promise<LiveUpdate> {
  const { siteDir, envFile, engine, names, dryRun = false, report } = task;
  const env = await withSecretConstants(siteDir, await loadEnv(envFile));
  const repository = await Repository.open(siteDir, task.sources, report);
  const [context, rejections] = [await repository.read(), await loadRejections(siteDir)];
  await using live = await openLiveSite(task, report);
  const contents = liveContents(live);
  const plan = await planUpdate(context, contents, rejections, names);

  const hasWork = plan.updates.length > 0 || plan.renewsBase || plan.unrecorded.length > 0;
  const pauses = hasWork ? reasonsToPause(live, undeployedChanges(context, contents, plan.parts)) : [];
  const isWorking = hasWork && pauses.length === 0 && !dryRun;
  let outcome = dryRun && pauses.length === 0 ? asPlanned(plan) : nothingDone;
  if (isWorking) outcome = await carryOut({ repository, live, plan, env, engine, report });

  const rejected = rejectionsAfter(rejections, outcome.failed).filter((each) => isPending(each, plan, outcome));
  if (isWorking) await saveRejections(siteDir, rejected);
  const recorded = isWorking && plan.unrecorded.length > 0 ? await repository.record(plan.parts, outcome.moved) : [];

  const { deployed, moved, differences } = outcome;
  const isNews = (each: (typeof rejected)[number]) => plan.skipped.includes(each) || !rejections.includes(each);
  const holes = await knownHoles(versionAfter(plan.parts[0], moved), repository.catalog.sources);
  const problems = [
    ...pauses,
    ...rejected.filter(isNews).map(rejectionProblem),
    ...outcome.problems,
    ...plan.problems,
    ...(holes ? [holesProblem(holes, repository.catalog.sources)] : []),
  ];
  return {
    ...{ format: 1, url: live.url, dryRun, deployed, recorded, differences, problems },
    moved: moved.map(({ kind, name, from, to }) => ({ kind, name, from, to })),
  };
}

function liveContents({ release, url }: LiveSite): Contents {
  const contents = contentsOf(release.labels);
  if (contents) return contents;
  throw new UserError(
    `The image at ${url} was built by another Mayfly, and does not say what it holds.`,
    "run mayfly deploy from this repository once.",
  );
}

/** An update must not undo what the keeper has done, nor bring out what they have not. */
function reasonsToPause(live: LiveSite, changes: readonly string[]): Problem[] {
  if (live.release.isRollback) return [rolledBackProblem(live)];
  return changes.length > 0 ? [undeployedProblem(changes)] : [];
}

function asPlanned({ updates, renewsBase }: Plan): Outcome {
  return { ...nothingDone, deployed: updates.length > 0 || renewsBase, moved: highest(updates) };
}
