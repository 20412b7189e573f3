import { availableParallelism } from "node:os";
import pMap from "p-map";
import type { Unit } from "../../host/progress.ts";
import type { Report } from "../../host/report.ts";
import { isSame, ownerOf } from "../culprit.ts";
import { type Culprit, theSite } from "../finding.ts";
import type { Browser, Reply, Step } from "./browser.ts";
import { failureSighting, fatalOf, hasFailed, symptomOf } from "./failure.ts";
import { Findings } from "./findings.ts";
import { whoDeclares } from "./lacked.ts";
import { culpritOfFatal, sqlSighting } from "./notes.ts";
import { writeSighting } from "./writes.ts";

const mostUnexplainedHangs = 3;
const concurrency = Math.min(Math.max(availableParallelism(), 2), 4);

/** Takes steps through a site. Each failure is laid at a culprit's door, and the step is taken again without it. */
export class Tour {
  readonly findings = new Findings();
  /** Left out of every later step: what fails before any page is drawn, and what hangs. */
  readonly #leftOut: Culprit[] = [];
  readonly #answers = new Map<string, Promise<Culprit | undefined>>();
  #unexplainedHangs = 0;

  constructor(
    readonly browser: Browser,
    readonly report: Report,
  ) {}

  /** Gives the reply once no culprit is left, or undefined if it failed even so. */
  async visit(step: Step): Promise<Reply | undefined> {
    const without = [...this.#leftOut];
    while (this.#unexplainedHangs < mostUnexplainedHangs) {
      const reply = await this.browser.open(step, without);
      for (const note of reply.notes) {
        if (note.kind === "sql") this.findings.add(sqlSighting(note), placeOf(step));
        if (note.kind === "write") this.findings.add(writeSighting(note), placeOf(step));
      }
      if (!hasFailed(reply)) return reply;
      const culprit = await this.#noteFailure(step, reply, without);
      if (!culprit || culprit.kind === "drop-in" || without.some((each) => isSame(each, culprit))) break;
      without.push(culprit);
      if (step.task?.name === "survey" || (reply.hasHung && !step.isAside)) this.#leftOut.push(culprit);
    }
    return undefined;
  }

  /** Takes a step again, and notes nothing of it. */
  open(step: Step): Promise<Reply> {
    return this.browser.open(step, this.#leftOut);
  }

  /** Takes steps a few at a time, with progress shown. */
  async visitAll(steps: readonly Step[], unit: Unit = "pages"): Promise<(Reply | undefined)[]> {
    using progress = this.report.progress(unit, steps.length);
    const visit = (step: Step) => this.visit(step).finally(() => progress.advance(1));
    return await pMap(steps, visit, { concurrency });
  }

  /** What Probe.php gave for a task, or undefined if it did not come to that. */
  async perform<T>(step: Step): Promise<T | undefined> {
    const reply = await this.visit(step);
    const result = reply?.notes.find((note) => note.kind === "result");
    if (reply && !result) {
      const problem = `The site was not rehearsed in full: it responded with HTTP ${reply.status} before WordPress had loaded.`;
      const advice = "look for a login wall or a redirect, in a plugin or in the site's Apache directives.";
      this.findings.add({ kind: "status", severity: "fault", culprit: theSite, problem, try: advice }, placeOf(step));
    }
    return result?.result as T | undefined;
  }

  /** Finds by experiment the plugin or theme without which a step goes better. Each `symptom` is looked into once. */
  blame(symptom: string, step: Step, isCured: (reply: Reply) => boolean, without = this.#leftOut) {
    const { plugins, themes } = this.browser.sandbox.copy;
    // An add-on sorts after the plugin that it needs, and goes too when that does.
    const paths = [...plugins.toReversed().map((name) => `plugins/${name}`), `themes/${themes[0]}`];
    const goesWell = (reply: Reply): boolean => !hasFailed(reply) && isCured(reply);
    const experiment = async (): Promise<Culprit | undefined> => {
      for (const suspect of paths.flatMap((each) => ownerOf(`/wp-content/${each}`) ?? [])) {
        const reply = await this.browser.open(step, [...without, suspect]);
        if (reply.hasHung) break;
        // What has passed by itself is nobody's doing.
        if (goesWell(reply)) return goesWell(await this.browser.open(step, without)) ? undefined : suspect;
      }
      return undefined;
    };
    return this.#once(symptom, experiment);
  }

  async #noteFailure(step: Step, reply: Reply, without: Culprit[]): Promise<Culprit | undefined> {
    const fatal = fatalOf(reply);
    const problem = symptomOf(reply, this.browser.pageSeconds);
    let culprit = fatal && culpritOfFatal(fatal);
    if (!reply.hasHung) culprit ??= await this.blame(problem, step, () => true, without);
    else if (!culprit && !step.isAside) this.#unexplainedHangs++;
    const { container } = this.browser.sandbox;
    const lacked = await this.#once(`lacks: ${problem}`, () => whoDeclares(problem, without, container));
    this.findings.add(failureSighting({ step, reply, problem, culprit, lacked }), placeOf(step));
    return culprit;
  }

  #once(question: string, search: () => Promise<Culprit | undefined>): Promise<Culprit | undefined> {
    const answer = this.#answers.get(question) ?? search();
    this.#answers.set(question, answer);
    return answer;
  }
}

export function placeOf({ url, title }: Pick<Step, "url" | "title">): string {
  const { pathname, search } = new URL(url);
  return title ?? pathname + search;
}
