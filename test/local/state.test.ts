import { cpSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { loadEnv, setting } from "../../host/env.ts";
import { writeEnvFile } from "../../local/settings.ts";
import { loadState, saveState } from "../../local/state.ts";

async function savedIn(parent: string) {
  const dir = path.join(parent, "Café Site");
  mkdirSync(dir);
  writeFileSync(path.join(dir, "mayfly.yaml"), "name: cafe\n");
  const state = { ...(await loadState(dir)), port: 8090 };
  await saveState(state);
  return state;
}

test("a moved repository keeps its stack, and a copied one gets its own", async () => {
  using parent = temporaryFolder();
  const { dir, project } = await savedIn(parent.path);
  cpSync(dir, `${dir} copy`, { recursive: true });
  expect((await loadState(`${dir} copy`)).project).not.toBe(project);
  renameSync(dir, `${dir} moved`);
  expect(await loadState(`${dir} moved`)).toMatchObject({ project, port: 8090 });
});

test("a damaged state says to delete it, and doing so leads to the same volumes", async () => {
  using parent = temporaryFolder();
  const { dir, project } = await savedIn(parent.path);
  writeFileSync(path.join(dir, ".mayfly/dev/state.json"), "{");
  await expect(loadState(dir)).rejects.toThrow("state.json is damaged");
  rmSync(path.join(dir, ".mayfly"), { recursive: true });
  expect((await loadState(dir)).project).toBe(project);
});

test("the env file is private, and wins over production's settings in the shell", async () => {
  using parent = temporaryFolder();
  const file = await writeEnvFile(await savedIn(parent.path));
  expect(statSync(file).mode & 0o077).toBe(0);
  writeFileSync(path.join(parent.path, "endpoint"), "https://s3.example.org");
  const env = { LITESTREAM_ENDPOINT_FILE: path.join(parent.path, "endpoint"), ...(await loadEnv(file)) };
  expect(setting(env, "LITESTREAM_ENDPOINT")).toBe("http://127.0.0.1:8091");
});
