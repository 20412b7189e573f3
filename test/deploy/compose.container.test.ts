import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { request, type RequestOptions } from "node:https";
import { text } from "node:stream/consumers";
import { execa } from "execa";
import { expect, onTestFailed, onTestFinished, test } from "vitest";
import type { Engine } from "../../host/engine.ts";
import { mayfly } from "../support/cli.ts";
import { afterExit, startDaemon } from "../support/daemon.ts";
import { canStartDocker, dockerCompose, startDocker } from "../support/docker.ts";
import { connectTestcontainers, testEngine } from "../support/engine.ts";
import { freePort } from "../support/ports.ts";
import { admin, testImage } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";
import { dropIn } from "../image/mysql/support.ts";
import { newSite, standIns, uniqueName } from "./host.ts";
import { mysqlSettings, settingsOf, workspace } from "./support.ts";

const timeout = 900_000;

test(
  "two sites run behind Caddy on this machine's engine, and one moves to two replicas on MariaDB",
  { timeout },
  async () => {
    await connectTestcontainers();
    const [engine, https, store] = [await testEngine(), await freePort(), await freePort()];
    await using host = await composeHost(engine, { host: "127.0.0.1", port: https });
    const { here, compose, ask } = host;
    const published = {
      caddy: `ports: !override ["127.0.0.1:${https}:443"]`,
      minio: `ports: ["127.0.0.1:${store}:9000"]`,
    };
    await host.write(newSite, published);
    await compose("up", "--detach", "minio");
    await compose("up", "--detach");
    await host.expectBothSites();

    const reach = (name: string) => `echo @fsockopen("${name}", 8080, timeout: 2) ? "open" : "closed";`;
    const fromGarden = (name: string) => compose("exec", "-T", "garden", "php", "-r", reach(name));
    expect([await fromGarden("garden"), await fromGarden("shop")]).toEqual(["open", "closed"]);

    // A visitor who comes while there is no container waits for the next one.
    await compose("stop", "garden");
    const [visit] = await Promise.all([ask("garden", "/"), compose("up", "--detach", "--force-recreate", "garden")]);
    expect(visit.status).toBe(200);

    const wp = (replica: number, ...args: string[]) =>
      compose("exec", "-T", "--index", String(replica), "shop", "wp", ...args);
    await wp(1, "post", "update", "1", "--post_title=Written on SQLite 🌱");
    const login = await ask("shop", "/wp-login.php", { log: admin.user, pwd: admin.password });
    const cookie = login.headers["set-cookie"]?.map((line) => line.split(";")[0]).join("; ");

    // As docs/mysql.md has it.
    await compose("stop", "shop");
    const exported = await mayfly(["export", here.at("shop.sql")], {
      env: settingsOf("shop", `http://127.0.0.1:${store}`),
    });
    expect(exported).toMatchObject({ exitCode: 0 });
    await host.write({ ...newSite, ...mysqlSettings }, published);
    await compose("up", "--detach", "shop-mariadb", "shop-redis");
    const empty = await host.tryCompose(["run", "--rm", "-T", "shop"]);
    expect(empty.all).toContain("Try: the bucket has one: write a dump of it with `mayfly export`");
    const input = readFileSync(here.at("shop.sql"), "utf8");
    expect((await host.tryCompose(["run", "--rm", "-T", "shop", "wp", "db", "import", "-"], input)).all).toContain(
      "Success",
    );
    await compose("up", "--detach");

    /** The answers of both replicas, through Caddy. */
    async function fromBoth(path: string): Promise<string[]> {
      const answers = new Map<unknown, string>();
      await waitFor("both replicas", async () => {
        const { headers, body, status } = await ask("shop", path, undefined, { headers: { cookie } });
        if (status === 200) answers.set(headers["x-replica"], body);
        return answers.size === 2;
      });
      return [...answers.values()];
    }
    for (const page of await fromBoth("/")) expect(page).toContain("Written on SQLite 🌱");
    for (const page of await fromBoth("/wp-admin/profile.php")) expect(page).toContain(admin.email);
    await wp(2, "post", "update", "1", "--post_title=Edited on MariaDB");
    for (const page of await fromBoth("/")) expect(page).toContain("Edited on MariaDB");
    for (const service of ["garden", "shop", "shop-mariadb", "shop-redis"]) {
      // With no systemd, podman runs no health check by itself.
      const check = ["inspect", "--format", "{{json .Config.Healthcheck.Test}}", `${host.project}-${service}-1`];
      const [, ...command] = JSON.parse((await engine.run(check)).stdout) as string[];
      await compose("exec", "-T", service, ...command);
    }
    expect(await compose("exec", "-T", "shop-redis", "redis-cli", "keys", "*posts:1")).toMatch(/^\w+:posts:1$/);
  },
);

test("the same file runs under Docker, with Compose and then as a Swarm stack", { timeout }, async ({ skip }) => {
  skip(!canStartDocker, "starting a dockerd takes root, and Debian's packages");
  await using docker = await startDocker();
  const [engine, image] = [await testEngine(), await testImage()];
  await engine.run(["save", image], { buffer: false }).pipe("docker", ["load"], { env: docker.engine.env });

  // Docker's ports are in its own network namespace, and a socket file leads into that.
  using sockets = workspace();
  const socketPath = sockets.at("https");
  const bridge = `const net = require("net");
    net.createServer((near) => require("stream").pipeline(near, net.connect(443, "127.0.0.1"), near, () => {}))
      .listen(process.argv[1]);`;
  const bridging = await startDaemon([...docker.inside, process.execPath, "-e", bridge, socketPath], {
    ready: () => existsSync(socketPath),
  });
  onTestFinished(() => bridging.stop());
  await using host = await composeHost(docker.engine, { socketPath });
  await host.write(newSite);
  await host.compose("up", "--detach");
  await host.expectBothSites();
  await host.compose("exec", "-T", "shop", "wp", "post", "update", "1", "--post_title=Before the swarm");
  await host.compose("down");

  await docker.engine.run(["swarm", "init", "--advertise-addr", "127.0.0.1"]);
  const files = ["compose.yml", "test.yml"].flatMap((file) => ["--compose-file", host.here.at("out", file)]);
  await docker.engine.run(["stack", "deploy", "--resolve-image", "never", ...files, host.project]);
  await host.expectBothSites();
  expect((await host.ask("shop", "/")).body).toContain("Before the swarm");
});

/** Two sites, garden and shop, as `manifest compose` writes them. A second file adds a store and replaces the images. */
async function composeHost(engine: Engine, address: RequestOptions) {
  const [here, project, program] = [workspace(), uniqueName(), await dockerCompose()];
  const [image, stand] = [await testImage(), await standIns(engine, here.at("minio"))];
  const options = ["--project-name", project, "--file", here.at("out/compose.yml"), "--file", here.at("out/test.yml")];
  const down = ["down", "--volumes", "--timeout", "0"];
  const env = { DOCKER_HOST: process.env.DOCKER_HOST ?? "", ...engine.env };
  afterExit('"$@"', [program, ...options, ...down], env);
  const tryCompose = (args: string[], input = "") =>
    execa(program, [...options, ...args], { env, input, reject: false, all: true });
  let logs = "";
  onTestFailed(() => console.log(logs));

  async function compose(...args: string[]): Promise<string> {
    const { failed, stdout, all } = await tryCompose(args);
    if (failed) throw new Error(`compose ${args.join(" ")} failed:\n${all}`);
    return stdout;
  }

  async function write(shop: Record<string, string>, more: Record<string, string> = {}): Promise<void> {
    const naming = {
      WORDPRESS_CONFIG_EXTRA: `${newSite.WORDPRESS_CONFIG_EXTRA} header('X-Replica: ' . gethostname());`,
    };
    const sites = [
      ...here.site("garden", { ...newSite, SMTP_FROM: "$HOME <a@b.test>" }),
      ...here.site("shop", { ...shop, ...naming }),
    ];
    const images = ["--image", image, "--image", image];
    await here.manifest("compose", ...sites, ...images, "--internal-ca", "--out", "out", "--with-secrets", "--force");
    const services = {
      caddy: { image: stand.image, volumes: [stand.caddyVolume] },
      minio: { image: stand.image, ...stand.minio, networks: ["garden", "shop"], deploy: { endpoint_mode: "dnsrr" } },
      ...(shop.WORDPRESS_DB_HOST && {
        shop: { volumes: [`${dropIn.source}:${dropIn.target}:ro`] },
        "shop-mariadb": { image: stand.image },
        "shop-redis": { image: stand.image },
      }),
    };
    const lines = Object.entries(services).map(
      ([name, service]) => `  ${name}: ${JSON.stringify(service).slice(0, -1)}${more[name] ? `, ${more[name]}` : ""}}`,
    );
    here.write("out/test.yml", `version: "3.8"\nservices:\n${lines.join("\n").replaceAll("$", () => "$$")}\n`);
  }

  let ca: string | undefined;
  async function ask(site: string, path: string, form?: Record<string, string>, more: RequestOptions = {}) {
    const headers = { host: `${site}.test`, "content-type": "application/x-www-form-urlencoded", ...more.headers };
    const method = form ? "POST" : "GET";
    const sent = request({ ...address, ...more, servername: `${site}.test`, ca, path, method, headers, agent: false });
    const [response] = (await once(sent.end(form && String(new URLSearchParams(form))), "response")) as [
      IncomingMessage,
    ];
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }

  async function inService(name: string, ...command: string[]): Promise<string> {
    const { stdout: id } = await engine.run(["ps", "--quiet", "--filter", `name=${project}[-_]${name}[-.]1`]);
    return (await engine.run(["exec", id, ...command])).stdout;
  }

  async function expectBothSites(): Promise<void> {
    const root = "/data/caddy/pki/authorities/local/root.crt";
    ca = await waitFor("Caddy's authority", () => inService("caddy", "cat", root), 120);
    for (const site of ["garden", "shop"]) {
      await waitFor(site, async () => (await ask(site, "/_mayfly/writable")).status === 200, 180);
      expect((await ask(site, "/")).body).toContain(`https://${site}.test/hello-world/`);
    }
    for (const version of ["TLSv1.2", "TLSv1.3"] as const) {
      const { status } = await ask("garden", "/_mayfly/live", undefined, { minVersion: version, maxVersion: version });
      expect(status).toBe(200);
    }
    const old = { minVersion: "TLSv1", maxVersion: "TLSv1.1", ciphers: "DEFAULT@SECLEVEL=0" } as const;
    await expect(ask("garden", "/", undefined, old)).rejects.toThrow(/alert protocol version/);
    expect(await inService("garden", "printenv", "SMTP_FROM")).toBe("$HOME <a@b.test>");
    expect(await inService("garden", "grep", " / ", "/proc/mounts")).toMatch(/ ro,/);
  }

  return {
    ...{ here, project, compose, tryCompose, write, ask, expectBothSites },
    async [Symbol.asyncDispose]() {
      logs = (await tryCompose(["logs", "--tail", "25"])).all;
      await tryCompose(down);
      here[Symbol.dispose]();
    },
  };
}
