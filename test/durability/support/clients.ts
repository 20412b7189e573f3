import { randomBytes } from "node:crypto";
import { type IncomingHttpHeaders, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { waitFor } from "../../support/wait.ts";

export interface Target {
  port: number;
}

export interface Answer {
  /** 0 if none came, or the connection broke before its end. */
  status: number;
  headers: IncomingHttpHeaders;
  /** The first megabyte or so. */
  body: string;
  bytes: number;
}

export function ask({ port }: Target, method: string, path: string, headers = {}): Promise<Answer> {
  return new Promise((resolve) => {
    const answer: Answer = { status: 0, headers: {}, body: "", bytes: 0 };
    const options = { host: "127.0.0.1", port, method, path, headers, agent: false, timeout: 60_000 };
    const outgoing = request(options, (response) => {
      answer.headers = response.headers;
      response.on("data", (chunk: Buffer) => {
        if (answer.bytes < 4e6) answer.body += chunk.toString();
        answer.bytes += chunk.length;
      });
      response.on("error", () => {});
      response.on("close", () => resolve({ ...answer, status: response.complete ? (response.statusCode ?? 0) : 0 }));
    });
    outgoing.on("timeout", () => outgoing.destroy());
    outgoing.on("error", () => resolve(answer));
    outgoing.end();
  });
}

export const newId = () => randomBytes(6).toString("hex");

export async function write(target: Target, { how = "write,say", method = "POST", id = newId(), size = 100 } = {}) {
  const answer = await ask(target, method, `/?ledger=${id}&how=${how}&size=${size}`);
  return { ...answer, id, acknowledged: answer.status >= 200 && answer.status < 400 };
}

export async function entries(target: Target): Promise<string[]> {
  const { status, body } = await ask(target, "GET", "/?entries", { cookie: "wordpress_logged_in_x=1" });
  if (status !== 200) throw new Error(`Listing the entries gave ${status}: ${body}`);
  return JSON.parse(body) as string[];
}

export async function missingFrom(target: Target, ids: string[]): Promise<string[]> {
  const found = new Set(await entries(target));
  return ids.filter((id) => !found.has(id));
}

/** Two clients that write and one that reads, at each of `targets` in turn, until they are stopped. */
export function startClients(...targets: Target[]) {
  const acknowledged: string[] = [];
  /** Answers that the promise does not allow. A container that is not there gives none, and is no fault. */
  const wrong: string[] = [];
  const counts = { refused: 0, reads: 0, unanswered: 0 };
  let running = true;

  async function writeOnce(target: Target) {
    const answer = await write(target);
    if (answer.acknowledged) acknowledged.push(answer.id);
    else if (answer.status === 503 && answer.headers["retry-after"]) counts.refused++;
    else if (answer.status === 0) counts.unanswered++;
    else wrong.push(`a write got ${answer.status}: ${answer.body}`);
    if (!answer.acknowledged) await sleep(20);
  }

  async function readOnce(target: Target) {
    const { status, body } = await ask(target, "GET", `/?peek=${newId()}`);
    if (status === 200) counts.reads++;
    else if (status === 0) counts.unanswered++;
    else wrong.push(`a read got ${status}: ${body}`);
    await sleep(50);
  }

  const loops = [writeOnce, writeOnce, readOnce].map(async (once) => {
    for (let turn = 0; running; turn++) await once(targets[turn % targets.length] as Target);
  });

  async function stop() {
    running = false;
    await Promise.all(loops);
  }

  return {
    ...{ targets, acknowledged, wrong, counts, stop },
    /** Waits until that many more writes are acknowledged. */
    async more(count = 5) {
      const goal = acknowledged.length + count;
      await waitFor(`${count} more acknowledged writes`, () => acknowledged.length >= goal);
    },
    [Symbol.asyncDispose]: stop,
  };
}
