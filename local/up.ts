import { existsSync } from "node:fs";
import path from "node:path";
import { onInterrupt } from "../host/cleanup.ts";
import { loadSite } from "../site/config.ts";
import type { Sources } from "../site/sources.ts";
import { makeBuckets, readPulled } from "./buckets.ts";
import { findCompose } from "./compose.ts";
import { prepareImages } from "./images.ts";
import { checkPorts, portsOf } from "./ports.ts";
import { respondsToHttp, waitForService } from "./wait.ts";
import { runModeOf } from "./run-mode.ts";
import { adminUser, urlsOf, writeEnvFile } from "./settings.ts";
import { siteService } from "./site-service.ts";
import { containersOf, down, removeContainers, runningContainer, type Stack } from "./stack.ts";
import { helpersOf, profiles, saveState, type State } from "./state.ts";

export interface UpOptions extends Partial<Pick<State, "port" | "profiles" | "xdebug" | "mail">> {
  sources: Sources;
  /** Runs when the store is up and the site is not. */
  beforeSite?: () => Promise<void>;
}

export interface Running {
  project: string;
  urls: ReturnType<typeof urlsOf>;
  /** Null once the site has other users, as after a migration. */
  login: { user: string; password: string } | null;
  envFile: string;
  /** The id of the site's container. */
  container: string;
  pulled: boolean;
}

/** Builds the site's image and starts a new container of it, with whatever else of the stack is not running. */
export async function up(before: Stack, { sources, beforeSite, ...changes }: UpOptions): Promise<Running> {
  const stack = { ...before, state: { ...before.state, ...changes } };
  const { state, report } = stack;
  const ports = portsOf(state.port);
  const site = await loadSite(state.dir);
  const mode = await runModeOf(stack);
  const old = await containersOf(stack);
  const moving = state.port !== before.state.port;
  const live = old.filter(({ running }) => running).map(({ service }) => service);
  const helpers = helpersOf(state);
  const starting = ["site", ...helpers].filter((service) => moving || !live.includes(service));
  await checkPorts(state.port, starting, mode.hostNetwork);

  const compose = await findCompose(stack, mode.hostNetwork);
  const images = await prepareImages(stack, site, sources);
  await saveState(state);
  const envFile = await writeEnvFile(state);

  if (existsSync(path.join(state.dir, "secrets"))) {
    report.note(
      "The constants in secrets/ are production's, so this site goes without. Set test ones in compose.dev.yml.",
    );
  }

  // Ctrl-C leaves no stack half started.
  const withdraw = onInterrupt(async () => void (await down(stack)));
  const unwanted: string[] = ["site", ...(["mailpit", ...profiles] as const).filter((each) => !helpers.includes(each))];
  const leaving = old.filter(({ service, running }) => moving || !running || unwanted.includes(service));
  if (leaving.length > 0) await report.step("Stop what is being replaced", () => removeContainers(stack, leaving));

  await report.step(`Start MinIO${state.mail ? " and Mailpit" : ""}, and make the buckets`, async () => {
    await compose.up(images, {}, helpers);
    await waitForService(stack, "minio", () => respondsToHttp(ports.store, "/minio/health/cluster"));
    await makeBuckets(state);
    if (state.mail) await waitForService(stack, "mailpit", () => respondsToHttp(ports.mail, "/readyz"));
    if (state.profiles.includes("mariadb")) await waitForMariadb(stack);
  });
  await beforeSite?.();
  const pulled = await readPulled(state);
  await report.step("Start the site", async () => {
    await compose.up(images, await siteService(stack, site, mode, pulled));
    await waitForService(stack, "site", () => respondsToHttp(ports.site, "/_mayfly/ready"));
  });
  withdraw();

  const container = await runningContainer(stack, "site");
  const login = await loginOf(stack, container);
  return { project: state.project, urls: urlsOf(state), login, envFile, container, pulled: pulled !== undefined };
}

async function waitForMariadb(stack: Stack): Promise<void> {
  const id = await runningContainer(stack, "mariadb");
  const query = ["exec", id, "mariadb", "--no-defaults", "--host=127.0.0.1", "--user=wordpress", "--execute=SELECT 1"];
  await waitForService(stack, "mariadb", async () => !(await stack.engine.run(query, { reject: false })).failed);
}

/** The login that the site was installed with, if it still works. */
async function loginOf({ engine, state }: Stack, container: string): Promise<Running["login"]> {
  const check = ["wp", "user", "check-password", adminUser, state.adminPassword, "--skip-plugins", "--skip-themes"];
  const { failed } = await engine.run(["exec", container, ...check], { reject: false, stdin: "ignore" });
  return failed ? null : { user: adminUser, password: state.adminPassword };
}
