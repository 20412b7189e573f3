import { readFileSync } from "node:fs";
import { packagePath } from "../../host/package.ts";

/** Statements that run in one new database. */
export interface Case {
  title: string;
  steps: { sql: string; outcome: string }[];
}

export const casesFile = packagePath("test/sql/cases.txt");

/** What a statement that gives nothing back is recorded as. The file leaves it out. */
const nothing = "";

export function readCases(file = casesFile): Case[] {
  const cases: Case[] = [];
  for (const line of readFileSync(file, "utf8").split("\n").filter(Boolean)) {
    const steps = cases.at(-1)?.steps ?? [];
    const last = steps.at(-1);
    if (line.startsWith("# ")) cases.push({ title: line.slice(2), steps: [] });
    else if (last && line.startsWith("  ")) last.outcome = line.slice(2);
    else steps.push({ sql: line, outcome: nothing });
  }
  return cases;
}

export function formatCase({ title, steps }: Case): string {
  const lines = steps.flatMap(({ sql, outcome }) => (outcome === nothing ? [sql] : [sql, `  ${outcome}`]));
  return [`# ${title}`, ...lines, ""].join("\n");
}

/** The case, with these outcomes. Column names are kept only for a statement that has the comment "names". */
export function withOutcomes({ title, steps }: Case, outcomes: { json: string }[] = []): Case {
  const short = (sql: string, json = ""): string => {
    if (json === "[]") return nothing;
    const { rows } = JSON.parse(json) as { rows?: unknown };
    return rows === undefined || sql.includes("/* names */") ? json : JSON.stringify(rows);
  };
  return { title, steps: steps.map(({ sql }, at) => ({ sql, outcome: short(sql, outcomes[at]?.json) })) };
}

export function scriptOf({ steps }: Case): string[] {
  return steps.map(({ sql }) => sql);
}
