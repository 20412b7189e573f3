import { interruption } from "../host/cleanup.ts";
import { type EngineName, findEngine } from "../host/engine.ts";
import { explain } from "../host/errors.ts";
import { rehearseSite, type SiteRehearsal } from "../rehearsal/rehearse-site.ts";
import type { RehearsalResult } from "../rehearsal/rehearse.ts";
import { hasSite } from "../site/config.ts";

/** Both are null where no rehearsal was asked for. */
export interface Rehearsed {
  readonly rehearsal: RehearsalResult | null;
  /** Why there could be none. */
  readonly notRehearsed: string | null;
}

/** Tries the site that has just been moved. The move stands whatever comes of that, so it throws nothing. */
export async function rehearseMoved(task: Omit<SiteRehearsal, "engine"> & { engine?: EngineName }): Promise<Rehearsed> {
  if (!hasSite(task.siteDir)) return { rehearsal: null, notRehearsed: "There is no mayfly.yaml to build it from." };
  try {
    const engine = await findEngine(task.engine, task.report);
    return { rehearsal: await rehearseSite({ ...task, engine }), notRehearsed: null };
  } catch (error) {
    interruption.throwIfAborted();
    const told = explain(error);
    return { rehearsal: null, notRehearsed: `${told.error}\nTry: ${told.try}` };
  }
}
