import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import type { TestServer } from "../support/server.ts";
import type { Repository } from "./repository.ts";

/** Does `work` while the site is read and written without pause, and requires that nothing failed and nothing was lost. */
export async function underLoad<T>(server: TestServer, site: Repository, work: () => Promise<T>) {
  const [pages, saved, failures] = [new Set<string>(), [] as string[], [] as string[]];
  let isOver = false;
  async function repeat(what: string, act: () => Promise<void>): Promise<void> {
    do {
      await act().catch((error) => failures.push(`${what}: ${String(error).slice(0, 200)}`));
      await new Promise((resolve) => setTimeout(resolve, 100));
    } while (!isOver);
  }
  async function read(): Promise<void> {
    const { status, body } = await server.ask(`${site.url}/`);
    expect(status).toBe(200);
    pages.add(/<p>(.*)<\/p>/.exec(body)?.[1] ?? body);
  }
  async function save(method: string, bytes: number, wait = 0): Promise<void> {
    const note = randomUUID();
    const body = bytes > 0 ? Buffer.alloc(bytes, "x") : undefined;
    const reply = await server.ask(`${site.url}/?note=${note}&wait=${wait}`, { method, body });
    expect(`${reply.status} ${reply.body}`).toBe(`200 saved ${bytes}`);
    saved.push(`note_${note}`);
  }
  const clients = [
    repeat("a page", read),
    repeat("a save", () => save("POST", 200_000)),
    // Longer than a container takes to start, or waits for its requests at a stop.
    repeat("a slow save", () => save("POST", 10, 6)),
    repeat("a link that acts", () => save("GET", 0)),
  ];
  const result = await work().finally(() => (isOver = true));
  await Promise.all(clients);
  expect(failures).toEqual([]);
  const stored = await site.succeed("wp", "option", "list", "--search=note_*", "--field=option_name");
  expect(saved.filter((name) => !stored.includes(name))).toEqual([]);
  return { result, pages: [...pages] };
}
