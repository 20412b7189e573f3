import { execa } from "execa";
import { expect, test } from "vitest";
import { folderOf } from "../site/support.ts";
import { writeFiles } from "../support/archives.ts";
import { mayfly } from "../support/cli.ts";
import { canStartDocker, startDocker } from "../support/docker.ts";
import { testImage } from "../support/image.ts";
import { waitFor } from "../support/wait.ts";
import { tellingTheme, trialEnv } from "./support.ts";

test.runIf(canStartDocker)(
  "Docker's classic builder builds, and rebuilds, an image that Docker runs and stops",
  async () => {
    await testImage();
    await using docker = await startDocker();
    const cwd = folderOf({ ...tellingTheme, "mayfly.yaml": "name: a\nthemes: [./theme]" });
    const build = () => mayfly(["build-image"], { cwd, env: { ...docker.env, DOCKER_BUILDKIT: "0" } });
    expect(await build()).toMatchObject({ exitCode: 0, stderr: expect.stringContaining("Import it into docker") });
    writeFiles(cwd, { "theme/new.txt": "New" });
    expect((await build()).stderr).toMatch(/^ +Warning: WordPress .*\n==> Add the theme theme$/);
    expect((await build()).stdout).toContain("localhost/a:latest is up to date");

    const run = async (...args: string[]) => (await docker.engine.run(args)).stdout;
    const env = Object.entries({ ...trialEnv, WORDPRESS_CONFIG_EXTRA: "define('WP_HTTP_BLOCK_EXTERNAL', true);" });
    const flags = ["--detach", "--publish=127.0.0.1:8080:8080", "--health-interval=1s"];
    const id = await run("run", ...flags, ...env.map((pair) => `--env=${pair.join("=")}`), "localhost/a:latest");
    await waitFor(
      "a healthy container",
      async () => (await run("inspect", "-f", "{{.State.Health.Status}}", id)) === "healthy",
    );
    const get = `fetch("http://localhost:8080" + process.argv[1]).then((r) => r.text()).then(console.log)`;
    const [nsenter, namespace] = docker.inside;
    const page = async (path: string) => (await execa(nsenter, [namespace, process.execPath, "-e", get, path])).stdout;
    expect(JSON.parse(await page("/"))).toMatchObject({ sapi: "apache2handler", title: "Hello world!" });
    expect(await page("/wp-content/themes/theme/new.txt")).toBe("New");
    await run("stop", id);
    expect(await run("inspect", "-f", "{{.State.ExitCode}}", id)).toBe("0");
  },
  900_000,
);
