import { counted, firstFew } from "../host/words.ts";
import type { Shortfall } from "../replica/restore-points.ts";
import type { RestoreResult } from "./restore.ts";
import { table } from "./table.ts";
import { duration, localTime } from "./time.ts";

const shortfalls: Record<Shortfall, string> = {
  merged: "writes after it may have been merged with later ones, and are left out",
  pruned: "the epochs after it were pruned or never published, so any writes in them are left out",
  damaged: "files after it are missing or damaged, so the writes in them are left out",
};

export function restoreLines(result: RestoreResult): string[] {
  const { asked, reached, shortfall, from, uploads, published, dryRun } = result;
  const earlier = duration(Date.parse(asked) - Date.parse(reached));
  const listed = (keys: readonly string[] = [], what: string) =>
    keys.length > 0 && `${counted(keys.length, "file")} ${what}: ${firstFew(keys)}`;
  const uploadLines = [
    listed(uploads?.broughtBack, dryRun ? "would come back" : "brought back"),
    listed(uploads?.overwritten, `${dryRun ? "would be " : ""}put back as before`),
    listed(uploads?.removed, `from an earlier restore ${dryRun ? "would go back" : "put back"} in the trash`),
    listed(uploads?.missing, "of the media library, in neither the buckets nor the trash"),
  ].filter(Boolean);
  const rows = {
    "Asked for": [localTime(asked)],
    Reached: [
      `${localTime(reached)}, in epoch ${from.epoch}`,
      shortfall ? `${earlier} earlier: ${shortfalls[shortfall]}` : "nothing was written between the two",
    ],
    Record: [result.recordWasLost && `site.json ${published ? "was lost, and has been made again" : "is lost"}`],
    File: [!dryRun && result.file],
    Uploads: uploads && uploadLines.length === 0 ? ["none to bring back"] : uploadLines,
    Site: [
      published && `published as epoch ${published.epoch}; a running container follows in a few seconds`,
      published?.replacedSalts && "the salts of that time are back, so everyone must log in again",
    ],
    Undo: [result.undo?.command],
  };
  const cells = Object.entries(rows).flatMap(([label, lines]) =>
    lines.filter(Boolean).map((line, index) => [index === 0 ? label : "", String(line)]),
  );
  return [...table(cells), ...(dryRun ? ["", "This was a dry run: nothing was changed."] : [])];
}
