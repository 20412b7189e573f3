import type { Owner } from "../replica/record.ts";
import { adviceOnHoles, knownHoles, security } from "../site/known-holes.ts";
import type { Sources } from "../site/sources.ts";
import type { Fault } from "./faults.ts";

/** The signs, in what a container wrote of its image, that the site has stopped being updated. */
export async function unpatchedWarnings(owner: Owner | undefined, sources: Sources): Promise<Fault[]> {
  const warnings: Fault[] = [];
  const holes = owner?.wordpress && (await knownHoles(owner.wordpress, sources));
  if (holes) warnings.push({ problem: holes, try: adviceOnHoles(sources) });
  const days = Math.floor((Date.now() - Date.parse(owner?.baseDate ?? "")) / 86_400_000);
  if (days > security.staleBaseDays) {
    warnings.push({
      problem: `The site's Debian, Apache and PHP have had no security updates for ${days} days.`,
      try: "run mayfly build-image --refresh-base, and deploy. If a schedule should do that, see why it has stopped.",
    });
  }
  return warnings;
}
