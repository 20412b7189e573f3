import path from "node:path";
import type { Readable, Writable } from "node:stream";
import { execa, type Options, type ResultPromise } from "execa";
import { onInterrupt, temporaryFolder } from "../../host/cleanup.ts";
import { UserError } from "../../host/errors.ts";
import { lastLines } from "../../host/programs.ts";
import type { Report } from "../../host/report.ts";
import { isOpenSsh, sshCommand, sshEnv, sshIsMissing, type SshLogin, unreachable } from "../../host/ssh.ts";
import { serverProgram } from "./program.ts";

/** What a command has told, by kind. */
export type Told = (kind: string) => string[];

/** The connection ended before the command did, so nothing is known of its outcome. */
export class ConnectionLost extends UserError {}

/** The new container did not serve, and the one before is still live. */
export class ImageRefused extends UserError {}

/** ssh's own exit code, when it is not passing on the remote command's. */
const sshFailed = 255;

/** A server, on which the commands of deploy/server/ run as root. They share one login where ssh allows it. */
export class Server implements AsyncDisposable {
  readonly #folder = temporaryFolder();
  readonly #withdraw = onInterrupt(() => this.#logOut());
  #program: string[] = [];

  private constructor(
    readonly login: SshLogin,
    private readonly report: Report,
  ) {}

  static async open(login: SshLogin, report: Report): Promise<Server> {
    const server = new Server(login, report);
    try {
      await server.#install();
    } catch (error) {
      await server[Symbol.asyncDispose]();
      throw error;
    }
    return server;
  }

  /** Runs a command. Its notes and warnings are reported as they come, and its failure is thrown. */
  async run(words: readonly string[], input: string | Readable = ""): Promise<Told> {
    const { host } = this.login;
    const running = this.start(words, input, {});
    const messages: [kind: string, text: string][] = [];
    for await (const line of running) {
      const [, kind, encoded = ""] = /^mayfly:(\w+) (\S*)$/.exec(line) ?? [];
      const text = Buffer.from(encoded, "base64").toString();
      if (kind === "note") this.report.note(text);
      else if (kind === "warning") this.report.warn(text);
      else if (kind !== undefined) messages.push([kind, text]);
    }
    const told: Told = (wanted) => messages.filter(([kind]) => kind === wanted).map(([, text]) => text);
    const { exitCode, stderr } = await running;
    if (exitCode === 0) return told;
    const Failure = told("refused").length > 0 ? ImageRefused : UserError;
    if (told("error").length > 0) throw new Failure(`${host}: ${told("error")[0]}`, told("try")[0] ?? "");
    if (exitCode === undefined || exitCode === sshFailed) {
      const said = `The connection to ${host} was lost. ${lastLines(stderr, 2)}`.trim();
      throw new ConnectionLost(said, "run the command again. The site stays up meanwhile.");
    }
    throw new UserError(`${words[0]} failed on ${host}:\n${lastLines(stderr, 6)}`, "check that its disk has room.");
  }

  /** Starts a command whose output is its own, and not messages. A failure is a result to look at. */
  start<const O extends Options>(words: readonly string[], input: string | Readable, options: O): ResultPromise<O> {
    const running = this.#ssh([], this.#program, options);
    const stdin = running.stdin as Writable;
    // A command may end without reading all of its input.
    stdin.on("error", () => {});
    stdin.write(`${Buffer.from(words.map((word) => `${word}\0`).join("")).toString("base64")}\n`);
    if (typeof input === "string") stdin.end(input);
    else input.pipe(stdin);
    return running;
  }

  /** The name or address that ssh connects to, after the user's ssh settings. */
  async hostname(): Promise<string> {
    const settings = isOpenSsh(this.login) ? (await this.#ssh(["-G"], [], { stdin: "ignore" })).stdout : "";
    return /^hostname (.+)$/m.exec(settings)?.[1] ?? this.login.host.replace(/.*@/, "");
  }

  async #install(): Promise<void> {
    const { file, installer } = serverProgram();
    // The remote command is one word, which means the same to csh and fish.
    const { code, exitCode, stdout, stderr } = await this.#ssh([], ["sh"], { input: installer });
    const become = /^mayfly:installed(.*)$/m.exec(stdout)?.[1];
    if (become !== undefined) {
      this.#program = [...(become.trim() === "" ? [] : ["sudo", "-n"]), file];
      return;
    }
    const [{ host }, said] = [this.login, lastLines(stderr || stdout, 4)];
    if (code === "ENOENT") throw sshIsMissing(sshCommand(this.login)[0]);
    if (exitCode === sshFailed) throw unreachable(this.login, said);
    throw new UserError(
      `Mayfly could not put its program on ${host}: ${said}`,
      /sudo/.test(said) ? "log in as root, or as a user whose sudo asks no password." : "check that its disk has room.",
    );
  }

  #ssh<const O extends Options>(flags: string[], remote: string[], options: O): ResultPromise<O> {
    const shared = ["ControlMaster=auto", `ControlPath="${path.join(this.#folder.path, "ssh")}"`, "ControlPersist=600"];
    const [program, ...args] = sshCommand(this.login, [...flags, ...shared.flatMap((each) => ["-o", each])]);
    const all: Options = { ...options, env: sshEnv(), extendEnv: false, reject: false };
    return execa(program, [...args, ...remote], all) as unknown as ResultPromise<O>;
  }

  async #logOut(): Promise<void> {
    if (isOpenSsh(this.login)) await this.#ssh(["-O", "exit"], [], { stdin: "ignore" });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#withdraw();
    await this.#logOut();
    this.#folder[Symbol.dispose]();
  }
}
