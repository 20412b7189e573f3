import { knownPlugin } from "../../site/known-plugins.ts";
import { theSite } from "../finding.ts";
import type { Tour } from "./tour.ts";

/** What Survey.php says of one site. */
export interface Survey {
  /** Some of each kind, the front page first. */
  pages: string[];
  /** Where it may have one. */
  sitemaps: string[];
  /** For each that no code has registered, a page that has it. */
  shortcodes: Record<string, string>;
  events: string[];
  /** The front pages of a multisite's first few sites. */
  sites: string[];
  /** Those that its posts were made under. */
  addresses: string[];
  missingLocales: string[];
  missingPlugins: string[];
  missingThemes: string[];
  timeZone: { name: string; state: "current" | "former" | "unknown" };
}

/** Loads the site at `home`, and notes what its database expects that the image lacks. */
export async function surveySite(tour: Tour, home: string): Promise<Survey | undefined> {
  const step = { url: `${home}?rehearsal`, title: "every page", task: { name: "survey" } };
  const survey = await tour.perform<Survey>(step);
  if (!survey) return undefined;
  const { findings } = tour;
  for (const name of survey.missingThemes) {
    findings.add({
      kind: "missing-code",
      severity: "fault",
      culprit: { kind: "theme", name },
      problem: "The site uses it, and the image lacks it, so another theme is shown.",
      try: "add it to `themes` in mayfly.yaml.",
    });
  }
  // `migrate` leaves the redundant ones out.
  for (const name of survey.missingPlugins.filter((slug) => !knownPlugin(slug).redundant)) {
    findings.add({
      kind: "missing-code",
      severity: "warning",
      culprit: { kind: "plugin", name },
      problem: "It is active in the database, and the image lacks it.",
      try: "add it to `plugins` in mayfly.yaml. If it is meant to be gone, opening Plugins in wp-admin deactivates it.",
    });
  }
  for (const locale of survey.missingLocales) {
    findings.add({
      kind: "language",
      severity: "fault",
      culprit: theSite,
      problem: `Its language is ${locale}, which the image lacks, so WordPress's own words are in English.`,
      try: `add ${locale} to \`languages\` in mayfly.yaml.`,
      remedy: { kind: "language", locale },
    });
  }
  const { name, state } = survey.timeZone;
  if (state !== "current") {
    findings.add({
      kind: "time-zone",
      severity: state === "former" ? "warning" : "fault",
      culprit: theSite,
      problem:
        state === "former"
          ? `Its time zone, ${name}, is a former name. It still works.`
          : `The image's PHP does not know its time zone, ${name}, so every page fails.`,
      try:
        state === "former"
          ? "choose the city again in wp-admin, under Settings, General."
          : "mayfly build-image --refresh-base; or choose another, with `wp option update timezone_string`.",
    });
  }
  return survey;
}
