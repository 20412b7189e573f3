import { readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { parseEnv } from "../../../host/env.ts";
import { silentReport } from "../../../host/report.ts";
import { openVm } from "../../../migrate/vm/source.ts";
import { logIn, startBrowser } from "../../support/browser.ts";
import { mayfly } from "../../support/cli.ts";
import { type Minio, startMinio } from "../../support/minio.ts";
import { freePort } from "../../support/ports.ts";
import { type Site, startSite } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { readFiles } from "../code/files.ts";
import { readUploads } from "./local-machine.ts";
import { dbPassword, failingLink, type OldMachine, startOldMachine, visit } from "./old-machine.ts";
import { testEngine } from "../../support/engine.ts";

let vm: OldMachine;
let minio: Minio;
const folder = temporaryFolder();
const images: string[] = [];
const owner = { user: "owner", password: "old-password" };

beforeAll(async () => {
  [vm, minio] = await Promise.all([startOldMachine(), startMinio()]);
});

afterAll(async () => {
  await Promise.all([vm?.[Symbol.asyncDispose](), minio?.stop()]);
  if (images.length > 0) await (await testEngine()).run(["rmi", ...images]);
  folder[Symbol.dispose]();
});

/** Empty buckets, an empty repository and a new address. */
async function newHome(name: string) {
  const [stores, port] = [await minio.stores(), await freePort()];
  const [siteDir, url] = [`${folder.path}/${name}`, `http://new-${name}.localhost:${port}`];
  const env = { ...stores.env, SITENAME: url };
  const tag = `localhost/mayfly-test:moved-${name}-${port}`;
  return {
    ...{ ...stores, siteDir, url, env },
    migrate: (...args: string[]) =>
      mayfly(["migrate", "--no-rehearse", "--from", "vm", "--site", siteDir, ...args], { env }),
    async buildAndRun(): Promise<Site> {
      succeeded(await mayfly(["build-image", "--site", siteDir, "--tag", tag]));
      images.push(tag);
      const secrets = parseEnv(readFileSync(`${siteDir}/secrets/constants.env`, "utf8"), "");
      return startSite({ image: tag, port, env: { ...env, ...secrets, MAYFLY_POLL_SECONDS: "1" } });
    },
  };
}

function succeeded<T extends { exitCode?: number; stderr: unknown }>(result: T): T {
  expect(result.exitCode, String(result.stderr)).toBe(0);
  return result;
}

/** The pages must be the same bytes, but for the addresses of the site and its uploads. */
async function expectSamePages(oldUrl: string, newUrl: string, siteOf = (url: string) => url) {
  const plain = async (url: string, path: string) => {
    const { status, body } = await visit(siteOf(url) + path);
    const text = body.replace(/<script.*?<\/script>/gs, "").replace(/http:[^" ]*\/uploads\//g, "UPLOADS/");
    return { status, text: text.replaceAll(new URL(url).host, "HOST") };
  };
  for (const path of ["/", "/menu/", "/creme-brulee/", "/?s=back", "/no-such-page/"]) {
    const old = await plain(oldUrl, path);
    expect(old.text).toMatch(/Edited on the server.*Seal intact/s);
    expect(await plain(newUrl, path), path).toEqual(old);
  }
}

async function expectPicture(newUrl: string) {
  const picture = /src="([^"]+loaf[^"]*)"/.exec((await visit(`${newUrl}/creme-brulee/`)).body)![1]!;
  const { status, location } = await visit(picture);
  expect(location ? (await visit(location)).status : status).toBe(200);
}

describe("a single site", () => {
  const root = `/var/www/it's a bakery`;
  const login = () => ["--host", "me@old", "--ssh", vm.ssh];
  const logins = async () => (await vm.logs()).split("Accepted publickey").length;
  let oldUrl: string;
  let home: Awaited<ReturnType<typeof newHome>>;
  let site: Site | undefined;

  /** The files and folders changed since the last look, less logs and the database server's own; and the rows. */
  const machineState = async () => ({
    changed: await vm.sh(`touch /run/next; [ -e /run/last ] || touch /run/last
      find / -xdev \\( -path /var/log -o -path /var/lib/mysql -o -path /run \\) -prune -o -cnewer /run/last -print
      mv /run/next /run/last`),
    rows: await vm.sh("/usr/bin/mariadb-dump --skip-comments site_bakery | md5sum"),
  });

  beforeAll(async () => {
    oldUrl = await vm.addSite("bakery", "single", root);
    await vm.sh(
      `cd "$1/wp-content/uploads"; mkdir members 2019; echo paid > members/book.pdf; echo '<?php' > shell.php
      echo accent > '2019/café + 100%.txt'; echo legacy > 2019/$'caf\\xe9.txt'
      for n in $(seq 40); do head -c 200000 /dev/urandom > 2019/$n.jpg; done; chown -R www-data: .
      mariadb site_bakery -e "ALTER TABLE old_comments ENGINE=MyISAM; CREATE VIEW old_view AS SELECT 1;
        UPDATE old_options SET option_value = 57155 WHERE option_name = 'db_version'"`,
      root,
    );
    home = await newHome("bakery");
  });

  afterAll(() => site?.remove());

  test("a dry run finds the site, shows the plan and writes nothing", async () => {
    const { stdout } = succeeded(await home.migrate(...login(), "--dry-run"));
    expect(stdout).toContain(`would move me@old:${root}`);
    expect(stdout).toContain("themes/bakery");
    expect([await home.replica.keys(), await home.uploads.keys(), readFiles(folder.path)]).toEqual([[], [], {}]);
  });

  test("the user's agent and jump host are used", async () => {
    await using way = await vm.roundabout();
    const before = await logins();
    const { stdout } = succeeded(await home.migrate("--host", "me@old", "--ssh", way.ssh, "--dry-run"));
    expect(stdout).toContain(`would move me@old:${root}`);
    expect(await logins()).toBe(before + 2);
  });

  test.each([
    ["a dropped connection", 1],
    ["Ctrl-C", 130],
  ])("%s among the uploads leaves no site", async (fault, exitCode) => {
    const before = (await home.uploads.keys()).length;
    using link = await failingLink(vm.sshPort, 2e6);
    const run = home.migrate("--host", "me@old", "--ssh", `${vm.ssh} -p ${link.port}`);
    await waitFor(
      "some uploads to arrive",
      async () => link.hasStalled() && (await home.uploads.keys()).length > before,
    );
    if (fault === "Ctrl-C") run.kill("SIGINT");
    else link.drop();
    const result = await run;
    expect(result.exitCode, String(result.stderr)).toBe(exitCode);
    if (fault !== "Ctrl-C") expect(result.stderr).toContain("Error: The connection to me@old was lost.");
    expect((await home.replica.keys()).filter((key) => /site\.json|epochs/.test(key))).toEqual([]);
    link.drop();
    await waitFor("PHP to end on the old machine", () => vm.sh("! grep -qsx php /proc/*/comm && echo ended"));
  });

  test("one command then finishes the move, over one connection, and changes nothing on the old machine", async () => {
    const [stateBefore, loginsBefore, arrived] = [await machineState(), await logins(), await home.uploads.keys()];
    const { stdout, stderr } = succeeded(await home.migrate(...login(), "--json"));
    const { uploads, database, warnings } = JSON.parse(String(stdout));

    expect(uploads.public.files + uploads.private.files - uploads.sent.files).toBeGreaterThanOrEqual(arrived.length);
    expect(database).toMatchObject({ tablePrefix: "old_", comparison: { changed: [] } });
    expect(warnings.join("\n")).toMatch(/may not lock them[^]*old_view/);
    expect(warnings).toContainEqual(expect.stringMatching(/^PHP among the uploads .*: shell\.php\.$/));
    expect(await home.uploads.keys("uploads/2019/caf")).toEqual([
      "uploads/2019/caf%E9.txt",
      "uploads/2019/café + 100%.txt",
    ]);
    expect(await home.replica.keys("wp/files/")).toEqual(
      [".htaccess", "members/.htaccess", "members/book.pdf", "shell.php"].map((name) => `wp/files/${name}`),
    );
    expect(readFiles(home.siteDir)["mayfly.yaml"]).toMatch(/private-uploads:\s+- members\/\n/);
    expect([await machineState(), await logins()]).toEqual([{ ...stateBefore, changed: "" }, loginsBefore + 1]);

    const seen = await vm.sh("cat /run/seen");
    expect(seen).toMatch(/mariadb-dump .*--no-tablespaces/);
    expect(seen).not.toMatch(/LITESTREAM_|UPLOADS_/);
    expect([seen, stdout, stderr, ...Object.values(readFiles(home.siteDir))].join()).not.toContain(
      dbPassword.slice(-8),
    );
  });

  test("the result builds and runs, with the same pages, redirects and files, and the old password", async () => {
    site = await home.buildAndRun();
    await expectSamePages(oldUrl, home.url);
    expect(await visit(`${home.url}/old-menu`)).toMatchObject({ status: 301, location: `${home.url}/menu/` });
    expect((await visit(`${home.url}/robots.txt`)).body).toContain("/ovens/");
    await using browser = await startBrowser();
    const page = await browser.newPage();
    await logIn(page, home.url, owner);
    // An older schema would lead to upgrade.php instead.
    expect(await page.title()).toContain("Dashboard");
    await expectPicture(home.url);
  });

  test("a last run needs --force, brings only the changes, and the running site follows", async () => {
    await vm.sh(
      `echo late > "$1/wp-content/uploads/late.txt"; echo '/* late */' >> "$1/wp-content/themes/bakery/style.css"
      mariadb site_bakery -e "UPDATE old_posts SET post_title = 'Winter menu' WHERE post_name = 'menu'"`,
      root,
    );
    expect(await home.migrate()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("--force") });
    const { uploads, published } = JSON.parse(String(succeeded(await home.migrate("--force", "--json")).stdout));
    expect(uploads.sent.files).toBe(1);
    expect(await home.replica.keys(`wp/epochs/${published.previousEpoch}/`)).not.toEqual([]);
    expect(readFiles(home.siteDir)["themes/bakery/style.css"]).toContain("late");
    await waitFor("the new title", async () => (await visit(`${home.url}/menu/`)).body.includes("Winter menu"));
    await expectSamePages(oldUrl, home.url);
  });

  test("a tar of the web root, with a dump, gives the same repository and public uploads", async () => {
    const backup = `mariadb-dump site_bakery > /tmp/site.sql; rm "$1"/wp-content/uploads/2019/caf?.txt
      tar -cz --exclude=members --exclude='*/wp-includes/*/*' "$1" /tmp/site.sql 2>/dev/null | base64`;
    writeFileSync(`${folder.path}/backup.tgz`, await vm.sh(backup, root), "base64");
    const other = await newHome("backup");
    const args = [
      "migrate",
      "--no-rehearse",
      "--from",
      "archive",
      `${folder.path}/backup.tgz`,
      "--site",
      other.siteDir,
    ];
    succeeded(await mayfly(args, { env: other.env }));
    const code = (dir: string) => Object.entries(readFiles(dir)).filter(([name]) => !/^(\.|mayfly\.)/.test(name));
    expect(code(other.siteDir)).toEqual(code(home.siteDir));
    expect(await other.uploads.keys()).toEqual((await home.uploads.keys()).filter((key) => !key.includes("%E9")));
  });
});

describe.each([
  ["subfolder", (url: string) => `${url}/news`],
  ["subdomain", (url: string) => url.replace("//", "//news.")],
] as const)("a network by %s", (kind, newsOf) => {
  test("moves with --sudo, and both its sites have the same pages and the old password", async () => {
    const [oldUrl, home] = [await vm.addSite(kind, kind, `/srv/${kind}`), await newHome(kind)];
    const login = ["--host", "admin@old", "--ssh", vm.ssh, "--path", `/srv/${kind}`];
    expect((await home.migrate(...login)).stderr).toMatch(/wp-config.php cannot be read.*\nTry: add --sudo/);
    succeeded(await home.migrate(...login, "--sudo"));
    await using site = await home.buildAndRun();
    await expectSamePages(oldUrl, home.url);
    await expectSamePages(oldUrl, home.url, newsOf);
    const { location } = await visit(`${newsOf(home.url)}/wp-login.php`, { log: owner.user, pwd: owner.password });
    expect(location).toBe(`${newsOf(home.url)}/wp-admin/`);
    expect(await site.logs()).not.toMatch(/PHP (Fatal|Warning)/);
    await expectPicture(newsOf(home.url));
  });
});

describe("a machine with several sites", () => {
  const open = (options: object) =>
    openVm({
      host: "me@old",
      ssh: vm.ssh,
      siteDir: folder.path,
      sources: "packages",
      report: silentReport,
      dryRun: true,
      ...options,
    });

  beforeAll(() =>
    // As Debian's package has it: one WordPress, whose wp-config.php picks a file by the request's host.
    vm.sh(`mkdir -p /usr/share/wordpress/wp-includes /etc/wordpress /var/lib/wordpress/uploads; cd /usr/share/wordpress
      touch wp-load.php wp-includes/version.php /var/lib/wordpress/uploads/a.jpg; chown www-data . 
      echo '<?php require "/etc/wordpress/config-{$_SERVER["HTTP_HOST"]}.php"; $table_prefix = "old_";
        require ABSPATH . "wp-settings.php";' > wp-config.php
      echo '<?php define("DB_NAME", "debian"); define("DB_USER", "debian"); define("WP_CONTENT_DIR", "/var/lib/wordpress");
        define("AUTH_KEY", "run as " . posix_geteuid());' | tee /etc/wordpress/config-{a,b}.example.php
      mariadb -e "CREATE DATABASE debian; CREATE TABLE debian.old_options (option_name text, option_value text);
        CREATE USER debian@localhost; GRANT SELECT ON debian.* TO debian@localhost"`),
  );

  test("lists them", async () => {
    await expect(open({})).rejects.toThrow(/WordPress sites:\n {2}\/etc\/wordpress\/config-a.example.php\n.*config-b/);
  });

  test("finds one that is laid out as Bitnami's is", async () => {
    await vm.sh(`mkdir -p /opt/bitnami/wordpress/wp-includes /bitnami/wordpress/wp-content/uploads
      cd /opt/bitnami/wordpress; touch wp-load.php wp-includes/version.php /bitnami/wordpress/wp-content/uploads/b.jpg
      echo '<?php define("DB_NAME", "debian"); define("DB_USER", "debian");
        define("WP_HOME", "http://" . $_SERVER["HTTP_HOST"] . "/"); $table_prefix = "old_";
        defined("ABSPATH") || define("ABSPATH", __DIR__ . "/"); require_once ABSPATH . "wp-settings.php";
        defined("WP_CLI") || add_filter("xmlrpc_methods", "array_filter");' > /bitnami/wordpress/wp-config.php
      ln -s /bitnami/wordpress/wp-{config.php,content} .`);
    await expect(open({})).rejects.toThrow("\n  /opt/bitnami/wordpress");
    await using source = await open({ path: "/opt/bitnami/wordpress" });
    expect(await readUploads(source.uploads)).toEqual({ "b.jpg": "" });
  });

  test("asks for sudo's password until it is right, and does not run wp-config.php as root", async () => {
    const path = "/etc/wordpress/config-b.example.php";
    await expect(open({ path, sudo: true })).rejects.toThrow("sudo on me@old wants a password.");
    const answers = ["wrong", "sudo-password"];
    await using source = await open({ path, sudo: true, askPassword: async () => answers.shift() });
    expect([answers, source.salts]).toEqual([[], { AUTH_KEY: "run as 33" }]);
    expect(await readUploads(source.uploads)).toEqual({ "a.jpg": "" });
  });
});
