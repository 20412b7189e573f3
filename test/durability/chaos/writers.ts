import { setTimeout as sleep } from "node:timers/promises";
import { waitFor } from "../../support/wait.ts";
import { type Answer, ask } from "../support/clients.ts";
import type { Outcome } from "./counts.ts";
import { type Random, seededRandom } from "./random.ts";
import type { ChaosSite } from "./site.ts";

/** A row or a file, as plugin.php names it, and what it may hold: the last acknowledged value, or one tried since. */
export interface Entry {
  readonly key: string;
  readonly kind: string;
  allowed: string[];
  /** The last requests, for a report. */
  readonly history: string[];
}

export type Writers = ReturnType<typeof startWriters>;

export const denyRule = "Require all denied";
const writerCount = 2;
const pauseMs = 120;
const sizes = [0, 0, 0, 5000, 60_000];

/** Clients that make, change and delete rows and files at any of a site's `targets`. No two share a key. */
export function startWriters({ name, targets, hasKeptFolders }: ChaosSite, seed: string, outcome: Outcome) {
  const entries: Entry[] = [];
  /** The keys of the files that visitors' pages have made. */
  const stylesheets: string[] = [];
  let [acknowledged, serial, busy, holds, isRunning] = [0, 0, 0, 0, true];

  function add(kind: string, key: string): Entry {
    const entry = { key, kind, allowed: [""], history: [] };
    entries.push(entry);
    return entry;
  }

  async function send(random: Random, method: string, path: string, headers = {}): Promise<Answer> {
    while (isRunning && (holds > 0 || targets.length === 0)) await sleep(20);
    // The newest container gets most of the requests, as behind a load balancer that is catching up.
    const target = random.chance(0.6) ? targets.at(-1) : random.pick(targets);
    if (!isRunning || !target) return { status: 0, headers: {}, body: "", bytes: 0 };
    busy++;
    const answer = await ask(target, method, path, headers);
    busy--;
    if (![0, 200, 503].includes(answer.status)) {
      outcome.violations.push(`${name}: ${path} got ${answer.status}: ${answer.body.slice(0, 200)}`);
    }
    await sleep(pauseMs);
    return answer;
  }

  /** Gives the status. */
  async function set(random: Random, entry: Entry, value: string, size: number): Promise<number> {
    const path = `/?chaos=${entry.key}&value=${encodeURIComponent(value)}&size=${size}`;
    // An editor, or a link in a mail that sets a new row.
    const { status, body } = await (entry.kind === "row by a link"
      ? send(random, "GET", path)
      : send(random, "POST", path, { cookie: "wordpress_logged_in_x=1" }));
    entry.history.push(`${new Date().toISOString()} "${value}" got ${status}`);
    if (status !== 200) {
      outcome.effects.add(status === 0 ? "writes with no response" : "writes refused");
      entry.allowed.push(value);
      return status;
    }
    if (entry.allowed[0] !== "" || entry.history.length > 1) outcome.checks.add("values checked by the next write");
    if (!entry.allowed.map((allowed) => JSON.stringify(allowed)).includes(body)) {
      outcome.violations.push(`${name}: lost: ${entry.key} held ${body} after ${entry.history.join(", ")}`);
    }
    entry.allowed = [value];
    outcome.writes.add(value === "" ? `${entry.kind}, deleted` : entry.kind);
    acknowledged++;
    return status;
  }

  async function work(random: Random): Promise<void> {
    const recent: Entry[] = [];

    /** A refusal is followed by the same again, as an editor would. With no response, a change may still be under way. */
    async function change(entry: Entry, value = `v${serial++}`): Promise<boolean> {
      const size = random.pick(sizes);
      let status = await set(random, entry, value, size);
      if (status === 503) status = await set(random, entry, value, size);
      return status !== 0;
    }

    async function create(kind: string, key: string): Promise<void> {
      const entry = add(kind, key);
      if (await change(entry)) recent.push(entry);
      recent.splice(0, recent.length - 8);
    }

    async function revisit(how: (entry: Entry) => Promise<boolean>): Promise<void> {
      const [entry] = recent.splice(random.between(0, recent.length - 1), 1);
      if (entry && (await how(entry))) recent.push(entry);
    }

    async function visit(stylesheet: string): Promise<void> {
      stylesheets.push(stylesheet);
      const { status } = await send(random, "GET", `/chaos-page/${stylesheet}`);
      if (status === 503) outcome.effects.add("pages refused");
    }

    const actions = [
      () => create("row", `row:r${serial++}`),
      () => create("row", `row:r${serial++}`),
      () => change(add("row by a link", `row:link${serial++}`)),
      () => create("public file", `file:open${serial % 20}/f${serial++}.txt`),
      () => create("private file", `file:open${serial % 20}/secret${serial++}.log`),
      () => revisit((entry) => change(entry)),
      () => revisit((entry) => change(entry, "")),
      () =>
        revisit(async (entry) => {
          const [value] = entry.allowed;
          return (await set(random, entry, "", 0)) !== 0 && (await set(random, entry, value || "again", 0)) !== 0;
        }),
      async () => {
        const folder = `file:members${serial++}`;
        for (const file of ["a.txt", "b.txt"]) await change(add("file before a deny rule", `${folder}/${file}`));
        await change(add("deny rule", `${folder}/.htaccess`), denyRule);
      },
      () => visit(`file:css/p${serial++}.css`),
    ];
    if (hasKeptFolders) {
      actions.push(
        () => create("kept file", `kept:gallery/album${serial % 20}/f${serial++}.txt`),
        () => create("kept public upload", `kept:uploads/forms/real/f${serial++}.txt`),
        () => create("kept private upload", `kept:uploads/forms/real/secret${serial++}.log`),
        () => visit(`kept:gallery/css/p${serial++}.css`),
      );
    }
    while (isRunning) await random.pick<() => Promise<unknown>>(actions)();
  }

  const loops = Array.from({ length: writerCount }, (_, index) => work(seededRandom(`${seed}/writer ${index}`)));

  async function stop(): Promise<void> {
    isRunning = false;
    await Promise.all(loops);
  }

  return {
    ...{ entries, stylesheets, stop, [Symbol.asyncDispose]: stop },
    /** Waits until that many more writes are acknowledged. */
    async more(count: number): Promise<void> {
      const goal = acknowledged + count;
      await waitFor(`${name} to acknowledge writes again`, () => acknowledged >= goal, 180);
    },
    /** Waits until a row is acknowledged that no later write will change. */
    async lastingRow(): Promise<void> {
      const count = () => entries.filter(({ kind, allowed }) => kind === "row by a link" && allowed[0] !== "").length;
      const before = count();
      await waitFor(`${name} to acknowledge a row`, () => count() > before, 180);
    },
    /** No request is under way while `work` runs. */
    async whileHeld(work: () => Promise<unknown>): Promise<void> {
      holds++;
      await waitFor("the requests to end", () => busy === 0, 90);
      await work().finally(() => holds--);
    },
  };
}
