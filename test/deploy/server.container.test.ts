// One story, in order: each test starts from the server that the last one left.
import { existsSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { canStartServers, type Servers, startServers, type TestServer } from "../support/server.ts";
import { admin } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";
import { underLoad } from "./load.ts";
import { makeRepository, quickDeploy, type Repository } from "./repository.ts";

describe.skipIf(!canStartServers)("mayfly deploy", { timeout: 900_000 }, () => {
  let servers: Servers;
  let server: TestServer;
  let garden: Repository;
  let shop: Repository;

  beforeAll(async () => {
    servers = await startServers();
    server = await servers.start();
    [garden, shop] = [await makeRepository(servers, "garden"), await makeRepository(servers, "shop")];
    Object.assign(servers.dns, {
      "garden.test": server.address,
      "shop.test": "192.0.2.7",
      "www.shop.test": "192.0.2.7",
    });
  });

  afterAll(async () => {
    await servers?.[Symbol.asyncDispose]();
    for (const site of [garden, shop]) site?.[Symbol.dispose]();
  });

  const frontPage = async (site: Repository, on = server) => (await on.ask(`${site.url}/`)).body;
  const containers = async (site: Repository, on = server, engine = "docker") =>
    (await on.sh(`${engine} ps --all --quiet --filter label=wp-mayfly.site=${site.name}`)).split("\n").filter(Boolean);

  async function expectWorking(site: Repository, edition: string, on = server, engine = "docker"): Promise<void> {
    await waitFor(
      `${site.name} to take a save`,
      async () => (await on.ask(`${site.url}/?note=x`, { method: "POST" })).status === 200,
      240,
    );
    await waitFor(`${site.name} to have one container`, async () => (await containers(site, on, engine)).length === 1);
    expect(await frontPage(site, on)).toContain(`${site.name} ${edition}`);
  }

  /** Starts a deploy, and returns once the server has begun to switch. */
  async function deployUntilSwitch(site: Repository) {
    const running = site.mayfly(...quickDeploy);
    let said = "";
    running.stderr?.on("data", (chunk) => (said += chunk));
    await waitFor("the switch", () => said.includes("Saves wait"), 300);
    return { running };
  }

  test("a server whose ports are taken is left as it was", async () => {
    await server.sh("systemd-run --unit=old-site systemd-socket-activate --listen=80 true");
    const { exitCode, all } = await garden.mayfly("deploy", "--env-file", ".env", ...server.options);
    await server.sh("systemctl stop old-site");
    expect(all).toMatch(/port 80 is taken by systemd-socket/);
    expect(exitCode).toBe(1);
    expect(await server.sh("command -v docker || true")).toBe("");
    expect(existsSync(`${garden.dir}/mayfly.hosts`)).toBe(false);
  });

  test("a blank server gets an engine, and a new site on HTTPS", async () => {
    const said = await garden.succeed("deploy", "--env-file", ".env", "--www", ...server.options);
    expect(said).toMatch(/Docker will be installed[^]*Log in, open each screen[^]*Install Docker on/);
    expect(said).toMatch(/Warning: www\.garden\.test is not in DNS/);
    expect(await frontPage(garden)).toContain("garden first");
    expect((await server.ask("https://www.garden.test/")).headers.location).toBe("https://garden.test/");
    const form = { "content-type": "application/x-www-form-urlencoded" };
    const body = new URLSearchParams({ log: admin.user, pwd: admin.password }).toString();
    const login = await server.ask(`${garden.url}/wp-login.php`, { method: "POST", body, headers: form });
    expect(login.headers.location).toBe("https://garden.test/wp-admin/");
    expect(await garden.succeed("logs")).toContain(`${servers.minio.endpoint.split(/[/:]/)[3]} POST /wp-login.php 302`);
  });

  test("the administrator's password is nowhere on the server, and a key is only in its file", async () => {
    const everywhere =
      "journalctl --output=export; docker inspect $(docker ps --quiet); cat /proc/[0-9]*/cmdline || true";
    const shown = await server.sh(`{ ${everywhere}; } | tr -d '\\0'`);
    expect(shown).toContain("LITESTREAM_SECRET_ACCESS_KEY_FILE");
    for (const secret of [admin.password, servers.minio.secretKey]) {
      expect(shown).not.toContain(secret);
      expect(shown).not.toContain(btoa(secret).slice(0, -4));
    }
    const holders = (text: string) =>
      server.sh(`grep -rlF ${text} /var/lib/mayfly-server /var/lib/docker/{containers,volumes} /etc || true`);
    expect(await holders(admin.password)).toBe("");
    expect(await holders(servers.minio.secretKey)).toContain("secrets/LITESTREAM_SECRET_ACCESS_KEY");
    await expect(server.sh("runuser -u keeper -- ls /var/lib/mayfly-server")).rejects.toThrow("Permission denied");
  });

  test("a second site shares the server and the layers, and cannot reach the first", async () => {
    const before = await containers(garden);
    const { stdout, stderr } = await shop.mayfly(...quickDeploy, ...server.options, "--json");
    expect(stderr).toContain(`shop.test points to 192.0.2.7, and this server is ${server.address}`);
    expect(stderr).toContain("www.shop.test is in DNS too");
    expect(JSON.parse(String(stdout))).toMatchObject({ outcome: "deployed", isInDns: false, unreachable: null });
    expect(JSON.parse(String(stdout)).sentBytes).toBeLessThan(100_000);
    expect([await frontPage(garden), await frontPage(shop)]).toEqual(["<p>garden first</p>", "<p>shop first</p>"]);
    expect(await containers(garden)).toEqual(before);

    const address = await server.sh(
      `docker inspect --format '{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}' ${before[0]}`,
    );
    const reach = `echo @fsockopen("${address}", 8080, timeout: 2) ? "open" : "closed";`;
    expect([await garden.succeed("wp", "eval", reach), await shop.succeed("wp", "eval", reach)]).toEqual([
      "open",
      "closed",
    ]);
  });

  test("a site cannot take another's name", async () => {
    const { all } = await shop.mayfly(...quickDeploy, "--alias", "www.garden.test");
    expect(all).toContain("the site garden already serves www.garden.test");
  });

  test("a deploy with nothing new leaves the container, and moves to a newer Caddy only if that starts", async () => {
    const caddy = () => server.sh("docker ps --format '{{.Image}}' --filter name=mayfly-proxy");
    const [before, oldCaddy] = [await containers(garden), await caddy()];
    servers.hub.publish();
    expect(await garden.succeed("deploy", "--env-file", ".env")).toContain("already serves https://garden.test");
    const newCaddy = await caddy();
    expect(newCaddy).toMatch(/^\w+$/);
    expect(newCaddy).not.toBe(oldCaddy);

    servers.hub.publish("/nowhere");
    expect(await garden.succeed("deploy", "--env-file", ".env")).toContain("A newer Caddy does not start");
    expect([await caddy(), await containers(garden)]).toEqual([newCaddy, before]);
    expect(await frontPage(shop)).toContain("shop first");
    servers.hub.publish();
    await garden.succeed("deploy", "--env-file", ".env");
  });

  test("a deploy under load fails no request and loses no write, at this site or its neighbour", async () => {
    garden.setTheme("second");
    const deploy = () => underLoad(server, garden, () => garden.succeed(...quickDeploy));
    const { result, pages } = await underLoad(server, shop, deploy);
    expect([result.pages, pages]).toEqual([["garden first", "garden second"], ["shop first"]]);
    expect(await containers(garden)).toHaveLength(1);
  });

  test("the rehearsal stops an image that breaks one page", async () => {
    const before = await containers(garden);
    garden.setTheme("broken", "if (is_single()) no_such_function();");
    const { exitCode, stdout } = await garden.mayfly("deploy", "--env-file", ".env");
    expect(stdout).toMatch(/The theme theme[^]*no_such_function[^]*Nothing was deployed/);
    expect(exitCode).toBe(2);
    expect(await containers(garden)).toEqual(before);
  });

  test.for([
    ["does not start", "no_such_function();", /did not start[^]*no_such_function/],
    [
      "takes the site and then fails",
      "if (PHP_SAPI === 'apache2handler') status_header(500);",
      /front page fails \(status 500\)/,
    ],
  ] as const)("an image that %s gets no visitor, and the old one takes every save", async ([, php, cause]) => {
    garden.setTheme("broken", php);
    const { result, pages } = await underLoad(server, garden, () => garden.mayfly(...quickDeploy));
    expect(result.stderr).toMatch(cause);
    expect(result.exitCode).toBe(1);
    expect(pages).toEqual(["garden second"]);
    expect(await containers(garden)).toHaveLength(1);
  });

  test("rollback returns to the image before, keeps today's settings, and says how the schema has moved", async () => {
    garden.setTheme("second");
    const key = String.raw`it's \a $ecret "é" ; #`;
    garden.setEnv({ MAYFLY_CONSTANT_API_KEY: key });
    await garden.succeed(...quickDeploy);
    await garden.succeed("wp", "eval", "$GLOBALS['wpdb']->query('ALTER TABLE wp_links ADD extra int');");

    const { result, pages } = await underLoad(server, garden, () => garden.succeed("rollback"));
    expect(pages).toEqual(["garden second", "garden first"]);
    expect(result).toMatch(/schema has changed since:\n {2}- the table wp_links has changed\nIf/);
    expect(await garden.succeed("wp", "eval", "echo API_KEY;")).toBe(key);
    expect((await garden.mayfly("rollback")).stderr).toContain("has no earlier image");

    await garden.succeed(...(/mayfly (restore .*)/.exec(result)?.[1]?.split(" ") ?? []));
    const columns = () =>
      garden.succeed("wp", "eval", "echo implode(',', $GLOBALS['wpdb']->get_col('DESCRIBE wp_links'));");
    await waitFor("the restored schema", async () => /link_rss$/.test(await columns()), 120);
  });

  test("wp passes on its input and its exit code", async () => {
    const input = "line one\n'two' $(three)";
    expect(await servers.mayfly(["wp", "option", "add", "piped"], { cwd: garden.dir, input })).toMatchObject({
      exitCode: 0,
    });
    expect(await garden.succeed("wp", "option", "get", "piped")).toBe(input);
    expect(await garden.mayfly("wp", "eval", "exit(7);")).toMatchObject({ exitCode: 7 });
  });

  test("a deploy whose connection is cut is finished by the server", async () => {
    garden.setTheme("third");
    await underLoad(server, garden, async () => {
      const { running } = await deployUntilSwitch(garden);
      await server.sh("kill -KILL $(grep -laE '^sshd: keeper' /proc/[0-9]*/cmdline | cut -d/ -f3)");
      expect((await running).stderr).toContain("was lost");
      await waitFor("the new page", async () => (await frontPage(garden)).includes("third"), 120);
    });
    await expectWorking(garden, "third");
  });

  test("of two deploys at once one goes live whole, and old images are pruned", async () => {
    const images: string[] = [];
    for (const edition of ["fourth", "fifth"]) {
      garden.setTheme(edition);
      images.push(JSON.parse(String((await garden.mayfly("build-image", "--json")).stdout)).id);
    }
    const both = await Promise.all(images.map((image) => garden.mayfly(...quickDeploy, "--image", image)));
    const winner = both.findIndex(({ exitCode }) => exitCode === 0);
    expect(both[1 - winner]?.stderr).toContain("Another deploy of garden has gone live meanwhile");
    await expectWorking(garden, ["fourth", "fifth"][winner] as string);

    for (const edition of ["sixth", "seventh"]) {
      garden.setTheme(edition);
      await garden.succeed(...quickDeploy);
    }
    expect((await server.sh("docker images --quiet localhost/mayfly-site/garden")).split("\n")).toHaveLength(4);
  });

  test("both sites come back after a crash, a lost image, a restart of the engine, and a power cut in mid-deploy", async () => {
    await server.sh(`docker kill ${(await containers(shop))[0]}`);
    await expectWorking(shop, "first");

    await server.sh("systemctl stop mayfly@shop; docker rmi $(docker images --quiet localhost/mayfly-site/shop)");
    await server.sh("systemctl start mayfly@shop");
    await expectWorking(shop, "first");

    await server.sh("systemctl restart docker");
    await expectWorking(garden, "seventh");
    await expectWorking(shop, "first");

    garden.setTheme("unfinished", "if (PHP_SAPI === 'apache2handler') sleep(50);");
    const { running } = await deployUntilSwitch(garden);
    await waitFor("the new container to take the site", () =>
      server
        .sh("cat /var/lib/mayfly-server/sites/garden/next")
        .then((id) => server.sh(`docker exec mayfly-garden-${id} mayfly-entrypoint health && echo ready`)),
    );
    await server.stop({ cut: true });
    await server.boot();
    await running;
    await expectWorking(garden, "seventh");
    await expectWorking(shop, "first");
  });

  test("a move to a server with podman retires the old container, even if its server is off at the time", async () => {
    const second = await servers.start({ podman: true });
    const oldHosts = readFileSync(`${garden.dir}/mayfly.hosts`, "utf8");
    garden.setTheme("moved");
    await server.stop();
    const said = await garden.succeed(...quickDeploy, "--host", `root@${second.address}`, "--ssh", servers.ssh);
    expect(said).toContain("If that server starts again, it takes the site back");
    expect(said).not.toContain("Docker");
    await expectWorking(garden, "moved", second, "podman");
    expect(await garden.succeed("wp", "option", "get", "piped")).toContain("line one");

    await server.boot();
    await expectWorking(garden, "seventh");
    expect(await garden.succeed(...quickDeploy)).toContain(`Take the site off keeper@${server.address}`);
    expect(readFileSync(`${garden.dir}/mayfly.hosts`, "utf8")).not.toContain(`@${server.address}`);
    expect(
      await server.sh("docker ps --all; docker images; ls /var/lib/mayfly-server/sites /etc/systemd/system/*"),
    ).not.toContain("garden");
    await expectWorking(shop, "first");
    const hosts = readFileSync(`${garden.dir}/mayfly.hosts`, "utf8");
    garden.write("mayfly.hosts", oldHosts);
    expect((await garden.mayfly(...quickDeploy)).stderr).toContain("pull the repository's latest commit");
    garden.write("mayfly.hosts", hosts);

    await second.stop();
    await second.boot();
    await expectWorking(garden, "moved", second, "podman");
    // The same server under another name is not a former one.
    garden.setTheme("again");
    const { result } = await underLoad(second, garden, () =>
      garden.succeed(...quickDeploy, "--host", `keeper@${second.address}`, "--ssh", servers.ssh),
    );
    expect(result).toContain("is this same server");
    await expectWorking(garden, "again", second, "podman");
  });

  test("a full disk leaves the traffic where it is", async () => {
    const round = "timeout 10 /var/lib/mayfly-server/sites/shop/program/main.sh supervise shop";
    const upstream = "/var/lib/mayfly-server/proxy/config/upstreams/shop.reads";
    const before = await server.sh(`cat ${upstream}`);
    await server.sh(`printf x >>${upstream}; (trap '' XFSZ; ulimit -f 0; ${round} 2>&1) | cat`);
    expect(await server.sh(`cat ${upstream}`)).toContain(before);
    await server.sh(`printf %s ${before} >${upstream}`);
  });

  test("--remove takes a site off its server, and only with --force", async () => {
    expect((await shop.mayfly("deploy", "--remove", "--env-file", ".env")).stderr).toContain("add --force");
    await expectWorking(shop, "first");
    await shop.succeed("deploy", "--remove", "--force", "--env-file", ".env");
    expect(await containers(shop)).toEqual([]);
    await expect(frontPage(shop)).rejects.toThrow();
    expect(existsSync(`${shop.dir}/mayfly.hosts`)).toBe(false);
  });
});
