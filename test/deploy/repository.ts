// A site's repository to deploy.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { temporaryFolder } from "../../host/cleanup.ts";
import type { Servers } from "../support/server.ts";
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
  function write(file: string, text: string | Buffer): void {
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
    assert.equal(exitCode, 0, String(all));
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
