import { localTime } from "./time.ts";
import type { CurrentEpoch } from "../replica/record.ts";
import type { Timeline } from "../replica/timeline.ts";

/** Something wrong that a command found, in the two parts of an error. */
export interface Fault {
  readonly problem: string;
  readonly try: string;
}

export function faultLines(faults: readonly Fault[], label = "Problem"): string[] {
  return faults.flatMap((fault) => ["", `${label}: ${fault.problem}`, `Try: ${fault.try}`]);
}

/** What the record and the names of the replica's files show to be wrong. */
export function timelineFaults({ stored, epochs }: Timeline): Fault[] {
  const rescue = "mayfly restore --at now --dry-run shows how much can be saved, and --force saves it.";
  if (!stored) return [{ problem: "The record (site.json) is missing, so no container will start.", try: rescue }];
  const faults: Fault[] = [];
  const { record, age } = stored;
  if (!epochs.at(-1)?.whole) {
    faults.push({
      problem: `Files of the current epoch (${record.current?.epoch}) are missing, so no new container will start.`,
      try: `check that no expiry rule covers the bucket. ${rescue}`,
    });
  }
  if (record.state !== "released" && age > record.staleAfter) {
    const since = localTime(Math.floor(Date.now() / 1000 - age) * 1000);
    faults.push({
      problem: `The owner, on ${record.owner.host}, has been silent since ${since}, and did not stop cleanly.`,
      try: "read the container's log, and start it again. No acknowledged write is lost.",
    });
  }
  return faults;
}

/** What the last container found when it started. The site may have been repaired since. */
export function frontPageFaults(current: CurrentEpoch | null | undefined): Fault[] {
  if (!current?.fault) return [];
  return [
    {
      problem: `The front page failed at the last start, ${localTime(Date.parse(current.published))}: ${current.fault}.`,
      try: "mayfly rehearse names all that is broken. Once it is repaired, restart the container, which checks again.",
    },
  ];
}
