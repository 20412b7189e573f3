import { createInterface } from "node:readline";
import { Duplex, type Readable, type Writable } from "node:stream";

interface Message {
  type: "open" | "data" | "end" | "answer" | Question;
  id: number;
  data?: unknown;
}

type Question = "notes" | "interrupt" | "isRunning";

/** Connections to and from a container that has no network, over its input and output. Relay.php is the other end. */
export class Tunnel {
  readonly #channels = new Map<number, Duplex>();
  readonly #questions = new Map<number, { resolve: (answer: unknown) => void; reject: (error: Error) => void }>();
  #lastId = 0;
  #closed: Error | undefined;

  /** `accept` gets the connections that the site makes to its stores. */
  constructor(
    private readonly relay: { stdin: Writable; stdout: Readable },
    private readonly accept: (connection: Duplex) => void,
  ) {
    // Its failure is that of the process, which `close` is given.
    relay.stdin.on("error", () => {});
    createInterface(relay.stdout).on("line", (line) => this.#receive(line));
  }

  /** A connection to the site's Apache. */
  connect(): Duplex {
    if (this.#closed) throw this.#closed;
    this.#send({ type: "open", id: ++this.#lastId });
    return this.#channel(this.#lastId);
  }

  ask(type: Question, data?: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#closed) return reject(this.#closed);
      this.#questions.set(++this.#lastId, { resolve, reject });
      this.#send({ type, id: this.#lastId, data });
    });
  }

  /** Fails all that is under way, and all that comes later. */
  close(reason: Error): void {
    this.#closed = reason;
    for (const { reject } of this.#questions.values()) reject(reason);
    for (const channel of this.#channels.values()) channel.destroy();
  }

  #receive(line: string): void {
    // An engine may have words of its own there.
    if (!/^\{"type":.*\}$/.test(line)) return;
    const { type, id, data } = JSON.parse(line) as Message;
    if (type === "open") this.accept(this.#channel(id));
    if (type === "data") this.#channels.get(id)?.push(Buffer.from(data as string, "base64"));
    if (type === "end") this.#channels.get(id)?.push(null);
    if (type === "answer") {
      this.#questions.get(id)?.resolve(data);
      this.#questions.delete(id);
    }
  }

  #channel(id: number): Duplex {
    const channel = new Duplex({
      allowHalfOpen: false,
      read() {},
      write: (bytes: Buffer, _encoding, done) => this.#send({ type: "data", id, data: bytes.toString("base64") }, done),
      final: (done) => this.#send({ type: "end", id }, done),
      destroy: (error, done) => {
        this.#channels.delete(id);
        this.#send({ type: "end", id });
        done(error);
      },
    });
    this.#channels.set(id, channel);
    return channel;
  }

  #send(message: Message, done?: () => void): void {
    this.relay.stdin.write(`${JSON.stringify(message)}\n`, () => done?.());
  }
}
