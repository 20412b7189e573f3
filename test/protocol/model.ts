// The protocol with its I/O taken away. An actor is a generator that yields wherever a real one waits for the store,
// so a schedule can pause it there for any time, or crash it.
import type { SiteRecord } from "../../replica/record.ts";
import { owns } from "../../replica/record.ts";
import { inTypeScript } from "./speakers.ts";

/** A safeguard to leave out, to show that the model notices. */
export type Omission = "sync" | "ownership check" | "restore after the claim" | "conditional write";

export class World {
  record: SiteRecord | null = null;
  version = 0;
  readonly epochs = new Map<number, Set<string>>();
  readonly acknowledged: string[] = [];
  /** Each transition that was tried, with its result. */
  readonly calls: { record: SiteRecord | null; call: unknown[]; result: SiteRecord | null }[] = [];
  /** Each epoch that was deleted, with the record that allowed it. */
  readonly swept: [SiteRecord, number][] = [];

  constructor(readonly omission?: Omission) {}

  /** What a container that started now would lack. */
  lost(): string[] {
    const current = this.record?.current;
    const stored = current ? this.epochs.get(current.epoch) : new Set<string>();
    return stored ? this.acknowledged.filter((write) => !stored.has(write)) : ["the current epoch"];
  }

  *container(id: string): Generator<void> {
    for (let writes = 0; ;) {
      let local = this.restore(this.record);
      yield;
      const claimed = yield* this.change(["claim", { id, kind: "container", host: id }]);
      if (!claimed) continue;
      const me = { id, epoch: claimed.owner.epoch };
      if (this.omission !== "restore after the claim") local = this.restore(claimed);
      if (!local) {
        yield* this.change(["release", me]);
        continue;
      }
      yield;
      const sync = () => this.epochs.set(me.epoch, new Set(local));
      sync();
      yield;
      const epoch = { published: "", reason: "start", tablePrefix: "wp_", txid: "1", siteUrl: null, staleAfter: 300 };
      if (!(yield* this.change(["publish", me, epoch]))) continue;

      for (let count = 0; count < 3; count++) {
        const write = `${id}-${writes++}`;
        local.add(write);
        yield;
        if (this.omission !== "sync") sync();
        yield;
        const isOwner = owns(this.record ?? undefined, me) || this.omission === "ownership check";
        yield;
        if (!isOwner) break;
        this.acknowledged.push(write);
        if (count === 0) yield* this.prune(me);
        if (count === 1) yield* this.change(["renew", me, "2"]);
      }
      sync();
      yield* this.change(["release", me, "3"]);
    }
  }

  private restore(record: SiteRecord | null): Set<string> | undefined {
    const stored = record?.current ? this.epochs.get(record.current.epoch) : [];
    return stored && new Set(stored);
  }

  /** Reads the record, and later writes it if it is still the same. */
  private *change(call: unknown[]): Generator<void, SiteRecord | null> {
    const { record, version } = this;
    const result = inTypeScript(record, call);
    this.calls.push({ record, call, result });
    yield;
    if (!result || (version !== this.version && this.omission !== "conditional write")) return null;
    this.record = result;
    this.version++;
    yield;
    return result;
  }

  /** Forgets all the history, which is the most that any rule could. */
  private *prune(me: object): Generator<void> {
    const record = yield* this.change(["forget", me, this.record?.history.map(({ epoch }) => epoch) ?? []]);
    for (const epoch of record ? [...this.epochs.keys()] : []) {
      const kept = [record!.current!, ...record!.history].some((entry) => entry.epoch === epoch);
      yield;
      if (kept || epoch >= record!.owner.epoch) continue;
      this.epochs.delete(epoch);
      this.swept.push([record!, epoch]);
    }
  }
}

/** Which of three actors moves, for how many steps, and whether it then crashes and a new one takes its place. */
export type Schedule = [actor: number, steps: number, crashes: boolean][];

/** Throws at the first step after which an acknowledged write would not be restored. */
export function play(schedule: Schedule, omission?: Omission): World {
  const world = new World(omission);
  let born = 0;
  const actors = [0, 1, 2].map(() => world.container(`c${born++}`));
  for (const [actor, steps, crashes] of schedule) {
    for (let step = 0; step < steps; step++) {
      actors[actor]!.next();
      if (world.lost().length > 0) throw new Error(`Lost ${world.lost().join(", ")}`);
    }
    if (crashes) actors[actor] = world.container(`c${born++}`);
  }
  return world;
}
