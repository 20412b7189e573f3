import { explain } from "../host/errors.ts";
import { table } from "./table.ts";

export interface Verdict {
  readonly result: "ok" | "warning" | "problem" | "skipped";
  readonly detail: string;
  readonly try?: string;
}

export interface Check extends Verdict {
  readonly name: string;
}

export const ok = (detail: string): Verdict => ({ result: "ok", detail });
export const skipped = (detail: string): Verdict => ({ result: "skipped", detail });
export const warning = (detail: string, advice: string): Verdict => ({ result: "warning", detail, try: advice });
export const problem = (detail: string, advice: string): Verdict => ({ result: "problem", detail, try: advice });

/** A failure is a problem found, so that the checks after it still run. */
export async function check(name: string, look: () => Verdict | Promise<Verdict>): Promise<Check> {
  try {
    return { name, ...(await look()) };
  } catch (error) {
    const { error: cause, try: advice } = explain(error);
    return { name, ...problem(cause, advice) };
  }
}

export function hasProblem(checks: readonly Check[]): boolean {
  return checks.some(({ result }) => result === "problem");
}

export function checkLines(checks: readonly Check[]): string[] {
  return table(
    checks.flatMap(({ name, result, detail, try: advice }) =>
      [...detail.split("\n"), ...(advice ? [`Try: ${advice}`] : [])].map((line, index) =>
        index === 0 ? [result === "problem" ? "PROBLEM" : result, name, line] : ["", "", line],
      ),
    ),
  );
}
