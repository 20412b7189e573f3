import { spawn } from "node:child_process";
import { askSecret } from "../../host/prompt.ts";
import { codeOf, UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { sshCommand, sshEnv, sshIsMissing, unreachable } from "../../host/ssh.ts";
import { ByteReader } from "./byte-reader.ts";
import { type Login, signals, startScript } from "./ssh.ts";

export interface Session {
  output: ByteReader;
  send(line: string): void;
  /** The end of what it printed to standard error, once it has exited. */
  lastWords(): Promise<string>;
  stop(): Promise<void>;
}

/** Logs in and starts PHP. ssh asks for its own passwords and about host keys, on the terminal. */
export async function startSession(login: Login, report: Report, askPassword = askSudo(login)): Promise<Session> {
  // The remote command is one word, which means the same to csh and fish. The rest goes by its input.
  const [program, ...args] = [...sshCommand(login), "sh"];
  // Not execa, which would keep the output, or read it faster than the buckets take it.
  const child = spawn(program, args, { env: sshEnv() });
  let failure: unknown;
  let said = "";
  let isReady = false;
  const exited = new Promise<void>((resolve) => {
    child.on("error", (error) => resolve(void (failure ??= error)));
    // A master connection that this ssh started may keep standard error open long after.
    child.on("exit", () => setTimeout(resolve, 200)).on("close", () => resolve());
  });
  // That the far end has gone is noticed when reading.
  child.stdin.on("error", () => {});

  const session: Session = {
    output: new ByteReader(child.stdout),
    send: (line) => void child.stdin.write(`${line}\n`),
    lastWords: () => exited.then(() => said.trim().split(/\r?\n/).slice(-4).join("\n")),
    async stop() {
      for (const stream of child.stdio) stream?.destroy();
      child.kill();
      await exited;
    },
  };

  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    said = (said + text).slice(-4000);
    if (isReady) return;
    // Some logins wait for the user to open a link.
    for (const line of text.split("\n")) if (line.includes("https://")) report.note(line.trim());
    if (!said.includes(signals.password)) return;
    said = said.replace(signals.password, "");
    askPassword().then(
      (password) => session.send(password),
      (error: unknown) => ((failure = error), child.stdin.end()),
    );
  });

  child.stdin.write(startScript(login));
  const printed = await session.output.skipPast(`\n${signals.ready}\n`);
  if (printed === true) {
    [isReady, said] = [true, ""];
    return session;
  }
  child.stdin.end();
  const lastWords = (await session.lastWords()) || printed.trim();
  if (codeOf(failure) === "ENOENT") throw sshIsMissing(program);
  throw failure instanceof Error ? failure : loginFailure(login, lastWords);
}

function askSudo({ host }: Login): () => Promise<string> {
  return async () => {
    if (process.stdin.isTTY) return askSecret(`Password for sudo on ${host}: `);
    throw new UserError(`sudo on ${host} wants a password.`, "run this on a terminal, or connect as root.");
  };
}

function loginFailure(login: Login, said: string): UserError {
  const { host, sudo } = login;
  if (said.includes(signals.noPhp)) {
    return new UserError(`${host} has no php command.`, "install php-cli there, or use --from archive.");
  }
  if (sudo && /\bsudo/.test(said)) {
    return new UserError(`sudo did not work on ${host}. ${said}`, "leave out --sudo, or connect as root.");
  }
  return unreachable(login, said);
}
