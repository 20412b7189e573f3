import { UserError } from "../../host/errors.ts";
import type { Db } from "../../host/sqlite.ts";
import { counted, firstFew } from "../../host/words.ts";
import { locationOf } from "../../replica/store.ts";
import type { WordPressSite } from "../../site/database/wordpress-site.ts";
import { attachmentKeys } from "../../site/database/media-library.ts";
import type { Amount, FileSet, Manifest } from "./manifest.ts";
import type { UploadPlan } from "./plan.ts";

export interface UploadTotals {
  readonly public: Amount;
  readonly private: Amount;
  /** New or changed, so sent in this run. */
  readonly sent: Amount;
  /** Objects that the run overwrites, or takes out of the public store. */
  readonly replaced: number;
  /** The first few private files that are more than a folder's guard. */
  readonly privateExamples: readonly string[];
}

/** To be taken before the plan is carried out. */
export function uploadTotals({ manifest }: UploadPlan): UploadTotals {
  return {
    public: manifest.amount("public"),
    private: manifest.amount("private"),
    sent: manifest.amount("toSend"),
    replaced: manifest.amount("toReplace").files + manifest.amount("exposed").files,
    privateExamples: manifest.examples("withheld"),
  };
}

/** The public store may be another site's, though the private one is empty. */
export function refuseOverwriting({ manifest, stores }: UploadPlan): void {
  const clashes = listed(manifest, "toReplaceInPublic");
  if (clashes === undefined) return;
  throw new UserError(
    `${locationOf(stores.public)} already holds different files by these names: ${clashes}. Nothing was written.`,
    "add --force to replace them (copies are kept), or set another UPLOADS_BUCKET.",
  );
}

export function uploadWarnings(db: Db, site: WordPressSite, manifest: Manifest | undefined): string[] {
  const warnings: string[] = [];
  const php = manifest && listed(manifest, "php");
  if (php)
    warnings.push(
      `PHP among the uploads goes to the private bucket and never runs. It can be a sign of a break-in: ${php}.`,
    );
  const renamed = manifest && listed(manifest, "renamed");
  if (renamed) warnings.push(`Names that are not plain UTF-8 are stored with %XX for the odd bytes: ${renamed}.`);
  if (site.network?.option("ms_files_rewriting") === "1") {
    warnings.push(
      "This multisite keeps its sites' uploads in blogs.dir, which is not carried over: see docs/migrate.md.",
    );
  }
  const absent = attachmentKeys(db, site.blogs).filter((key) => !manifest?.hasKey(key));
  if (absent.length > 0) {
    const where = manifest ? `that the uploads lack: ${firstFew(absent)}` : "but no uploads were given (--uploads)";
    warnings.push(`The media library names ${counted(absent.length, "file")} ${where}.`);
  }
  return warnings;
}

function listed(manifest: Manifest, set: FileSet): string | undefined {
  const { files } = manifest.amount(set);
  return files > 0 ? firstFew(manifest.examples(set), files) : undefined;
}
