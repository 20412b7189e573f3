import type { Engine } from "../host/engine.ts";
import { lastLines } from "../host/programs.ts";
import type { Report } from "../host/report.ts";
import { type Finding, theSite } from "./finding.ts";
import type { Fix } from "./fix/fix.ts";
import type { PageComparison } from "./pages/compare.ts";
import { lint, lintFindings } from "./lint.ts";
import { Sandbox } from "./sandbox/sandbox.ts";
import type { SiteCopy } from "./site-copy.ts";
import { visitAdmin } from "./tour/admin.ts";
import { Browser, type Reply } from "./tour/browser.ts";
import { checkCache } from "./tour/cache.ts";
import { checkFiles } from "./tour/files.ts";
import { culpritOfFatal, describeFatal, type Note } from "./tour/notes.ts";
import { type Survey, surveySite } from "./tour/survey.ts";
import { placeOf, Tour } from "./tour/tour.ts";
import { visitPages } from "./tour/visitor.ts";

export interface Rehearsal {
  engine: Engine;
  image: string;
  copy: SiteCopy;
  report: Report;
  /** How long a page may take before it counts as hanging. */
  pageSeconds?: number;
}

export interface RehearsalResult {
  readonly format: 1;
  readonly image: string;
  readonly siteUrl: string;
  /** True if no finding is a fault. */
  readonly works: boolean;
  readonly tried: { phpFiles: number; pages: number; screens: number; events: number };
  /** Of the pages that loaded for a visitor. */
  readonly paths: readonly string[];
  readonly findings: readonly Finding[];
  /** What `--fix` changed before this, the last, rehearsal. */
  readonly fixes: readonly Fix[];
  readonly comparison: PageComparison | null;
  /** The file that `--report` wrote. */
  readonly report: string | null;
}

/** Runs an image on a copy of the site, as a visitor and as an administrator, and says all that is wrong. */
export async function rehearse({ engine, image, copy, report, pageSeconds = 30 }: Rehearsal): Promise<RehearsalResult> {
  await using sandbox = await Sandbox.start(engine, image, copy);
  const isServing = await report.step(`Start ${image} on the copy`, () => sandbox.isServing());
  // It takes one core, and so does much of the tour. Its failure is met where it is awaited.
  const linting = lint(sandbox);
  linting.catch(() => {});
  const tour = new Tour(new Browser(sandbox, pageSeconds), report);
  const { pages, screens, events } = isServing ? await takeTour(tour) : { pages: [], screens: 0, events: 0 };
  const seen = isServing ? tour.findings.all() : [await startFailure(sandbox)];
  const linted = await report.step("Compile the active code", () => linting);
  const tried = { phpFiles: linted.files, pages: pages.length, screens, events };
  const paths = [...new Set(pages.map(placeOf))];
  const result = { format: 1, image, siteUrl: copy.siteUrl, works: true, tried, paths } as const;
  const nothingElse = { findings: [], fixes: [], comparison: null, report: null };
  return withFindings({ ...result, ...nothingElse }, [...seen, ...lintFindings(linted, seen)]);
}

export function withFindings(result: RehearsalResult, more: readonly Finding[]): RehearsalResult {
  const findings = [...result.findings, ...more];
  return { ...result, findings, works: findings.every(({ severity }) => severity !== "fault") };
}

async function takeTour(tour: Tour): Promise<{ pages: Reply[]; screens: number; events: number }> {
  const { report } = tour;
  const sites = await report.step("Load the site", () => surveyAll(tour));
  const pages: Reply[] = [];
  await report.step("Visit it", async () => {
    for (const survey of sites.values()) pages.push(...(await visitPages(tour, survey)));
    await checkFiles(tour, pages, sites);
    await checkCache(tour, pages);
  });
  let screens = 0;
  await report.step("Log in, open each screen, save a post and upload a picture", async () => {
    for (const home of sites.keys()) screens += await visitAdmin(tour, home);
  });
  const events = [...sites].flatMap(([home, survey]) =>
    survey.events.map((hook) => ({
      url: `${home}wp-cron.php`,
      title: `the scheduled event ${hook}`,
      task: { name: "event", hook },
      isAside: true,
    })),
  );
  await report.step("Run the scheduled events", () => tour.visitAll(events, "events"));
  return { pages, screens, events: events.length };
}

/** By front page. A multisite has several. */
async function surveyAll(tour: Tour): Promise<Map<string, Survey>> {
  const { sandbox } = tour.browser;
  const surveys = new Map<string, Survey>();
  const homes = new Set([`${sandbox.copy.siteUrl}/`]);
  for (const home of homes) {
    sandbox.hosts.add(new URL(home).host);
    const survey = await surveySite(tour, home);
    if (survey) surveys.set(home, survey);
    for (const other of survey?.sites ?? []) homes.add(other);
  }
  return surveys;
}

/** The start runs no plugin and no theme, so its failure is a drop-in's, a setting's or the database's. */
async function startFailure({ container }: Sandbox): Promise<Finding> {
  const fatal = ((await container.tunnel.ask("notes", 0)) as Note[]).find((note) => note.kind === "fatal");
  const culprit = fatal && culpritOfFatal(fatal);
  return {
    kind: "start",
    severity: "fault",
    culprit: culprit ?? theSite,
    where: [],
    problem: `The container does not start: ${fatal ? describeFatal(fatal) : lastLines(container.log(), 3)}`,
    try: "fix that, and rehearse again: no page could be tried.",
    ...(culprit && { remedy: { kind: "replace" } }),
  };
}
