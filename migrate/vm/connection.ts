import { onInterrupt } from "../../host/cleanup.ts";
import { UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { remoteProgram } from "./remote-code.ts";
import { type Session, startSession } from "./session.ts";
import type { Login } from "./ssh.ts";

/**
 * A frame is a letter, its length in four bytes, and that many bytes. A request is answered by any number of `f` (a
 * file starts), `d` (data), `p` (progress) and `w` (a warning), and then by `r` (the result) or `e` (an error).
 */
export interface Frame {
  kind: string;
  bytes: Buffer;
}

/** One ssh connection, with the program in remote/ at its far end. It takes one request at a time. */
export class Connection implements AsyncDisposable {
  /** What the far end has warned of. */
  readonly warnings = new Set<string>();
  readonly #withdraw = onInterrupt(() => this.session.stop());
  #busy = false;

  private constructor(
    private readonly session: Session,
    private readonly host: string,
  ) {}

  static async open(login: Login, report: Report, askPassword?: () => Promise<string>): Promise<Connection> {
    const session = await startSession(login, report, askPassword);
    session.send(Buffer.from(remoteProgram()).toString("base64"));
    return new Connection(session, login.host);
  }

  /** The result of a request. `receive` gets the frames that come before it. */
  async call<T>(name: string, args: unknown[] = [], receive?: (frame: Frame) => Promise<void>): Promise<T> {
    let result: unknown;
    for await (const { kind, bytes } of this.frames(name, args)) {
      if (kind === "r") result = JSON.parse(bytes.toString());
      else await receive?.({ kind, bytes });
    }
    return result as T;
  }

  /** The frames that answer a request, the result last. */
  async *frames(name: string, args: unknown[]): AsyncGenerator<Frame, void> {
    if (this.#busy) throw new Error(`"${name}" was asked of ${this.host} before its last response had been read.`);
    this.#busy = true;
    this.session.send(JSON.stringify({ name, arguments: args }));
    while (this.#busy) {
      const frame = await this.#nextFrame();
      this.#busy = frame.kind !== "r" && frame.kind !== "e";
      if (frame.kind === "e") {
        const { message, advice } = JSON.parse(frame.bytes.toString()) as { message: string; advice: string };
        throw new UserError(message, advice);
      }
      if (frame.kind === "w") this.warnings.add(JSON.parse(frame.bytes.toString()) as string);
      else yield frame;
    }
  }

  async #nextFrame(): Promise<Frame> {
    const header = await this.session.output.take(5);
    const kind = header?.toString("latin1", 0, 1) ?? "";
    if (header && !"fdpwre".includes(kind)) {
      throw new UserError(
        `Something on ${this.host} printed into the middle of the transfer.`,
        "look in the user's shell start-up files for a job that prints in the background, and give ssh no -t.",
      );
    }
    const bytes = header && (await this.session.output.take(header.readUInt32BE(1)));
    if (bytes) return { kind, bytes };
    throw new UserError(
      `The connection to ${this.host} was lost. ${await this.session.lastWords()}`.trim(),
      "run the same command again: the uploads that have been copied are not sent twice.",
    );
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#withdraw();
    await this.session.stop();
  }
}
