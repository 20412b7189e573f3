// Gets as many updates out as can be, in few attempts.
import type { Update } from "./choose.ts";
import { highest } from "./parts.ts";

export interface Failure {
  readonly reason: string;
  /** Of the updates that were attempted, those that the failure points at. */
  readonly suspects: readonly Update[];
  /** It was seen on the live site, and not in a rehearsal. */
  readonly wasLive: boolean;
}

/** Takes the site live with just these updates. Each call has all those of the last call that succeeded. */
export type Attempt = (updates: readonly Update[]) => Promise<Failure | undefined>;

export interface Search {
  accepted: Update[];
  rejected: Map<Update, Failure>;
  /** How the site fails with no update at all, on a fresh base. Then no update is to blame. */
  ofBase?: Failure;
}

/** Tries all at once. A group that fails is split, into its suspects and the rest or else in half. */
export async function searchUpdates(updates: readonly Update[], attempt: Attempt): Promise<Search> {
  const search: Search = { accepted: [], rejected: new Map() };
  const outcomes = new Map<string, Failure | undefined>();

  async function tryWith(group: readonly Update[]): Promise<Failure | undefined> {
    const all = updates.filter((each) => search.accepted.includes(each) || group.includes(each));
    const key = JSON.stringify(highest(all));
    if (!outcomes.has(key)) outcomes.set(key, await attempt(highest(all)));
    const failure = outcomes.get(key);
    if (!failure) search.accepted = all;
    return failure;
  }

  async function admit(group: readonly Update[]): Promise<void> {
    const failure = search.ofBase ?? (await tryWith(group));
    if (!failure) return group.forEach((each) => search.rejected.delete(each));
    const suspects = group.filter((each) => failure.suspects.includes(each));
    if (suspects.length === 0 && search.accepted.length === 0) search.ofBase = await tryWith([]);
    if (search.ofBase || group.length === 1) return group.forEach((each) => search.rejected.set(each, failure));
    const later = suspects.length > 0 && suspects.length < group.length ? suspects : group.slice(group.length / 2);
    await admit(group.filter((each) => !later.includes(each)));
    await admit(later);
  }

  await admit(updates);
  // One may have failed only for want of another, which has gone out since. One that broke the live site gets no second go.
  for (let count = 0; count < search.accepted.length;) {
    count = search.accepted.length;
    for (const [update, { wasLive }] of [...search.rejected]) if (!wasLive) await admit([update]);
  }
  if (search.accepted.length === 0) search.ofBase = await tryWith([]);
  return { ...search, accepted: highest(search.accepted) };
}
