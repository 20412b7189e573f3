import type { Finding, Sighting } from "../finding.ts";

/** What a rehearsal has found so far. What is seen on many pages is one finding. */
export class Findings {
  readonly #found = new Map<string, Finding>();

  add(sighting: Sighting, ...where: string[]): void {
    const key = JSON.stringify([sighting.kind, sighting.culprit, sighting.problem]);
    const known = this.#found.get(key);
    // The same error may be seen first where it matters little.
    const worse = known && (known.remedy?.kind === "replace" || !sighting.remedy) ? known : sighting;
    this.#found.set(key, { ...worse, where: [...new Set([...(known?.where ?? []), ...where])] });
  }

  all(): Finding[] {
    return [...this.#found.values()];
  }
}
