import { UserError } from "../host/errors.ts";
import * as pins from "../host/pins.ts";
import { type Deployment, stopSeconds } from "./deployment.ts";

export const hardening = { read_only: true, cap_drop: ["ALL"], security_opt: ["no-new-privileges"] };

export const serviceDefaults = {
  restart: "unless-stopped",
  stop_grace_period: `${stopSeconds}s`,
  logging: { driver: "json-file", options: { "max-size": "10m" } },
};

/** Under Swarm a name then leads straight to the containers, as under Compose, and not to a balancer of Swarm's. */
export function limitedTo(limits: { memory: string; cpus?: string }): object {
  return { endpoint_mode: "dnsrr", resources: { limits } };
}

export function secretName(site: Deployment, name: string): string {
  return `${site.name}.${name}`;
}

const redisHost = "MAYFLY_CONSTANT_WP_REDIS_HOST";

/** The MariaDB and Redis that a site gets in its own network, and its settings with their names in them. */
export function serversOf(site: Deployment) {
  const plain = { ...site.plain };
  const services: Record<string, object> = {};
  const volumes: Record<string, object> = {};
  const hasMariadb = /^(mariadb|mysql|db)(:3306)?$/i.test(plain.WORDPRESS_DB_HOST ?? "");
  if (hasMariadb) {
    plain.WORDPRESS_DB_HOST = `${site.name}-mariadb`;
    services[plain.WORDPRESS_DB_HOST] = mariadb(site);
    volumes[plain.WORDPRESS_DB_HOST] = {};
  }
  const namesRedis = redisHost in plain || redisHost in site.secrets;
  if (namesRedis ? plain[redisHost] === "redis" : hasMariadb || site.hasObjectCache) {
    plain[redisHost] = `${site.name}-redis`;
    services[plain[redisHost]] = redis(site);
  }
  return { plain, services, volumes };
}

const checkTimes = { interval: "10s", timeout: "5s", retries: 6, start_period: "2m" };

/** Its own entry point sets the password at each start, where the official one does so only at the first. */
function mariadb(site: Deployment): object {
  const [database, user] = [sqlName(site, "WORDPRESS_DB_NAME"), sqlName(site, "WORDPRESS_DB_USER")];
  const secret = secretName(site, "WORDPRESS_DB_PASSWORD");
  const script = String.raw`set -- --no-defaults --user=nobody --datadir=/var/lib/mysql --skip-name-resolve
[ -d /var/lib/mysql/mysql ] || { chown nobody /var/lib/mysql; mariadb-install-db "$@" --skip-test-db; }
password=$(sed "s/[\\\\']/\\\\&/g" /run/secrets/${secret})
cat >/tmp/start.sql <<SQL
SET NAMES utf8mb4;
CREATE DATABASE IF NOT EXISTS ${quoted(database)} CHARACTER SET utf8mb4;
CREATE OR REPLACE USER '${user}' IDENTIFIED BY '$password';
GRANT ALL ON ${quoted(database)}.* TO '${user}';
SQL
exec mariadbd "$@" --socket=/tmp/mariadb.sock --init-file=/tmp/start.sql --max-allowed-packet=256M --max-connections=500
`;
  return {
    image: pins.mariadb.image,
    entrypoint: ["sh", "-ec"],
    command: [script],
    secrets: [secret],
    networks: [site.name],
    volumes: [`${site.name}-mariadb:/var/lib/mysql`, { type: "tmpfs", target: "/tmp" }],
    ...hardening,
    cap_add: ["CHOWN", "DAC_OVERRIDE", "SETGID", "SETUID"],
    ...serviceDefaults,
    healthcheck: {
      // Podman splits a word at its spaces.
      test: ["CMD", "mariadb", "--no-defaults", "--socket=/tmp/mariadb.sock", "--execute=SELECT(1)"],
      ...checkTimes,
    },
    deploy: limitedTo({ memory: "1G" }),
  };
}

function redis(site: Deployment): object {
  return {
    image: pins.redis.image,
    user: "nobody",
    entrypoint: ["redis-server"],
    // It is only a cache, and the keys of an earlier database are never asked for again.
    command: ["--protected-mode", "no", "--save", "", "--maxmemory", "128mb", "--maxmemory-policy", "allkeys-lru"],
    networks: [site.name],
    ...hardening,
    ...serviceDefaults,
    healthcheck: { test: ["CMD", "redis-cli", "ping"], ...checkTimes },
    deploy: limitedTo({ memory: "192M" }),
  };
}

/** In backquotes, for a shell's here-document. */
function quoted(name: string): string {
  return `\\\`${name}\\\``;
}

function sqlName(site: Deployment, variable: string): string {
  const name = variable in site.secrets ? "" : (site.plain[variable] ?? "wordpress");
  if (/^[\w-]{1,64}$/.test(name) && name !== "root") return name;
  throw new UserError(
    `${variable} of ${site.name} is not valid for the MariaDB that the manifest sets up.`,
    "use letters, digits, dashes and underscores, and not root.",
  );
}
