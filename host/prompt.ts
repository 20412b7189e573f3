import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import type { Report } from "./report.ts";
import { secret } from "./secrets.ts";

/** Asks on the terminal. */
export function ask(question: string): Promise<string> {
  return readLine(question, process.stderr);
}

/** The same, without showing the answer. */
export async function askSecret(question: string): Promise<string> {
  process.stderr.write(question);
  const answer = await readLine("", new Writable({ write: (_chunk, _encoding, done) => done() }));
  process.stderr.write("\n");
  return secret(answer);
}

async function readLine(question: string, output: Writable): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  // While it reads, Ctrl-C is a key and not a signal.
  terminal.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  const closed = new Promise<string>((resolve) => terminal.on("close", () => resolve("")));
  return Promise.race([terminal.question(question).catch(() => ""), closed]).finally(() => terminal.close());
}

/** Offers a numbered list on the terminal. Undefined if there is no terminal, or the user gives no answer. */
export async function choose<T>(
  question: string,
  items: readonly T[],
  report: Report,
  label: (item: T) => string = String,
): Promise<T | undefined> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const askUntilAnswered = async (): Promise<T | undefined> => {
    items.forEach((item, index) => report.note(`${index + 1}. ${label(item)}`));
    for (;;) {
      const answer = (await ask(`    Type 1 to ${items.length}: `)).trim();
      const item = items[Number(answer) - 1];
      if (item !== undefined || answer === "") return item;
    }
  };
  return await report.step(question, askUntilAnswered, { asks: true });
}
