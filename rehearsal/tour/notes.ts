// What Watch.php notes of a request, and what its errors say.
import { firstOwner, inWebRoot, isSame, ownerOf } from "../culprit.ts";
import { type Culprit, type Sighting, wordpress } from "../finding.ts";
import type { WriteNote } from "./writes.ts";

export interface FatalNote {
  kind: "fatal";
  /** That of an exception ends with its trace. */
  message: string;
  file: string;
  line: number;
  /** For each hook that was running, the innermost first, the files of the callbacks whose turn it was. */
  suspects?: string[][];
}

interface SqlNote {
  kind: "sql";
  message: string;
  query: string;
  files: string[];
}

/** A call to another server, which fails in a rehearsal. */
interface UnreachableNote {
  kind: "unreachable";
  /** Null where WordPress has refused the URL, as it does one whose host has no address. */
  host: string | null;
  files: string[];
}

export type Note = FatalNote | SqlNote | UnreachableNote | WriteNote | { kind: "result"; result: unknown };

export function describeFatal({ message, file, line }: FatalNote): string {
  const cause = message.split("\nStack trace:")[0]?.replace(` in ${file}:${line}`, "") ?? "";
  return inWebRoot(`${cause.slice(0, 400)}, in ${file}:${line}`);
}

export function culpritOfFatal({ message, file, suspects = [] }: FatalNote): Culprit | undefined {
  const trace = [...message.matchAll(/^#\d+ (.+?)\(\d+\): /gm)].map(([, frame = ""]) => frame);
  const [first, ...others] = suspects.map((turn) => turn.flatMap((each) => ownerOf(each) ?? [])).find(isFilled) ?? [];
  return firstOwner([file, ...trace]) ?? (first && others.every((other) => isSame(other, first)) ? first : undefined);
}

function isFilled(list: unknown[]): boolean {
  return list.length > 0;
}

/** The server that a culprit tried to reach in this request, if any. */
export function hostAskedBy(culprit: Culprit, notes: readonly Note[]): string | undefined {
  const calls = notes.filter((note) => note.kind === "unreachable");
  const call = calls.findLast(({ files }) => isSame(firstOwner(files) ?? wordpress, culprit));
  return call && (call.host ?? "another server");
}

export function sqlSighting({ message, query, files }: SqlNote): Sighting {
  const isRefused = message.includes("does not support");
  const statement = query.replace(/\s+/g, " ").replace(/\b\d+\b/g, "?");
  return {
    kind: "sql",
    severity: isRefused ? "fault" : "warning",
    culprit: firstOwner(files) ?? wordpress,
    problem: `A statement fails: ${message.replace(/(Duplicate entry|near|value:) '.*'/s, "$1 ?").slice(0, 200)}. It is: ${statement.trim().slice(0, 200)}`,
    try: isRefused
      ? "update or replace it, or run the site on MySQL (see docs/mysql.md)."
      : "MySQL most likely refuses it too. If something is amiss, update it.",
  };
}
