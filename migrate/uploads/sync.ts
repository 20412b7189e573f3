import type { Report } from "../../host/report.ts";
import { firstFew } from "../../host/words.ts";
import type { UploadPlan } from "./plan.ts";
import { checkStoredUploads } from "./check-stored.ts";
import { sendUploads } from "./send.ts";

/** Carries out a plan and proves the result. It gives warnings. */
export async function syncUploads(plan: UploadPlan, replaced: string, report: Report): Promise<string[]> {
  const { edited, gone } = await report.step("Copy the uploads", () => sendUploads(plan, replaced, report));
  await report.step("Compare the buckets with the uploads", () => checkStoredUploads(plan));
  return [
    ...(edited.length > 0
      ? [`Changed on the source during the run, and copied as they then were: ${firstFew(edited)}.`]
      : []),
    ...(gone.length > 0 ? [`Deleted from the source during the run, so not copied: ${firstFew(gone)}.`] : []),
  ];
}
