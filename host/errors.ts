/** A failure that the user can do something about. It prints as `Error:` and `Try:`, with no stack trace. */
export class UserError extends Error {
  override readonly name = "UserError";

  constructor(
    message: string,
    readonly advice: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

const systemAdvice: Record<string, string> = {
  EACCES: "check who owns that path, or choose another.",
  EISDIR: "name a file, not a folder.",
  ENOENT: "check the path.",
  ENOSPC: "free some disk space, and run the command again.",
  ENOTDIR: "check the path: a part of it is a file.",
  EPERM: "check who owns that path, or choose another.",
  EROFS: "choose a path that can be written to.",
};

/** Any failure, as the two things that a person needs. */
export function explain(error: unknown): { error: string; try: string } {
  if (error instanceof UserError) return { error: error.message, try: error.advice };
  const advice = systemAdvice[codeOf(error) ?? ""];
  return { error: messageOf(error), try: advice ?? "run it again with MAYFLY_DEBUG=1 to see where it failed." };
}
