// What Watch.php notes of a request, and the finding that each note makes.
import path from "node:path";
import { writableRefusal } from "../../site/writable-path.ts";
import { firstOwner, inWebRoot, isSame, ownerOf } from "../culprit.ts";
import type { Culprit, Finding } from "../finding.ts";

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

interface WriteNote {
  kind: "write";
  /** In the web root. A folder's ends with a slash. */
  path: string;
  /** As much of it as the image has. */
  existing: string;
  files: string[];
}

export type Note = FatalNote | SqlNote | WriteNote | { kind: "result"; result: unknown };

/** A finding, less where it was seen. */
export type Sighting = Omit<Finding, "where">;

export const wordpress: Culprit = { kind: "wordpress", name: "" };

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

export function sqlSighting({ message, query, files }: SqlNote): Sighting {
  const isRefused = message.includes("does not support");
  const statement = query.replace(/\s+/g, " ").replace(/\b\d+\b/g, "?");
  return {
    kind: "sql",
    severity: isRefused ? "fault" : "warning",
    culprit: firstOwner(files) ?? wordpress,
    problem: `A statement fails: ${message.replace(/(Duplicate entry|near|value:) '.*'/s, "$1 ?").slice(0, 200)}. It is: ${statement.trim().slice(0, 200)}`,
    try: isRefused
      ? "update or replace it, or run the site on MySQL (docs/mysql.md)."
      : "MySQL most likely refuses it too. If something is amiss, update it.",
  };
}

export function writeSighting(note: WriteNote): Sighting {
  const culprit = firstOwner(note.files) ?? wordpress;
  const writable = writablePath(note);
  if (writable === undefined) {
    return {
      kind: "read-only",
      severity: "warning",
      culprit,
      problem: `It tries to write ${note.path}, which is part of the site's code.`,
      try: "if the site needs that file, put it in the repository, and name it in mayfly.yaml.",
    };
  }
  const keep = !/(^|[/_.-])(cache[ds]?|te?mp|logs?)([/_.-]|$)/i.test(writable.slice(ownFolder(writable).length));
  return {
    kind: "read-only",
    severity: "fault",
    culprit,
    problem: `It cannot write ${writable}, since the image is read-only.`,
    try: `add ${writable} to \`writable\` in mayfly.yaml.`,
    remedy: { kind: "writable", path: writable, keep },
  };
}

/** The least that must be writable: the first folder that the image lacks, else the file's folder, else the file. */
function writablePath({ path: written, existing }: WriteNote): string | undefined {
  const folder = `${path.posix.dirname(written)}/`;
  const [missing, ...below] = written.slice(existing.length).replace(/^\//, "").split("/");
  const lacked = missing && below.length > 0 ? [`${path.posix.join(existing, missing)}/`] : [];
  const candidates = writableRefusal(written) ? lacked : [...lacked, folder, written];
  return candidates.find((each) => !writableRefusal(each));
}

/** The folder of the plugin or theme that a path is in, if any. */
function ownFolder(file: string): string {
  return /^wp-content\/(plugins|mu-plugins|themes)\/[^/]+\//.exec(file)?.[0] ?? "";
}
