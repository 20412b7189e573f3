import pMap from "p-map";
import { UserError } from "../../host/errors.ts";
import { counted, firstFew } from "../../host/words.ts";
import type { Entry } from "./manifest.ts";
import { isStored, listStores, type UploadPlan } from "./plan.ts";
import { concurrency } from "../../replica/uploads.ts";

/** Lists the stores afresh, and fails unless each upload is in its place with the source's size and checksum. */
export async function checkStoredUploads({ stores, manifest }: UploadPlan): Promise<void> {
  await listStores(stores, manifest);
  const wrong = [...manifest.entries("exposed")].map(({ key }) => `${key} (private, but in the public bucket)`);
  const check = async (entry: Entry): Promise<void> => {
    if (!(await isStored(stores, entry)))
      wrong.push(`${entry.key} (${entry.storedSize === null ? "missing" : "differs"})`);
  };
  await pMap(manifest.entries("unproven"), check, { concurrency });
  if (wrong.length === 0) return;
  throw new UserError(
    `The buckets do not match the source in ${counted(wrong.length, "upload")}: ${firstFew(wrong.sort())}. ` +
      "The database was not published.",
    "see that nothing else writes to the buckets, and run the command again.",
  );
}
