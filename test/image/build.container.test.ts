import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { hostApt } from "../../image/apt-mirror.ts";
import { failureOf, folderOf, pluginHeader } from "../site/support.ts";
import { writeFiles } from "../support/archives.ts";
import { mayfly } from "../support/cli.ts";
import { startSite } from "../support/site.ts";
import { build, inspected, ownTag, shellIn, tellingTheme, trialEnv } from "./support.ts";

test("a site with only a name has the default theme, is under 400 MB, and owns none of its code", async () => {
  const { tag, bytes, fingerprint } = await build(folderOf({ "mayfly.yaml": "name: a" }));
  expect(bytes).toBeLessThan(400e6);
  // Podman gives the health check beside the rest, and Docker among it.
  const { Config, Healthcheck } = await inspected(tag);
  expect({ Healthcheck, ...Config }).toMatchObject({
    Healthcheck: { Test: ["CMD", "/usr/local/bin/mayfly-entrypoint", "health"] },
    User: "33:33",
    Volumes: { "/var/lib/mayfly": {} },
    ExposedPorts: { "8080/tcp": {} },
    StopSignal: "SIGTERM",
    Entrypoint: ["/usr/local/bin/mayfly-entrypoint"],
    Cmd: ["serve"],
    WorkingDir: "/srv/site",
  });
  const [content, wrong, mode, facts] = (
    await shellIn(
      tag,
      `cd wp-content; echo themes/*/ plugins/*; echo ==
       find /srv/site /opt/mayfly /usr/local/bin ! -user root -o -perm /022 -o ! -perm -004; echo ==
       stat -c %a /var/lib/mayfly; echo ==; cat /opt/mayfly/image.json`,
    )
  ).split("==\n");
  expect([content, wrong, mode]).toEqual(["themes/twentytwentyfive/ plugins/index.php\n", "", "1777\n"]);
  expect(JSON.parse(facts ?? "")).toMatchObject({
    format: 1,
    driver: "3.0.2",
    themes: ["twentytwentyfive"],
    fingerprint,
  });
}, 900_000);

test("what mayfly.yaml says reaches the running site, and what is private reaches no file", async () => {
  const dir = folderOf({
    ...tellingTheme,
    "mayfly.yaml": `name: a
themes: [./theme]
plugins: [akismet]
mu-plugins: [./tell]
languages: [de_DE]
files: [./robots.txt]
apache: ./directives
php: {settings: {max_input_vars: 4321}}
constants: {GREETING: "it's $late", COUNT: 3}`,
    "tell/tell.php": `${pluginHeader()}add_action('send_headers', fn () => header('X-Told: ' . json_encode(
      [GREETING, COUNT, ini_get('max_input_vars'), __('Search')])));`,
    "robots.txt": "Ours",
    directives: "Redirect 301 /old https://example.org/new\n",
    "theme/.env": "KEY=not-for-the-image",
    "theme/.git/config": "not-for-the-image",
  });
  const { tag } = await build(dir);
  await using site = await startSite({ image: tag, env: trialEnv });
  expect(JSON.parse((await site.fetch("/")).headers.get("x-told") ?? "")).toEqual(["it's $late", 3, "4321", "Suchen"]);
  expect(await (await site.fetch("/robots.txt")).text()).toBe("Ours");
  const redirect = await fetch(`${site.url}/old`, { redirect: "manual" });
  expect(redirect.headers.get("location")).toBe("https://example.org/new");
  expect(await site.wp("plugin", "get", "akismet", "--field=version")).toBe("5.7.2");

  // No layer removes a file, so the image's files are those of all its layers.
  const found = await site.exec(["grep", "-rl", "not-for-the-image", "/srv/site/wp-content", "/opt/mayfly"]);
  expect([found.exitCode, found.stdout]).toEqual([1, ""]);
  const aptConfiguration = (await site.exec(["sh", "-c", "cat /etc/apt/sources.list /etc/apt/apt.conf.d/*"])).stdout;
  expect(aptConfiguration).not.toMatch(/^deb /m);
  for (const setting of (await hostApt()).settings) expect(aptConfiguration).not.toContain(setting);
});

test("an unchanged site builds nothing, and a theme edit replaces one small layer", async () => {
  const [dir, tag] = [folderOf({ ...tellingTheme, "mayfly.yaml": "name: a\nthemes: [./theme]" }), await ownTag()];
  const first = await build(dir, { tag });
  const before = await inspected(tag);
  const holes = expect.stringMatching(/^Warning: WordPress 7\.1\.1 has known security holes.* --sources upstream/);
  expect(await build(dir, { tag })).toMatchObject({ id: first.id, changed: false, said: [holes] });

  writeFiles(dir, { "theme/extra.css": "a {}" });
  const second = await build(dir, { tag: await ownTag() });
  const after = await inspected(second.tag);
  expect(second.said).toEqual([holes, "Add the theme theme"]);
  expect(second.fingerprint).not.toBe(first.fingerprint);
  expect(after.RootFS.Layers.at(-1)).not.toBe(before.RootFS.Layers.at(-1));
  expect(after.RootFS.Layers.slice(0, -1)).toEqual(before.RootFS.Layers.slice(0, -1));
});

test("a mistake in the site's Apache directives stops the build, and neither the tag nor the lock moves", async () => {
  const [dir, tag] = [folderOf({ "mayfly.yaml": "name: a" }), await ownTag()];
  const { id } = await build(dir, { tag });
  const lock = readFileSync(`${dir}/mayfly.lock`, "utf8");
  writeFiles(dir, { "mayfly.yaml": "name: a\nplugins: [akismet]\napache: ./own", own: "# Ours\nRedirct /a /b\n" });
  expect(await failureOf(build(dir, { tag }))).toMatch(/Apache refuses line 2 .*Invalid command 'Redirct'/);
  expect((await inspected(tag)).Id).toContain(id);
  expect(readFileSync(`${dir}/mayfly.lock`, "utf8")).toBe(lock);
});

test("the command prints its result as JSON, and --locked wants a lock", async () => {
  const [cwd, tag] = [folderOf({ "mayfly.yaml": "name: a" }), await ownTag()];
  const refused = await mayfly(["build-image", "--locked", "--tag", tag], { cwd });
  expect([refused.exitCode, existsSync(`${cwd}/mayfly.lock`)]).toEqual([1, false]);
  expect(refused.stderr).toMatch(/^Error: There is no mayfly.lock.\nTry: .*$/);

  const built = await mayfly(["build-image", "--json", "--tag", tag], { cwd });
  expect(JSON.parse(String(built.stdout))).toMatchObject({
    tag,
    wordpress: "7.1.1",
    sources: "packages",
    changed: true,
  });
  expect((await mayfly(["build-image", "--locked", "--tag", tag], { cwd })).stdout).toContain(`${tag} is up to date`);
  expect((await mayfly(["build-image", "--tag", "My Site"], { cwd })).stderr).toContain("cannot name an image");
});
