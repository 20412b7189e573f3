import { type EngineName, findEngine } from "../../host/engine.ts";
import type { Env } from "../../host/env.ts";
import type { Report } from "../../host/report.ts";
import type { Difference } from "../../rehearsal/pages/difference.ts";
import { copySite } from "../../rehearsal/site-copy.ts";
import type { Move } from "../../site/draft.ts";
import type { LiveSite } from "../live/live-site.ts";

import type { Update } from "./choose.ts";
import { Images } from "./images.ts";
import type { Plan } from "./plan.ts";
import { type Problem, schemaProblems } from "./problems.ts";
import type { Failed } from "./rejected.ts";
import type { Repository } from "./repository.ts";
import { Rollout } from "./rollout.ts";
import { type Search, searchUpdates } from "./search.ts";

export interface Work {
  repository: Repository;
  live: LiveSite;
  plan: Plan;
  env: Env;
  engine?: EngineName;
  report: Report;
}

export interface Outcome {
  readonly deployed: boolean;
  readonly moved: readonly Move[];
  readonly differences: readonly Difference[];
  readonly failed: readonly Failed[];
  readonly problems: readonly Problem[];
}

export const nothingDone: Outcome = { deployed: false, moved: [], differences: [], failed: [], problems: [] };

/** Takes live all of a plan that works. What cannot be downloaded costs no build, and so is not remembered. */
export async function carryOut(work: Work): Promise<Outcome> {
  const updates: Update[] = [];
  const unfetched: Problem[] = [];
  for (const update of work.plan.updates) {
    const problem = await work.repository.fetchProblem(update);
    if (problem) unfetched.push(problem);
    else updates.push(update);
  }
  const outcome = updates.length > 0 || work.plan.renewsBase ? await rollOut(work, updates) : nothingDone;
  return { ...outcome, problems: [...outcome.problems, ...unfetched] };
}

async function rollOut(work: Work, updates: readonly Update[]): Promise<Outcome> {
  const { repository, live, plan, env, report } = work;
  const engine = await findEngine(work.engine, report);
  using copy = await copySite(env, repository.catalog.sources, report);
  await using images = await Images.open(engine, live, (some) => repository.draft(plan.parts, some));
  const rollout = new Rollout({ live, engine, copy, images, plan, report });
  const search = await searchUpdates(updates, (some) => rollout.attempt(some));
  return {
    deployed: rollout.hasDeployed,
    moved: search.accepted,
    differences: rollout.differences,
    failed: failuresIn(search, plan),
    problems: schemaProblems(rollout.rollbacks),
  };
}

/** A base has no next release to wait for, so whatever it holds up is tried again, even if it failed live. */
function failuresIn({ rejected, ofBase }: Search, { base, renewsBase }: Plan): Failed[] {
  if (!ofBase) return [...rejected].map(([what, { reason, wasLive }]) => ({ what, reason, live: wasLive }));
  const reason = `The site fails on a fresh base, even with no update.\n${ofBase.reason}`;
  return [...rejected.keys(), ...(renewsBase ? [base] : [])].map((what) => ({ what, reason, live: false }));
}
