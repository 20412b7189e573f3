import { readdirSync } from "node:fs";
import { execa } from "execa";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";

/** Runs a command that has a temporary folder, sets itself up with `code`, and is interrupted. */
async function interrupted(code: string, signal = "SIGINT") {
  using temporary = temporaryFolder();
  const script = `
    import { once } from "node:events";
    import { handleInterrupts, onInterrupt, temporaryFolder } from ${JSON.stringify(packagePath("dist/host/cleanup.js"))};
    const interrupt = () => process.kill(process.pid, "${signal}");
    handleInterrupts();
    temporaryFolder();
    setInterval(() => {}, 1000);
    ${code}
    interrupt();`;
  const options = { env: { TMPDIR: temporary.path }, reject: false };
  const { exitCode, stdout, stderr } = await execa(process.execPath, ["--input-type=module", "-e", script], options);
  expect(readdirSync(temporary.path)).toEqual([]);
  return { exitCode, stdout, stderr };
}

test("cleanups run newest first, past one that fails, with those that the work adds meanwhile", async () => {
  const code = `
    onInterrupt(() => console.log("oldest"));
    onInterrupt(() => console.log("withdrawn"))();
    onInterrupt(() => { onInterrupt(() => console.log("late")); temporaryFolder(); console.log("went on"); });`;
  expect(await interrupted(code, "SIGTERM")).toMatchObject({ exitCode: 143, stdout: "late\noldest" });
});

test("a Ctrl-C that comes twice, as npm and pnpm have it, does not cut the cleanups short", async () => {
  const code = `
    globalThis.setTimeout = () => {}; // However slow the machine, no time passes between the two.
    onInterrupt(async () => { interrupt(); await once(process, "SIGINT"); console.log("cleaned"); });`;
  expect(await interrupted(code)).toEqual({ exitCode: 130, stdout: "cleaned", stderr: "" });
});

test("a cleanup that hangs is announced, and another Ctrl-C then ends it", async () => {
  const code = `onInterrupt(() => new Promise(() => setInterval(interrupt, 100)));`;
  expect(await interrupted(code)).toMatchObject({ exitCode: 130, stderr: expect.stringContaining("Ctrl-C again") });
});
