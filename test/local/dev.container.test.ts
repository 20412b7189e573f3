// One stack, taken through a working day. Starting one for each test would take too long, so they run in order.
import { readFileSync, renameSync } from "node:fs";
import { once } from "node:events";
import { createServer } from "node:net";
import path from "node:path";
import { execa } from "execa";
import { join } from "shlex";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Database } from "../../host/database.ts";
import { packagePath } from "../../host/package.ts";
import { isFree } from "../../host/ports.ts";
import { loadState, saveState } from "../../local/state.ts";
import type { Running } from "../../local/up.ts";
import { logIn, startBrowser } from "../support/browser.ts";
import { testEngine } from "../support/engine.ts";
import { inbox } from "../support/mailpit.ts";
import { testImage } from "../support/site.ts";
import { waitFor } from "../support/wait.ts";
import { ownCli, type Repository, repository, text } from "./support.ts";

let site: Repository;
let running: Running;
let mediaUrl: string;
const picture = packagePath("examples/brochure/old-site/uploads/2026/04/dusk-150x150.jpg");

beforeAll(async () => {
  await testImage();
  site = await repository();
  site.write(".env", "LITESTREAM_BUCKET=production\nCOMPOSE_PROFILES=redis\n");
  site.write("secrets/constants.env", "MAYFLY_CONSTANT_PAYMENT_KEY=live-key\n");
  site.write("dev.env", "MAYFLY_CONSTANT_MAP_KEY=test-key\n");
  site.write("imports/dusk.jpg", readFileSync(picture));
  site.override({ volumes: ["./imports:/imports:ro"], env_file: "dev.env" });
});
afterAll(() => site?.[Symbol.asyncDispose]());

/** The ids in one of the engine's lists that are the stack's. */
async function owned(...list: string[]): Promise<string[]> {
  const filter = `label=com.docker.compose.project=${(await loadState(site.dir)).project}`;
  return (await (await testEngine()).run([...list, "--quiet", "--filter", filter], { lines: true })).stdout;
}

const containers = () => owned("ps", "-a");

test("a busy port is named, with one that is free, and nothing is started", async () => {
  const other = createServer().listen(site.port + 1, "127.0.0.1");
  await once(other, "listening");
  const { exitCode, stderr } = await site.mayfly(["dev", "--port", String(site.port)]);
  await once(other.close(), "close");
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(
    new RegExp(`^Error: Port ${site.port + 1}, which is for MinIO, is in use.*\nTry: .*add --port \\d+,.*$`),
  );
  expect((await site.mayfly(["dev", "wp", "cli", "version"])).stderr).toContain("site is not running");
}, 60_000);

test("a new site makes way for what has its port, and Ctrl-C while it starts leaves nothing running", async () => {
  await saveState({ ...(await loadState(site.dir)), port: site.port });
  await using other = createServer().listen(site.port, "127.0.0.1");
  await once(other, "listening");
  const starting = execa(process.execPath, [...ownCli.slice(1), "dev"], {
    cwd: site.dir,
    detached: true,
    reject: false,
  });
  await waitFor("its first container", async () => (await containers()).length > 0 || starting.exitCode, 600);
  // As a terminal does, to the whole process group.
  process.kill(-starting.pid!, "SIGINT");
  const { exitCode, stderr } = await starting;
  expect(exitCode).toBe(130);
  expect(stderr).toContain(`so this site takes ${(await loadState(site.dir)).port}.`);
  expect(stderr).not.toContain("Error");
  expect([...(await containers()), ...(await owned("network", "ls"))]).toEqual([]);
}, 900_000);

test("up installs a site, and the login that it prints works", async () => {
  running = await site.up();
  expect(await text(site.url)).toContain("plain-theme");
  await using browser = await startBrowser();
  const page = await browser.newPage();
  await logIn(page, site.url, running.login!);
  expect(await page.title()).toContain("Dashboard");
}, 900_000);

test("every port is on loopback, and the repository's .env is not read", async () => {
  const inspected = JSON.parse((await (await testEngine()).run(["inspect", ...(await containers())])).stdout);
  const bindings = inspected.flatMap((each: { HostConfig: { PortBindings: object } }) =>
    // A port that an image exposes and the stack does not publish is null.
    Object.values(each.HostConfig.PortBindings).flatMap((published) => published ?? []),
  );
  expect(inspected).toHaveLength(3);
  expect(bindings.map(({ HostIp }: { HostIp: string }) => HostIp)).toEqual(Array(4).fill("127.0.0.1"));
  expect(await text(running.urls.console)).toContain("<html");
});

test("the site knows that it is local, and has the override file's constants but not production's", async () => {
  const probe = "echo wp_get_environment_type(), ' ', MAP_KEY, ' ', defined('PAYMENT_KEY') ? 'given' : 'withheld';";
  expect(await site.dev("wp", "eval", probe)).toBe("local test-key withheld");
});

test("an edit to PHP or CSS shows on the next request, even from an editor that replaces the file", async () => {
  const index = path.join(site.dir, "themes/plain/index.php");
  await text(site.url);
  site.write("themes/plain/draft", readFileSync(index, "utf8").replace("plain-theme", "edited-theme"));
  renameSync(path.join(site.dir, "themes/plain/draft"), index);
  expect(await text(site.url)).toContain("edited-theme");
  site.write("themes/plain/new.css", "p { color: teal }");
  expect(await text(`${site.url}/wp-content/themes/plain/new.css`)).toBe("p { color: teal }");
});

test("a mistake in the code shows with its file and line, until it is mended", async () => {
  const index = readFileSync(path.join(site.dir, "themes/plain/index.php"));
  site.write("themes/plain/index.php", "<?php\nthrow new Exception('<b>Mine</b>');");
  const page = await (await fetch(site.url)).text();
  site.write("themes/plain/index.php", index);
  expect(page).toMatch(/&lt;b&gt;Mine.*themes\/plain\/index\.php, line 2/s);
  expect(await text(site.url)).toContain("edited-theme");
});

test("a warning is in the log, and not in the page", async () => {
  const index = readFileSync(path.join(site.dir, "themes/plain/index.php"));
  site.write("themes/plain/index.php", "<?php echo 'only this', $neverSet;");
  const page = await text(site.url);
  site.write("themes/plain/index.php", index);
  expect(page).toBe("only this");
  await waitFor("the warning", async () => (await site.dev("logs")).includes("Undefined variable $neverSet"));
});

test("an upload, from a folder that the override file mounts, is public; the replica is not", async () => {
  mediaUrl = await site.dev("wp", "media", "import", "/imports/dusk.jpg", "--porcelain=url");
  expect(Buffer.from(await (await fetch(mediaUrl)).arrayBuffer())).toEqual(readFileSync(picture));
  expect((await fetch(`${running.urls.store}/litestream/wp/site.json`)).status).toBe(403);
  expect((await fetch(`${running.urls.store}/uploads/`)).status).toBe(403);
});

test("mail shows on Mailpit's page, even when a plugin names another server", async () => {
  const plugin = `add_action('phpmailer_init', function ($mailer) { $mailer->Host = '127.0.0.1'; $mailer->Port = 1; });`;
  await site.dev("wp", "eval", `${plugin} wp_mail('friend@example.org', 'Caught', 'Hello');`);
  expect((await inbox(running.urls.mail).waitForMail("Caught")).To[0]?.Address).toBe("friend@example.org");
  await using browser = await startBrowser();
  const page = await browser.newPage();
  await page.goto(running.urls.mail);
  await page.getByText("Caught", { exact: true }).waitFor();
});

test("db runs MySQL's SQL, from an argument or standard input, and stops at an error", async () => {
  const set = (value: string) => `UPDATE wp_options SET option_value = '${value}' WHERE option_name = 'blogname';\n`;
  const { exitCode, stdout, stderr } = await site.mayfly(
    ["dev", "db"],
    `${set("One; two")}SELECT * FROM nothing;\n${set("No")}`,
  );
  expect(exitCode).toBe(1);
  expect(stdout).toBe("Success: Query succeeded. Rows affected: 1");
  expect(stderr).toMatch(/^Error: .*nothing.*$/);
  const query = "-- a comment\nSELECT CONCAT(option_value, '!') AS name FROM wp_options WHERE option_name = 'blogname'";
  expect(await site.dev("db", "--", query)).toBe("name\nOne; two!");
});

test("on a terminal db prompts, draws tables, and goes on after an error", async () => {
  const shell = execa("script", ["-qec", join([...ownCli, "dev", "db"]), "/dev/null"], { cwd: site.dir });
  let screen = "";
  shell.stdout.on("data", (chunk) => (screen += chunk));
  for (const [index, line] of ["SELECT * FROM nothing;", "SELECT 6 * 7", "AS answer;", "exit"].entries()) {
    await waitFor("the prompt", () => screen.split("sql> ").length > index + 1);
    shell.stdin.write(`${line}\n`);
  }
  await shell;
  expect(screen).toMatch(/Error: .*nothing.*\| answer \|.*\| 42 +\|/s);
});

test("db --out writes a copy with the latest write, and replaces no file unasked", async () => {
  await site.dev("db", "--out", "copy.sqlite");
  const copy = new Database(path.join(site.dir, "copy.sqlite"));
  const name = copy.prepare("SELECT option_value FROM wp_options WHERE option_name = 'blogname'").pluck().get();
  copy.close();
  expect(name).toBe("One; two");
  expect((await site.mayfly(["dev", "db", "--out", "copy.sqlite"])).stderr).toContain("copy.sqlite already exists");
});

test("logs shows the site's requests, and lists the services when given another", async () => {
  await fetch(`${site.url}/seen-in-the-log`);
  expect(await site.dev("logs")).toContain("seen-in-the-log");
  expect((await site.mayfly(["dev", "logs", "mysql"])).stderr).toContain("Try: one of mailpit, minio, site.");
});

test("down frees the ports, even with mayfly.yaml broken, and up brings back the data on the same ones", async () => {
  const yaml = readFileSync(path.join(site.dir, "mayfly.yaml"));
  site.write("mayfly.yaml", "name: [");
  await site.dev("down");
  expect(await containers()).toEqual([]);
  expect(await isFree(site.port)).toBe(true);

  site.write("mayfly.yaml", yaml);
  expect(await site.dev()).toContain(`${site.url}/wp-admin/ as admin, with the password ${running.login?.password}`);
  expect(await text(site.url)).toContain("One; two");
  expect((await fetch(mediaUrl)).status).toBe(200);
  expect(await inbox(running.urls.mail).messages()).not.toEqual([]);
});

test("after a power cut, and with a container removed, up brings back the last write", async () => {
  await site.dev("wp", "option", "update", "blogname", "Before the cut");
  const engine = await testEngine();
  await engine.run(["kill", ...(await containers())]);
  await engine.run(["rm", "--force", ...(await owned("ps", "-a", "--filter=name=minio"))]);
  const { stdout, stderr } = await site.mayfly(["dev"]);
  expect(stdout).toContain(site.url);
  expect(stderr).toContain("The constants in secrets/ are production's");
  expect(await text(site.url)).toContain("Before the cut");
});

test("--no-mail stops Mailpit, and mail then goes to no other server", async () => {
  expect((await site.up("--no-mail")).urls.mail).toBeNull();
  await expect(fetch(running.urls.mail)).rejects.toThrow();
  const send = `add_action('phpmailer_init', fn ($mailer) => $mailer->Host = 'minio');
    echo json_encode([wp_mail('friend@example.org', 'Lost', 'Text'), $GLOBALS['phpmailer']->Host]);`;
  expect(JSON.parse(await site.dev("wp", "eval", send))).toEqual([false, expect.stringContaining("127.0.0.1")]);
});

test("a site that cannot start is reported with its log", async () => {
  site.override({ environment: { LITESTREAM_BUCKET: "not-there" } });
  const { exitCode, stderr } = await site.mayfly(["dev"]);
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/Error: The site container stopped as it started\. Its log ends:\n.*not-there/s);
});

test("reset deletes the data, but only with --force", async () => {
  const volumes = async () => JSON.parse(await site.dev("reset", "--dry-run", "--json")).volumes;
  expect((await site.mayfly(["dev", "reset"])).stderr).toContain("Try: add --force");
  expect(await volumes()).toContain(`${running.project}_minio`);
  await site.dev("reset", "--force");
  expect(await volumes()).toEqual([]);
  expect(await containers()).toEqual([]);
});
