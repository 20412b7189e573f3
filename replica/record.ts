// The record and its transitions, as docs/bucket-format.md gives them. Nothing here does I/O or reads a clock, and the
// nonce is added by whoever writes the result.

export const recordFormat = 1;

export type Reason = "start" | "install" | "adopt" | "migrate" | "restore";

export interface Claimant {
  readonly id: string;
  readonly kind: "container" | "cli";
  readonly host: string;
}

export interface Owner extends Claimant {
  readonly epoch: number;
  readonly image?: string;
  readonly wordpress?: string;
  /** The day on which the image's base was made. */
  readonly baseDate?: string;
}

export interface PublishedEpoch {
  readonly epoch: number;
  readonly published: string;
  readonly reason: Reason;
  readonly tablePrefix: string;
}

export interface CurrentEpoch extends PublishedEpoch {
  readonly txid: string;
  readonly clean: boolean;
  readonly fingerprint?: string;
  /** Why the front page failed when the container started, in place of `fingerprint`. */
  readonly fault?: string;
}

export interface SiteRecord {
  readonly format: number;
  readonly state: "claimed" | "serving" | "released";
  readonly owner: Owner;
  readonly staleAfter: number;
  readonly waiting: readonly string[];
  readonly siteUrl: string | null;
  /** Containers write these two, and `copy` the pin. Every transition keeps them. */
  readonly pinnedUrl?: string | null;
  readonly addresses?: readonly { readonly url: string; readonly since: string }[] | null;
  readonly current: CurrentEpoch | null;
  readonly history: readonly PublishedEpoch[];
}

export interface Publication extends Omit<CurrentEpoch, "epoch" | "clean"> {
  readonly siteUrl?: string | null;
  readonly staleAfter?: number;
}

type Identity = Pick<Owner, "id" | "epoch">;

const claimStaleAfter = 30;
const mostWaiting = 5;

export function owns(record: SiteRecord | undefined, { id, epoch }: Identity): record is SiteRecord {
  return record !== undefined && record.state !== "released" && record.owner.id === id && record.owner.epoch === epoch;
}

/** `highestStored` keeps a new epoch clear of files that the record does not know of. */
export function claim(record: SiteRecord | undefined, claimant: Claimant, highestStored = 0): SiteRecord {
  const displaced = record?.state === "serving" && record.owner.kind === "container" ? [record.owner.id] : [];
  const waiting = [...new Set([...displaced, ...(record?.waiting ?? [])])].filter((id) => id !== claimant.id);
  return {
    format: recordFormat,
    siteUrl: null,
    current: null,
    history: [],
    ...record,
    state: "claimed",
    owner: { ...claimant, epoch: Math.max(record?.owner.epoch ?? 0, highestStored) + 1 },
    staleAfter: claimStaleAfter,
    waiting: waiting.slice(0, mostWaiting),
  };
}

// The transitions below give undefined when they are not the caller's to make.

export function renew(record: SiteRecord | undefined, me: Identity, txid?: string): SiteRecord | undefined {
  if (!owns(record, me)) return undefined;
  const { current } = record;
  if (txid === undefined || current?.epoch !== me.epoch || txid <= current.txid) return record;
  return { ...record, current: { ...current, txid } };
}

export function publish(record: SiteRecord | undefined, me: Identity, what: Publication): SiteRecord | undefined {
  if (!owns(record, me) || record.state !== "claimed") return undefined;
  const { siteUrl, staleAfter, ...current } = what;
  return {
    ...record,
    state: "serving",
    staleAfter: staleAfter ?? record.staleAfter,
    siteUrl: siteUrl ?? record.siteUrl,
    current: { epoch: me.epoch, ...current, clean: false },
    history: record.current ? [...record.history, asHistory(record.current)] : record.history,
  };
}

/** `txid` is given only when the last sync succeeded. */
export function release(record: SiteRecord | undefined, me: Identity, txid?: string): SiteRecord | undefined {
  if (!owns(record, me)) return undefined;
  const { current } = record;
  const clean = txid !== undefined && current?.epoch === me.epoch;
  return { ...record, state: "released", current: clean ? { ...current, txid, clean } : current };
}

export function forget(record: SiteRecord | undefined, me: Identity, epochs: number[]): SiteRecord | undefined {
  if (!owns(record, me) || record.state !== "serving") return undefined;
  return { ...record, history: record.history.filter(({ epoch }) => !epochs.includes(epoch)) };
}

function asHistory({ epoch, published, reason, tablePrefix }: CurrentEpoch): PublishedEpoch {
  return { epoch, published, reason, tablePrefix };
}
