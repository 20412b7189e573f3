import path from "node:path";
import { writableRefusal } from "../../site/writable-path.ts";
import { firstOwner } from "../culprit.ts";
import { type Sighting, wordpress } from "../finding.ts";

/** A write that the read-only image refused. */
export interface WriteNote {
  kind: "write";
  /** In the web root. A folder's ends with a slash. */
  path: string;
  /** As much of it as the image has. */
  existing: string;
  /** Whether its folder holds PHP. */
  isBesideCode: boolean;
  files: string[];
}

const uploads = "wp-content/uploads";
/** Each start would download all of these. */
const mediaLibrary = /^wp-content\/uploads\/($|(sites|\d{4})\/)/;
const disposable = /(^|[/_.-])(cache[ds]?|te?mp|logs?)([/_.-]|$)/i;

export function writeSighting(note: WriteNote): Sighting {
  const sighting = { kind: "read-only", culprit: firstOwner(note.files) ?? wordpress } as const;
  if (mediaLibrary.test(note.path)) {
    const problem = `It tries to write in ${uploads} by a path of its own making, and not that of wp_upload_dir().`;
    return { ...sighting, severity: "warning", problem, try: "if a feature is missing, update or replace it." };
  }
  const writable = writablePath(note);
  if (writable === undefined) {
    const problem = `It tries to write ${note.path}, which only a build may change.`;
    const advice = "if the site needs that file, put it in the repository, and name it in mayfly.yaml.";
    return { ...sighting, severity: "warning", problem, try: advice };
  }
  // A plugin's own name says nothing of its data.
  const keep = !disposable.test(writable.replace(/^wp-content\/(plugins|themes)\/[^/]+/, ""));
  return {
    ...sighting,
    severity: "fault",
    problem: `It cannot write ${writable}, since the image is read-only.`,
    try: `add ${writable} to \`writable\` in mayfly.yaml.`,
    remedy: { kind: "writable", path: writable, keep },
  };
}

/** The first folder that the image lacks, else the file's folder, else the file, as `writable` takes them. */
function writablePath({ path: written, existing, isBesideCode }: WriteNote): string | undefined {
  const base = written.startsWith(`${uploads}/`) && !existing.startsWith(uploads) ? uploads : existing;
  const [missing, ...below] = written.slice(base.length).replace(/^\//, "").split("/");
  const folder = `${path.posix.dirname(written)}/`;
  const candidates = [
    missing && below.length > 0 && `${path.posix.join(base, missing)}/`,
    !isBesideCode && !writableRefusal(written) && folder !== `${uploads}/` && folder,
    // With no extension, it would be taken for a folder.
    /\.[a-z]\w*$/i.test(written) && written,
  ];
  return candidates.filter((each) => typeof each === "string").find((each) => each && !writableRefusal(each));
}
