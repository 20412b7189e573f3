import { readFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { split } from "shlex";
import { afterAll, beforeAll, expect, test } from "vitest";
import type { Engine } from "../../host/engine.ts";
import { canStartDocker, trixieFiles } from "../support/docker.ts";
import { ownLabel, testEngine } from "../support/engine.ts";
import { testImage } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";
import { newSite, standIns, uniqueName } from "./host.ts";
import { workspace } from "./support.ts";

const here = workspace();
const name = uniqueName();
const [network, minio] = [`systemd-${name}`, `${name}-minio`];
const label = `--label=${ownLabel.name}=${ownLabel.value}`;
const awkward = String.raw`100% "$HOME" \ <a@b.test>`;
const stores = { LITESTREAM_ENDPOINT: `http://${minio}:9000`, UPLOADS_ENDPOINT: `http://${minio}:9000` };
const site = here.site(name, { ...newSite, ...stores, SMTP_FROM: awkward });

let engine: Engine, stand: Awaited<ReturnType<typeof standIns>>;
const podman = async (...args: string[]): Promise<string> => (await engine.run(args)).stdout;
const canRun = async (): Promise<boolean> => canStartDocker && (await testEngine()).name === "podman";

beforeAll(async () => {
  if (!(await canRun())) return;
  engine = await testEngine();
  stand = await standIns(engine, here.at("minio"));
  site.push("--image", await testImage(), "--with-secrets");
  await podman("network", "create", network);
  await podman(
    ...["run", "--detach", label, `--name=${minio}`, `--network=${network}`],
    ...stand.minio.volumes.map((volume) => `--volume=${volume}`),
    ...Object.entries(stand.minio.environment).map((pair) => `--env=${pair.join("=")}`),
    ...[stand.image, ...stand.minio.command],
  );
});

afterAll(async () => {
  await engine?.run(["pod", "rm", "--force", "--time=0", "--ignore", `${name}-pod`, `${name}-pod-0`], {
    reject: false,
  });
  await engine?.run(["rm", "--force", "--volumes", "--time=0", "--ignore", name, minio], { reject: false });
  for (const kind of ["secret", "volume"]) await engine?.run([kind, "rm", name], { reject: false });
  await engine?.run(["network", "rm", network], { reject: false });
  here[Symbol.dispose]();
});

async function expectServing(container: string): Promise<void> {
  await waitFor("the site", () => podman("exec", container, "mayfly-entrypoint", "health"), 90).catch(async () => {
    throw new Error((await engine.run(["logs", container], { all: true })).all);
  });
  await podman("healthcheck", "run", container);
  expect(await podman("exec", container, "wp", "option", "get", "home")).toBe(`https://${name}.test`);
  expect(await podman("exec", container, "printenv", "SMTP_FROM")).toBe(awkward);
  const facts = "{{.HostConfig.ReadonlyRootfs}} {{.HostConfig.Memory}} {{len .EffectiveCaps}}";
  expect(await podman("inspect", "--format", facts, container)).toBe(`true ${512 * 1024 * 1024} 0`);
}

test("podman 5's generator accepts the units, and the command that it makes serves the site", async ({ skip }) => {
  skip(!(await canRun()), "it takes podman as root, and Debian's packages");
  await here.manifest("quadlet", ...site, "--internal-ca", "--out", "units");
  const generator = path.join(await trixieFiles("podman"), "usr/libexec/podman/quadlet");
  const { stdout } = await execa(generator, ["-dryrun"], { env: { QUADLET_UNIT_DIRS: here.at("units") } });
  const units = Object.fromEntries(stdout.split(/^---/m).map((unit) => unit.split("---\n") as [string, string]));
  expect(Object.keys(units).sort()).toEqual(["", "caddy.service", `${name}-network.service`, `${name}.service`]);

  // There is no systemd here, so this does what it would: undo the escapes, and drop the options that talk to it.
  const words = split(/^ExecStart=(.*)$/m.exec(units[`${name}.service`] ?? "")?.[1]?.replaceAll("\\x20", " ") ?? "");
  const args = words.slice(2).filter((word) => !/^--(cidfile|sdnotify|cgroups)=/.test(word));
  await podman("run", label, ...args.map((word) => word.replace(/([%$])\1/g, "$1")));
  await expectServing(name);
  await podman("stop", name);

  const caddyfile = `--volume=${here.at("units/Caddyfile")}:/Caddyfile:ro`;
  const caddy = ["run", "--rm", "--network=none", `--volume=${stand.caddyVolume}`, caddyfile, stand.image, "caddy"];
  expect(await podman(...caddy, "validate", "--config", "/Caddyfile")).toContain("Valid configuration");
});

test("podman kube play serves the site from the Kubernetes objects", async ({ skip }) => {
  skip(!(await canRun()), "it takes podman as root, and Debian's packages");
  const written = JSON.parse(await here.manifest("kubernetes", ...site, "--out", "kube", "--json")) as {
    files: string[];
  };
  // What `kubectl create secret generic --from-file` makes, but that podman 4.3 does not decode it.
  const encoding = (await podman("--version")).includes(" 4.3.") ? "utf8" : "base64";
  const files = written.files.filter((file) => file.startsWith("secrets/"));
  const data = Object.fromEntries(files.map((it) => [path.basename(it), readFileSync(here.at("kube", it), encoding)]));
  const secret = JSON.stringify({ apiVersion: "v1", kind: "Secret", metadata: { name }, data });
  here.write("secret.json", secret);
  await podman("secret", "create", name, here.at("secret.json"));
  await podman("kube", "play", `--network=${network}`, here.at("kube", `${name}.yaml`));
  const container = await podman("ps", "--all", "--format={{.Names}}", `--filter=name=${name}-pod.*-site`);
  await expectServing(container);
});
