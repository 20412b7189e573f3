import { writeFileSync } from "node:fs";
import path from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { findEngine } from "../../host/engine.ts";
import { silentReport } from "../../host/report.ts";

const noDaemon = "echo 'Cannot connect to the Docker daemon' >&2; exit 1";

/** Makes these stand-ins the only programs on the PATH. */
function machineWith(programs: Record<string, string>) {
  const folder = temporaryFolder();
  for (const [name, script] of Object.entries(programs)) {
    writeFileSync(path.join(folder.path, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  vi.stubEnv("PATH", folder.path);
  vi.stubEnv("MAYFLY_ENGINE", "");
  onTestFinished(() => folder[Symbol.dispose]());
  return folder;
}

afterEach(() => void vi.unstubAllEnvs());

test("a client with no daemon is not an engine, and the error says what each lacks", async () => {
  machineWith({ docker: noDaemon });
  await expect(findEngine(undefined, silentReport)).rejects.toThrow(
    "podman is not installed, and docker does not respond (Cannot connect to the Docker daemon)",
  );
});

test("a broken podman gives way to docker, unless it was asked for", async () => {
  machineWith({ podman: "exit 125", docker: "" });
  expect((await findEngine(undefined, silentReport)).name).toBe("docker");
  await expect(findEngine("podman", silentReport)).rejects.toThrow("podman does not respond");
  vi.stubEnv("MAYFLY_ENGINE", "lxc");
  await expect(findEngine(undefined, silentReport)).rejects.toThrow('MAYFLY_ENGINE is "lxc"');
});

test("podman keeps the settings that its user gave it", async () => {
  const machine = machineWith({ podman: 'echo "$CONTAINERS_CONF"' });
  vi.stubEnv("CONTAINERS_CONF", `${machine.path}/mine.conf`);
  const engine = await findEngine(undefined, silentReport);
  expect((await engine.run(["ps"])).stdout).toBe(`${machine.path}/mine.conf`);
});
