import { UserError } from "../../host/errors.ts";
import { timeLimit } from "../../host/fetch.ts";
import type { Culprit } from "../finding.ts";
import { redirectOf } from "../pages/site.ts";
import type { Sandbox } from "../sandbox/sandbox.ts";
import type { Note } from "./notes.ts";

/** One thing to ask of the site. */
export interface Step {
  readonly url: string;
  /** What to call it, if not by its path. */
  readonly title?: string;
  readonly init?: RequestInit;
  /** For Probe.php to perform in place of the page. */
  readonly task?: { name: string; hook?: string };
  /** True for what only one plugin's own feature needs: its screen, or its scheduled event. */
  readonly isAside?: boolean;
}

export interface Reply {
  /** Where the redirects ended. */
  readonly url: string;
  /** 0 if no response came. */
  readonly status: number;
  /** Where it redirects, or empty. */
  readonly location: string;
  readonly headers: Headers;
  readonly body: string;
  readonly notes: readonly Note[];
  readonly hasHung: boolean;
  /** True if the redirects had no end. */
  readonly loops?: boolean;
}

const mostRedirects = 10;
/** PHP ends a script two seconds after it was told to, if that has not ended by itself. */
const interruptSeconds = 5;
const browserHeaders = { "user-agent": "Mozilla/5.0 (compatible; mayfly rehearse)", accept: "text/html,*/*" };

/** Asks a sandbox for pages, and collects what the probe noted of each. */
export class Browser {
  #lastRequest = 0;

  constructor(
    readonly sandbox: Sandbox,
    readonly pageSeconds: number,
  ) {}

  /** Follows redirects within the site. One that leads elsewhere is the reply. */
  async open(step: Step, without: readonly Culprit[]): Promise<Reply> {
    let reply = await this.#request(step, without);
    for (let count = 0; count < mostRedirects; count++) {
      const url = reply.location;
      if (!this.sandbox.reaches(url) || step.task || step.init?.body) return reply;
      const next = await this.#request({ ...step, url }, without);
      reply = { ...next, notes: [...reply.notes, ...next.notes] };
    }
    return { ...reply, loops: true };
  }

  async #request({ url, init, task }: Step, without: readonly Culprit[]): Promise<Reply> {
    const { tunnel } = this.sandbox.container;
    const id = ++this.#lastRequest;
    const order = encodeURIComponent(JSON.stringify({ id, without, task }));
    const headers = { ...browserHeaders, ...init?.headers, "x-rehearsal": order };
    let hasHung = false;
    const interrupt = setTimeout(() => {
      hasHung = true;
      tunnel.ask("interrupt", id).catch(() => {});
    }, this.pageSeconds * 1000);
    using limit = timeLimit((this.pageSeconds + interruptSeconds) * 1000);
    const response = await this.sandbox.fetch(url, { ...init, headers, signal: limit.signal }).catch(noResponse);
    clearTimeout(interrupt);
    this.sandbox.expectStoresWereRead();
    const notes = (await tunnel.ask("notes", id)) as Note[];
    return {
      url,
      status: response.status,
      location: redirectOf(response, url),
      headers: response.headers,
      body: await response.text(),
      notes,
      hasHung,
    };
  }
}

/** A worker that crashes or hangs sends none. An error of Mayfly's own is no reply of the site's. */
function noResponse(error: unknown): Response {
  if (error instanceof UserError) throw error;
  return Response.error();
}
