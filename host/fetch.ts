import { codeOf, messageOf } from "./errors.ts";

/** Unlike `AbortSignal.timeout`, it keeps the process alive, which a fetch that never settles does not. */
export function timeLimit(milliseconds: number): { signal: AbortSignal } & Disposable {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(new Error("it timed out")), milliseconds);
  return { signal: controller.signal, [Symbol.dispose]: () => clearTimeout(timer) };
}

/** In one line. `fetch` itself says only that it failed, and has an error for each of a host's addresses. */
export function whyFetchFailed(error: unknown): string {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  const first: unknown = cause instanceof AggregateError ? cause.errors[0] : cause;
  return messageOf(first).split("\n")[0] || (codeOf(first) ?? "it gave no reason");
}
