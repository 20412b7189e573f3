import { expect, test } from "vitest";
import { silentReport } from "../../host/report.ts";
import { inspectImage } from "../../image/inspect.ts";
import { parentImage } from "../../image/parent-image.ts";
import { hostArchitecture } from "../../site/catalog.ts";
import { parseSite } from "../../site/config.ts";
import { failureOf, folderOf } from "../site/support.ts";
import { canStartDocker, startDocker } from "../support/docker.ts";
import { testImage } from "../support/image.ts";
import { build, publishRealParts } from "./support.ts";

const [own, foreign] = [hostArchitecture(), hostArchitecture() === "amd64" ? "arm64" : "amd64"] as const;

test.runIf(canStartDocker)(
  "in Docker's containerd store, a build for a server's platform follows one for this machine's",
  async () => {
    await testImage();
    await using docker = await startDocker({ containerdStore: true });
    const { engine } = docker;
    const builder = { engine, architecture: own, report: silentReport };
    const debian = await parentImage(parseSite("name: a", "."), "packages", builder, false);
    // One tag with both platforms, as after two pulls. Both hold this machine's programs, so no emulator is needed.
    const context = folderOf({ Dockerfile: `FROM --platform=linux/${own} ${debian.image}\n` });
    await engine.run(["build", "--platform=linux/amd64,linux/arm64", "--tag=localhost/both", context]);
    await publishRealParts();
    const on = (base: string) => folderOf({ "mayfly.yaml": `name: a\nbase: ${base}` });
    const [dir, options] = [on("localhost/both"), { engine, sources: "upstream", tag: "localhost/a" } as const];

    const local = await build(dir, options);
    const remote = await build(dir, { ...options, architecture: foreign });
    expect(remote.fingerprint).not.toBe(local.fingerprint);
    expect(await inspectImage(engine, remote.id)).toMatchObject({ id: remote.id, architecture: foreign });
    expect(await build(dir, { ...options, architecture: foreign })).toMatchObject({ id: remote.id, changed: false });
    const again = await build(dir, options);
    expect([again.fingerprint, again.said.filter((line) => !line.startsWith("Warning"))]).toEqual([
      local.fingerprint,
      ["Add the site's settings"],
    ]);

    const lacking = build(on(debian.image), { ...options, architecture: foreign });
    expect(await failureOf(lacking)).toContain(`for ${foreign}`);
    expect((await engine.run(["ps", "--all", "--quiet"])).stdout).toBe("");
  },
  900_000,
);
