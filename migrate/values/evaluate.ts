import { type Expression, type Reference, Unsupported } from "./expression.ts";
import { functions, isTrue, nullSafeFunctions } from "./functions.ts";
import type { Present, Value } from "./value.ts";

/** Works out an expression. `look` gives the value of a column or variable, or undefined if there is none. */
export function evaluate(expression: Expression, look: (reference: Reference) => Value | undefined): Value {
  if (expression.kind === "literal") return expression.value;
  if (expression.kind !== "call") {
    const value = look(expression);
    if (value === undefined) throw new Unsupported(`the name ${expression.name}`);
    return value;
  }
  const { name } = expression;
  const args = expression.args.map((arg) => evaluate(arg, look));
  if (name === "IF") return choose(args);
  const lenient = nullSafeFunctions[name];
  const strict = functions[name];
  if (args.length < ((lenient ?? strict)?.length ?? Infinity)) throw new Unsupported(`${name}()`);
  if (lenient) return lenient(...args);
  return args.includes(null) ? null : strict!(...(args as Present[]));
}

/** Conditions and results by turns, then what to give otherwise. CASE is written so too. */
function choose(args: Value[]): Value {
  for (let i = 0; i + 1 < args.length; i += 2) if (isTrue(args[i]!)) return args[i + 1]!;
  return args.length % 2 === 1 ? args.at(-1)! : null;
}
