import { UserError } from "../../host/errors.ts";

/** A line of the table. */
export interface Row {
  measure: string;
  ours: string;
  theirs?: string;
  ratio?: number;
  target?: string;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** A part's argument, such as `100,10000`. */
export function sizes(argument: string): number[] {
  if (/^[1-9]\d*(,[1-9]\d*)*$/.test(argument)) return argument.split(",").map(Number);
  throw new UserError(`"${argument}" is not a list of sizes.`, "give whole numbers with commas between, as in 10,100.");
}
