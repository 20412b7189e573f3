import { writeWhole } from "../host/files.ts";
import { portsOf } from "./ports.ts";
import { type State, statePath } from "./state.ts";

export const accessKey = "local-access-key";
export const adminUser = "admin";

type Settings = Record<string, string>;

export function urlsOf({ port, mail }: State) {
  const ports = portsOf(port);
  return {
    site: `http://localhost:${ports.site}`,
    store: `http://127.0.0.1:${ports.store}`,
    console: `http://localhost:${ports.console}`,
    mail: mail ? `http://localhost:${ports.mail}` : null,
  };
}

/** The settings that lead the CLI to the local stack. */
export function hostSettings(state: State): Settings {
  return storeSettings(state, urlsOf(state).store);
}

/** Writes them as an env file, and gives its path. */
export async function writeEnvFile(state: State): Promise<string> {
  const file = statePath(state.dir, "local.env");
  // Production's settings may be in the shell's environment, and the _FILE form of a name wins over the name.
  const lines = Object.entries(hostSettings(state)).map(([name, value]) => `${name}=${value}`);
  const blanks = Object.keys(hostSettings(state)).map((name) => `${name}_FILE=`);
  const heading = "# The local stack, for --env-file. `mayfly dev` writes this anew each time.";
  const closing = "# Empty, so that none of these in the shell's environment can lead to another site.";
  await writeWhole(file, [heading, ...lines, "", closing, ...blanks, ""].join("\n"), 0o600);
  return file;
}

/** What `dev pull` notes beside a copy of production. */
export interface Pulled {
  mediaUrl: string | null;
}

/** The environment of the site's container. Nothing in it comes from the user's own, which may be production's. */
export function containerSettings(state: State, hostNetwork: boolean, pulled?: Pulled): Settings {
  const ports = portsOf(state.port);
  const reach = (service: string, usual: number, own: number) => (hostNetwork ? ["127.0.0.1", own] : [service, usual]);
  const [redisHost, redisPort] = reach("redis", 6379, ports.redis);
  // Without Mailpit, mail must still go nowhere else, whatever server a plugin names. Nothing listens there.
  const mailServer = state.mail ? reach("mailpit", 1025, ports.smtp) : ["127.0.0.1", ports.smtp];
  return {
    ...storeSettings(state, `http://${reach("minio", 9000, ports.store).join(":")}`),
    PORT: String(state.port),
    MAYFLY_DEV: "true",
    // The port, and with it SITENAME, may have changed since a container was killed.
    MAYFLY_TAKEOVER: "true",
    // So that it follows a migration at once.
    MAYFLY_POLL_SECONDS: "1",
    MAYFLY_INSTALL: "true",
    MAYFLY_ADMIN_USER: adminUser,
    MAYFLY_ADMIN_PASSWORD: state.adminPassword,
    MAYFLY_ADMIN_EMAIL: "admin@example.org",
    SMTP_URL: `smtp://${mailServer.join(":")}`,
    SMTP_FROM: "wordpress@example.org",
    // By this, plugins know not to act as the live site.
    MAYFLY_CONSTANT_WP_ENVIRONMENT_TYPE: "local",
    // Otherwise WordPress keeps its list of a theme's patterns for half an hour.
    MAYFLY_CONSTANT_WP_DEVELOPMENT_MODE: "theme",
    // That mode turns WP_DEBUG on, which would print every old plugin's notices into the page.
    WORDPRESS_DEBUG: "false",
    ...(state.profiles.includes("redis") && {
      MAYFLY_CONSTANT_WP_REDIS_HOST: String(redisHost),
      MAYFLY_CONSTANT_WP_REDIS_PORT: String(redisPort),
    }),
    ...(state.profiles.includes("mariadb") && {
      WORDPRESS_DB_HOST: reach("mariadb", 3306, ports.mariadb).join(":"),
      WORDPRESS_DB_NAME: "wordpress",
      WORDPRESS_DB_USER: "wordpress",
      WORDPRESS_DB_PASSWORD: state.secret,
    }),
    ...(pulled && {
      MAYFLY_CRON: "false",
      MAYFLY_NOINDEX: "true",
      MAYFLY_CONSTANT_WP_HTTP_BLOCK_EXTERNAL: "true",
      // In place of any exceptions that mayfly.yaml makes for production.
      MAYFLY_CONSTANT_WP_ACCESSIBLE_HOSTS: "localhost",
    }),
    ...(pulled?.mediaUrl && { MAYFLY_MEDIA_FALLBACK_URL: pulled.mediaUrl }),
  };
}

function storeSettings(state: State, endpoint: string): Settings {
  const store = (name: string, bucket: string): Settings => ({
    [`${name}_BUCKET`]: bucket,
    [`${name}_ENDPOINT`]: endpoint,
    [`${name}_REGION`]: "us-east-1",
    [`${name}_ACCESS_KEY_ID`]: accessKey,
    [`${name}_SECRET_ACCESS_KEY`]: state.secret,
  });
  return {
    SITENAME: urlsOf(state).site,
    ...store("LITESTREAM", "litestream/wp"),
    ...store("UPLOADS", "uploads"),
    UPLOADS_PUBLIC_URL: `http://localhost:${portsOf(state.port).store}/uploads`,
  };
}
