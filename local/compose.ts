import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { devNull } from "node:os";
import path from "node:path";
import { execa } from "execa";
import { parseDocument } from "yaml";
import { interruption, onInterrupt } from "../host/cleanup.ts";
import { UserError } from "../host/errors.ts";
import { writeWhole } from "../host/files.ts";
import { packagePath } from "../host/package.ts";
import { pypiFolder } from "../host/package-clients.ts";
import { onPath, runOrExplain } from "../host/programs.ts";
import { readText } from "../host/text.ts";
import type { Images } from "./images.ts";
import { podmanCompose } from "../host/pins.ts";
import { portsOf } from "./ports.ts";
import { accessKey } from "./settings.ts";
import type { Stack } from "./stack.ts";
import { statePath } from "./state.ts";

/** Not compose.override.yml, which Compose would also apply to a production compose.yml in the same folder. */
const overrideName = "compose.dev.yml";

export interface Compose {
  /** Starts the services named, or all of them. `site` is merged into the service of that name. */
  up(images: Images, site: object, services?: string[]): Promise<void>;
}

type Program = [string, ...string[]];

export async function findCompose(stack: Stack, hostNetwork: boolean): Promise<Compose> {
  const { state, engine } = stack;
  const override = await copyOverride(state.dir);
  const command = await findProgram(stack);
  const siteFile = statePath(state.dir, "dev", "site.yml");
  const files = ["-", ...(hostNetwork ? [packagePath("local/compose.host.yml")] : []), siteFile, ...override];
  return {
    async up(images, site, services = []) {
      // JSON is YAML. Compose would take a dollar sign, in a path say, for a variable.
      const text = JSON.stringify({ services: { site } }, null, 2).replaceAll("$", () => "$$");
      await writeWhole(siteFile, `${text}\n`, 0o600);
      const options = [
        // The repository's .env has production's keys, so it is not read.
        ...["--project-name", state.project, "--env-file", devNull],
        // Paths in the override start from the repository. podman-compose has no option for that, but takes the
        // working folder when the first file is standard input.
        ...(/podman.compose[^/]*$/.test(command.join(" ")) ? [] : ["--project-directory", state.dir]),
        ...files.flatMap((file) => ["--file", file]),
        ...[...state.profiles, ...(state.mail ? ["mail"] : [])].flatMap((profile) => ["--profile", profile]),
      ];
      const input = await readFile(packagePath("local/compose.yml"), "utf8");
      interruption.throwIfAborted();
      const starting = runOrExplain([...command, ...options, "up", "--detach", ...services], {
        failure: "Compose could not start the stack",
        advice: `${override.length > 0 ? `check ${overrideName}, then ` : ""}run mayfly dev down, and mayfly dev again.`,
        cwd: state.dir,
        env: { ...engine.env, ...variables(stack, images) },
        input,
        // Cut short, it leaves containers half made. So Ctrl-C does not reach it, and the clean-up waits for it.
        detached: true,
      });
      await starting.finally(onInterrupt(async () => void (await starting)));
    },
  };
}

function variables({ state }: Stack, images: Images): Record<string, string> {
  const named = (values: object, suffix: string): [string, string][] =>
    Object.entries(values).map(([name, value]) => [`MAYFLY_DEV_${name.toUpperCase()}_${suffix}`, String(value)]);
  return {
    ...Object.fromEntries([...named(images, "IMAGE"), ...named(portsOf(state.port), "PORT")]),
    MAYFLY_DEV_ACCESS_KEY: accessKey,
    MAYFLY_DEV_SECRET: state.secret,
  };
}

/** Compose gets a copy in UTF-8, however the file was saved, and only once it is known to be YAML. */
async function copyOverride(dir: string): Promise<string[]> {
  const file = [overrideName, overrideName.replace(/yml$/, "yaml")]
    .map((name) => path.join(dir, name))
    .find(existsSync);
  if (!file) return [];
  const text = await readText(file);
  const document = parseDocument(text);
  const [fault] = document.errors;
  if (fault) throw new UserError(`${file}: ${fault.message.split(":\n")[0]}.`, "fix that line.");
  if (document.contents === null) return [];
  const copy = statePath(dir, "dev", overrideName);
  await writeWhole(copy, text, 0o600);
  return [copy];
}

async function findProgram({ engine, report }: Stack): Promise<Program> {
  const chosen = process.env.MAYFLY_COMPOSE;
  if (chosen) {
    const program = onPath(chosen);
    if (program) return [program];
    throw new UserError(`MAYFLY_COMPOSE is "${chosen}", which is no program.`, "give its name or its whole path.");
  }
  if (engine.name === "docker") {
    if (await hasVersion(["docker", "compose"], /./)) return ["docker", "compose"];
    if (await hasVersion(["docker-compose"], /^v?(?!1\.)\d/)) return ["docker-compose"];
    throw new UserError("Docker has no Compose here, or only version 1.", "install Docker's Compose plugin.");
  }
  // Older ones lack profiles, or x-podman.
  if (await hasVersion(["podman-compose"], /^(?!0\.|1\.[0-4]\.)\d/)) return ["podman-compose"];
  const folder = await pypiFolder(podmanCompose, report);
  return ["python3", path.join(folder, "podman_compose.py")];
}

async function hasVersion([program, ...args]: Program, wanted: RegExp): Promise<boolean> {
  const { failed, stdout } = await execa(program, [...args, "version", "--short"], { reject: false });
  return !failed && wanted.test(stdout);
}
