// What the keeper must hear of. Any of these makes the command exit with 2, each day that it lasts.
import { firstFew } from "../../host/words.ts";
import { adviceOnHoles } from "../../site/known-holes.ts";
import type { Sources } from "../../site/sources.ts";
import type { LiveSite, Rollback } from "../live/live-site.ts";
import type { Rejection } from "./rejected.ts";

export interface Problem {
  readonly problem: string;
  readonly try: string;
}

export function rolledBackProblem({ release }: LiveSite): Problem {
  return {
    problem: `Updates are paused, since the site was rolled back by hand on ${dayOf(release.deployedAt.toISOString())}.`,
    try:
      "take what was wrong out of the repository, and run mayfly deploy. " +
      "To keep a plugin at one version, list it as { from: NAME@VERSION, auto-update: off }.",
  };
}

export function undeployedProblem(changes: readonly string[]): Problem {
  return {
    problem: `Updates are paused, since the repository and the live site differ in ${firstFew(changes)}.`,
    try: "run mayfly deploy, or undo those changes. If they were deployed from another checkout, commit and push them there.",
  };
}

export function rejectionProblem({ kind, name, version, tried, live, reason }: Rejection): Problem {
  const what = kind === "base" ? "A fresh base" : `${name} ${version}`;
  const again = kind === "base" ? "delete mayfly.rejected" : `add ${name} to this command`;
  return {
    problem: `${what} is not live. It failed ${live ? "on the server " : ""}on ${dayOf(tried)}:\n${reason}`,
    try: `${live ? "wait for its next release" : "wait for the next try, within a week"}. To try it now, ${again}.`,
  };
}

export function holesProblem(holes: string, sources: Sources): Problem {
  return { problem: holes, try: adviceOnHoles(sources) };
}

export function schemaProblems(rollbacks: readonly Rollback[]): Problem[] {
  const changes = rollbacks.flatMap(({ schemaChanges }) => schemaChanges);
  const restore = rollbacks.find(({ schemaChanges }) => schemaChanges.length > 0)?.restoreCommand;
  if (restore === undefined) return [];
  return [
    {
      problem: `An image that was rolled back had changed the database's schema: ${firstFew(changes)}.`,
      try: `look at the site. If it is broken, this undoes that and every later edit: ${restore}`,
    },
  ];
}

function dayOf(time: string): string {
  return time.slice(0, 10);
}
