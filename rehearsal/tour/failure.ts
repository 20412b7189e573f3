// A step that fails: how that shows, and how much it matters.
import { type Culprit, describeCulprit, type Sighting, theSite, wordpress } from "../finding.ts";
import type { Reply, Step } from "./browser.ts";
import { readMarkup } from "./markup.ts";
import { describeFatal, type FatalNote, hostAskedBy } from "./notes.ts";

interface Failure {
  step: Step;
  reply: Reply;
  problem: string;
  culprit: Culprit | undefined;
  /** Code that was left out, and that the culprit needs. */
  lacked: Culprit | undefined;
}

export function hasFailed(reply: Reply): boolean {
  return reply.hasHung || reply.loops || reply.status === 0 || reply.status >= 500 || fatalOf(reply) !== undefined;
}

export function fatalOf({ notes }: Reply): FatalNote | undefined {
  return notes.find((note) => note.kind === "fatal");
}

export function symptomOf(reply: Reply, pageSeconds: number): string {
  const fatal = fatalOf(reply);
  if (reply.hasHung) return `The request hangs: there was no response in ${pageSeconds} s.`;
  if (fatal) return `Fatal error: ${describeFatal(fatal)}`;
  if (reply.status === 0) return "PHP crashed, and sent no response.";
  if (reply.loops) return "The page redirects without end.";
  const text = readMarkup(reply).text.slice(0, 200);
  return `The response is ${reply.status}${text ? `: ${text}` : ", and empty."}`;
}

export function failureSighting(failure: Failure): Sighting {
  const { step, reply, problem, culprit, lacked } = failure;
  const kind = reply.hasHung ? "hang" : fatalOf(reply) ? "fatal" : "status";
  const fault = {
    kind,
    severity: "fault",
    culprit: culprit ?? (kind === "fatal" ? wordpress : theSite),
    problem,
  } as const;
  const excuse = excuseFor(failure, kind);
  if (excuse) return { ...fault, severity: "warning", try: excuse };
  if (!culprit) return { ...fault, try: "look at that page in a copy of the site, with mayfly dev pull." };
  if (lacked) return { ...fault, try: `fix ${describeCulprit(lacked)} first: this needs it, and it was left out.` };
  // A slow machine is no reason to lose a plugin.
  if (kind === "hang")
    return {
      ...fault,
      try: "update it, or take it out. If it is only slow, raise --timeout.",
      remedy: { kind: "update" },
    };
  if (culprit.kind === "theme") return { ...fault, try: "update it, or fix that code.", remedy: { kind: "update" } };
  if (step.isAside) {
    const advice = "update it, or do without that part of it. The rest works, so --fix does not take it out.";
    return { ...fault, try: advice, remedy: { kind: "update" } };
  }
  return { ...fault, try: "update it, or take it out of mayfly.yaml.", remedy: { kind: "replace" } };
}

/** Advice, if the failure may be none in production. */
function excuseFor({ step, reply, culprit }: Failure, kind: Sighting["kind"]): string | undefined {
  if (kind === "hang" && step.task?.name === "event") return "nothing, if it is a long job.";
  if (!culprit) return undefined;
  const host = step.isAside ? hostAskedBy(culprit, reply.notes) : undefined;
  if (host) return `it had asked for ${host}, which a rehearsal cannot reach. Try it on the live site.`;
  if (kind === "status" && reply.status === 503) return "nothing, if the site is meant to be closed for now.";
  if (kind === "status" && step.isAside) return "nothing, if that screen is meant to turn its visitor away.";
  return undefined;
}
