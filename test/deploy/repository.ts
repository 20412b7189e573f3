// A site's repository to deploy, and visitors and editors who use it meanwhile.
import { randomUUID } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import type { Servers, TestServer } from "../support/server.ts";
import { newSite } from "./host.ts";

/** Saves a note for `?note=`, by any method, after `?wait=` seconds. It answers with the length of the body. */
const notes = `<?php
add_action('init', function () {
    if (!isset($_GET['note'])) return;
    usleep((int) (1e6 * ($_GET['wait'] ?? 0)));
    add_option('note_' . $_GET['note'], 'saved', '', false);
    exit('saved ' . strlen(file_get_contents('php://input')));
});`;

export type Repository = Awaited<ReturnType<typeof makeRepository>>;

export async function makeRepository(servers: Servers, name: string) {
  const folder = temporaryFolder();
  function write(file: string, text: string): void {
    mkdirSync(path.dirname(path.join(folder.path, file)), { recursive: true });
    writeFileSync(path.join(folder.path, file), text);
  }
  const url = `https://${name}.test`;
  const settings = { SITENAME: url, ...(await servers.minio.stores()).env, ...newSite };
  const setEnv = (more: Record<string, string> = {}, file = ".env") =>
    write(
      file,
      Object.entries({ ...settings, ...more })
        .map(([key, value]) => `${key}=${value}\n`)
        .join(""),
    );
  /** Every page then says `edition`, after running `php`. */
  const setTheme = (edition: string, php = "") => write("theme/index.php", `<?php ${php} ?><p>${name} ${edition}</p>`);
  write("mayfly.yaml", `name: ${name}\nthemes: [./theme]\nmu-plugins: [./notes.php]\n`);
  write("theme/style.css", "/* Theme Name: Plain */");
  write("notes.php", notes);
  setEnv();
  setTheme("first");

  const mayfly = (...args: string[]) => servers.mayfly(args, { cwd: folder.path });
  /** Runs a command that must succeed, and gives all that it prints. */
  async function succeed(...args: string[]): Promise<string> {
    const { exitCode, all } = await mayfly(...args);
    expect(exitCode, String(all)).toBe(0);
    return String(all);
  }
  return {
    name,
    url,
    dir: folder.path,
    settings,
    write,
    setEnv,
    setTheme,
    mayfly,
    succeed,
    [Symbol.dispose]: () => folder[Symbol.dispose](),
  };
}

export const quickDeploy = ["deploy", "--env-file", ".env", "--skip-rehearsal"];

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
