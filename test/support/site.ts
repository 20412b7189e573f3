import { type ContainerOptions, startContainer } from "./container.ts";
import { testImage } from "./image.ts";
import { freePort } from "./ports.ts";
import { waitFor } from "./wait.ts";

export { testImage };

export const admin = { user: "admin", password: "correct-horse-battery", email: "admin@example.org" };

/** The settings that install a new site, with `admin` as its login. */
export const installEnv = {
  MAYFLY_INSTALL: "true",
  MAYFLY_ADMIN_USER: admin.user,
  MAYFLY_ADMIN_PASSWORD: admin.password,
  MAYFLY_ADMIN_EMAIL: admin.email,
};

export interface SiteOptions extends Partial<ContainerOptions> {
  /** By default a free one. A replacement that is to have the same URL takes its predecessor's. */
  port?: number;
  /** False returns as soon as the container is started; `ready()` or `exited()` can follow. */
  wait?: boolean;
}

export type Site = Awaited<ReturnType<typeof startSite>>;

/** Runs a site's image. Its `url` is also its SITENAME, unless `env` has another. */
export async function startSite({ wait = true, ...options }: SiteOptions = {}) {
  const port = options.port ?? (await freePort());
  const url = `http://localhost:${port}`;
  const container = await startContainer({
    ...options,
    image: options.image ?? (await testImage()),
    env: {
      MAYFLY_LISTEN: "127.0.0.1",
      PORT: String(port),
      AWS_EC2_METADATA_DISABLED: "true",
      ...options.env,
      WORDPRESS_CONFIG_EXTRA: `${options.env?.WORDPRESS_CONFIG_EXTRA ?? ""}\n${noCallingOut}`,
    },
  });

  async function isReady(): Promise<boolean> {
    const probe = fetch(`http://127.0.0.1:${port}/_mayfly/ready`, { signal: AbortSignal.timeout(10_000) });
    return probe.then(async (response) => (await response.arrayBuffer(), response.ok)).catch(() => false);
  }

  /** Waits until it accepts writes. If it exits first or takes too long, the error has its log. */
  async function ready(seconds = 120): Promise<void> {
    let looks = 0;
    // Asking the engine costs far more than the probe does.
    const hasExited = async () => ++looks % 10 === 0 && !(await container.isRunning());
    const look = async () => ((await isReady()) ? "ready" : (await hasExited()) && "exited");
    const outcome = await waitFor("the site", look, seconds).catch(() => `was not ready after ${seconds} s`);
    if (outcome !== "ready") throw new Error(`The site ${outcome}. Its log:\n${await container.logs()}`);
  }

  /** Runs WP-CLI and gives its output. It throws on failure; `exec(["wp", …])` does not. */
  async function wp(...args: string[]): Promise<string> {
    const { failed, stdout, stderr } = await container.exec(["wp", ...args]);
    if (failed) throw new Error(`wp ${args.join(" ")} failed:\n${stdout}\n${stderr}`);
    return stdout;
  }

  if (wait) {
    await ready().catch(async (error) => {
      await container.remove();
      throw error;
    });
  }
  return {
    ...container,
    ...{ url, port, isReady, ready, wp },
    /** Follows no redirect unless asked to. */
    fetch: (path: string, init?: RequestInit) => fetch(url + path, { redirect: "manual", ...init }),
  };
}

/** Keeps WordPress from asking wordpress.org for updates, or reaching anything else that the test did not start. */
export const noCallingOut =
  "defined('WP_HTTP_BLOCK_EXTERNAL') || define('WP_HTTP_BLOCK_EXTERNAL', true); " +
  "defined('WP_ACCESSIBLE_HOSTS') || define('WP_ACCESSIBLE_HOSTS', '127.0.0.1');";
