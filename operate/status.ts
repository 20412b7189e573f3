import prettyBytes from "pretty-bytes";
import { setting, type Env } from "../host/env.ts";
import { counted } from "../host/words.ts";
import { listObjects } from "../replica/objects.ts";
import { earliestTime, pointAt } from "../replica/restore-points.ts";
import type { StoredRecord } from "../replica/record-store.ts";
import type { Owner } from "../replica/record.ts";
import { markKey } from "../replica/site-mark.ts";
import { locationOf, storeFromEnv, type Store } from "../replica/store.ts";
import { withTimeline } from "../replica/timeline.ts";
import type { Sources } from "../site/sources.ts";
import { faultLines, frontPageFaults, timelineFaults, type Fault } from "./faults.ts";
import { table } from "./table.ts";
import { duration, isoTime, timeAndAge } from "./time.ts";
import { unpatchedWarnings } from "./unpatched.ts";

interface Amount {
  readonly files: number;
  readonly bytes: number;
}

export interface Status {
  readonly location: string;
  readonly siteUrl: string | null;
  /** The only address under which a container may take the site. */
  readonly pinnedUrl: string | null;
  readonly state: keyof typeof states;
  readonly owner: (Owner & { secondsSinceSeen: number }) | null;
  readonly epoch: number | null;
  readonly lastWrite: string | null;
  readonly databaseBytes: number | null;
  readonly history: { since: string | null; epochs: number; bytes: number };
  /** `public` is null when UPLOADS_BUCKET is not set. */
  readonly uploads: { public: Amount | null; private: Amount; trash: Amount };
  readonly faults: readonly Fault[];
  /** The site works in spite of these, so they leave the exit code alone. */
  readonly warnings: readonly Fault[];
}

const states = {
  serving: "serving",
  starting: "claimed, by an owner that is starting",
  released: "released: no container is running",
  silent: "its owner has gone silent",
  unknown: "unknown",
};

/** How the site is, from its stores. It only reads. Under `upstream`, wordpress.org is asked about its WordPress. */
export async function siteStatus(env: Env, sources: Sources = "packages"): Promise<Status> {
  const store = storeFromEnv(env, "LITESTREAM");
  const uploads = setting(env, "UPLOADS_BUCKET") ? storeFromEnv(env, "UPLOADS") : undefined;
  return withTimeline(store, async (timeline) => {
    const { stored, epochs } = timeline;
    const [latest, since, open, withheld, trash, warnings] = await Promise.all([
      pointAt(timeline, Infinity),
      earliestTime(timeline),
      uploads ? amountIn(uploads, "uploads/") : null,
      amountIn(store, "files/"),
      amountIn(store, "trash/"),
      unpatchedWarnings(stored?.record.owner, sources),
    ]);
    return {
      location: locationOf(store),
      siteUrl: stored?.record.siteUrl ?? null,
      pinnedUrl: stored?.record.pinnedUrl ?? null,
      state: stateOf(stored),
      owner: stored ? { ...stored.record.owner, secondsSinceSeen: Math.round(stored.age) } : null,
      epoch: stored?.record.current?.epoch ?? null,
      lastWrite: latest ? isoTime(latest.time) : null,
      databaseBytes: latest?.databaseBytes ?? null,
      history: {
        since: since === undefined ? null : isoTime(since),
        epochs: epochs.length,
        bytes: epochs.reduce((sum, { bytes }) => sum + bytes, 0),
      },
      uploads: { public: open, private: withheld, trash },
      faults: [...timelineFaults(timeline), ...frontPageFaults(stored?.record.current)],
      warnings,
    };
  });
}

export function statusLines(status: Status): string[] {
  const { owner, history, uploads } = status;
  const amount = ({ files, bytes }: Amount): string => `${counted(files, "file")}, ${prettyBytes(bytes)}`;
  const who = owner?.kind === "cli" ? "the mayfly command" : "a container";
  const rows = {
    Site: status.siteUrl,
    "Pinned to": status.pinnedUrl,
    Store: status.location,
    State: states[status.state],
    [status.state === "released" ? "Last owner" : "Owner"]:
      owner && `${who} on ${owner.host}, last seen ${duration(owner.secondsSinceSeen * 1000)} ago`,
    Image: owner?.image,
    WordPress: owner?.wordpress,
    "Base made": owner?.baseDate,
    "Last write": status.lastWrite && timeAndAge(status.lastWrite),
    Database: status.databaseBytes && prettyBytes(status.databaseBytes),
    History:
      history.since &&
      `back to ${timeAndAge(history.since)}; ${counted(history.epochs, "epoch")}, ${prettyBytes(history.bytes)}`,
    Uploads: uploads.public && amount(uploads.public),
    "Private uploads": uploads.private.files > 0 && amount(uploads.private),
    Trash: uploads.trash.files > 0 && amount(uploads.trash),
  };
  const shown = Object.entries(rows).flatMap(([label, value]) => (value ? [[label, value]] : []));
  return [...table(shown), ...faultLines(status.warnings, "Warning"), ...faultLines(status.faults)];
}

function stateOf(stored: StoredRecord | undefined): Status["state"] {
  if (!stored) return "unknown";
  const { state, staleAfter } = stored.record;
  if (state === "released") return state;
  if (stored.age > staleAfter) return "silent";
  return state === "claimed" ? "starting" : state;
}

async function amountIn(store: Store, folder: string): Promise<Amount> {
  const amount = { files: 0, bytes: 0 };
  for await (const { key, size } of listObjects(store, folder)) {
    if (key === markKey || /^trash\/\d+\/absent\//.test(key)) continue;
    amount.files += 1;
    amount.bytes += size;
  }
  return amount;
}
