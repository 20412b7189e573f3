import { statSync } from "node:fs";
import path from "node:path";
import { temporaryFolder } from "./cleanup.ts";
import { UserError } from "./errors.ts";

interface Options {
  input?: string;
  force?: boolean;
  dryRun?: boolean;
}

/**
 * Has `write` make a command's output, but never over its input, and over another file only with --force. A dry run
 * does all the work on a file that is then thrown away. `verb` says which it was.
 */
export async function writeOutput<T>(
  output: string,
  options: Options,
  write: (file: string) => Promise<T>,
): Promise<{ verb: string; result: T }> {
  const replaces = holdsSomething(output, options.input);
  if (options.dryRun) {
    using trial = temporaryFolder();
    return {
      verb: replaces ? "Would replace" : "Would write",
      result: await write(path.join(trial.path, path.basename(output))),
    };
  }
  if (replaces && !options.force)
    throw new UserError(`${output} already exists.`, "add --force to replace it, or choose another name.");
  return { verb: "Wrote", result: await write(output) };
}

function holdsSomething(output: string, input: string | undefined): boolean {
  const existing = statSync(output, { throwIfNoEntry: false });
  if (existing === undefined) return false;
  if (!existing.isFile()) {
    throw new UserError(
      `${output} is ${existing.isDirectory() ? "a folder" : "not a regular file"}.`,
      "name a file to write.",
    );
  }
  const source = input === undefined ? undefined : statSync(input, { throwIfNoEntry: false });
  if (source?.ino === existing.ino && source.dev === existing.dev) {
    throw new UserError(`${output} is the file that is to be read.`, "give the output another name.");
  }
  return existing.size > 0;
}
