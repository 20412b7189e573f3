// A site that worked on an old PHP is moved, rehearsed, fixed and served. The tests follow on from each other.
import { readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { keyPolicies } from "../../operate/policies.ts";
import type { RehearsalResult } from "../../rehearsal/rehearse.ts";
import { storesFromEnv } from "../../replica/stores.ts";
import { mayfly } from "../support/cli.ts";
import { startFaultProxy } from "../support/fault-proxy.ts";
import { keyUnder } from "../support/minio-keys.ts";
import { type Minio, startMinio, type Stores } from "../support/minio.ts";
import { freePort } from "../support/ports.ts";
import { startSite } from "../support/site.ts";
import { nameFor, writeOldSite } from "./support.ts";

const scratch = temporaryFolder();
const [siteDir, name] = [scratch.path, nameFor("fix")];
const settingsFile = `${siteDir}/mayfly.yaml`;
const migration = writeOldSite(siteDir, {
  name,
  options: { timezone_string: "Europe/Kiev", WPLANG: "de_DE" },
  plugins: {
    curly: "$word = 'old'; $first = $word{0};",
    "by-reference": "$object =& new stdClass();",
    dashboard: "add_action('admin_init', fn () => create_function('', ''));",
    counter: `add_action('wp_footer', function () {
      $isSaved = wp_mkdir_p(__DIR__ . '/data') && file_put_contents(__DIR__ . '/data/visits.txt', 'x', FILE_APPEND);
      echo $isSaved ? 'Counted.' : 'Not counted.';
    });`,
    sound: "add_action('wp_footer', fn () => print 'Sound.');",
  },
});
const asWritten = readFileSync(settingsFile, "utf8");
let minio: Minio;
let stores: Stores;
let port: number;
let env: Record<string, string>;

beforeAll(async () => {
  minio = await startMinio();
  [stores, port] = [await minio.stores(), await freePort()];
  env = { ...stores.env, SITENAME: `http://localhost:${port}` };
});
afterAll(async () => {
  await minio.stop();
  scratch[Symbol.dispose]();
});

test("migrate succeeds, and ends by saying that the site does not work and what to type", async () => {
  const { exitCode, stdout, stderr } = await mayfly(migration, { env });
  expect(exitCode, `${stderr}`).toBe(0);
  expect(stdout).toMatch(/^Moved [^]*The plugin curly\n {2}Fault: +Fatal error: syntax error/);
  expect(`${stdout}`.split("\n").slice(-4)).toEqual([
    expect.stringMatching(/^The site does not work yet: 4 faults and 1 warning, in /),
    "",
    "Next:",
    `  mayfly rehearse --fix --site ${siteDir}`,
  ]);
}, 900_000);

test("one rehearsal names all that is wrong, with keys that can only read, and sends the stores only reads", async () => {
  // As before migrate listed the language.
  writeFileSync(settingsFile, asWritten);
  const methods = new Set<string>();
  using proxy = await startFaultProxy(minio.port, ({ method }) => void methods.add(method));
  const { readOnly } = keyPolicies(storesFromEnv(env));
  const watching = {
    ...env,
    ...(await keyUnder(minio, "LITESTREAM", readOnly)),
    ...(await keyUnder(minio, "UPLOADS", readOnly)),
    LITESTREAM_ENDPOINT: proxy.endpoint,
    UPLOADS_ENDPOINT: proxy.endpoint,
  };

  const { exitCode, stdout, stderr } = await mayfly(["rehearse", "--site", siteDir, "--json"], { env: watching });
  expect(exitCode, `${stderr}`).toBe(2);
  const { works, findings } = JSON.parse(`${stdout}`) as RehearsalResult;
  expect(works).toBe(false);
  expect(findings.map((each) => `${each.severity} ${each.kind} ${each.culprit.name}: ${each.problem}`).sort()).toEqual([
    expect.stringMatching(/^fault fatal by-reference: .*syntax error.*by-reference\.php:7$/),
    expect.stringMatching(/^fault fatal curly: .*syntax error.*curly\.php:7$/),
    expect.stringMatching(/^fault fatal dashboard: .*undefined function create_function/),
    expect.stringMatching(/^fault language : .*de_DE/),
    expect.stringMatching(/^fault read-only counter: .*wp-content\/plugins\/counter\/data\//),
    expect.stringMatching(/^warning time-zone : .*Europe\/Kiev/),
  ]);
  const { where } = findings.find(({ culprit }) => culprit.name === "dashboard")!;
  expect(where).toEqual(expect.arrayContaining(["/wp-admin/", "/wp-admin/edit.php", "uploading a picture"]));
  expect(where).not.toContain("/");
  expect([...methods].sort()).toEqual(["GET", "HEAD"]);
  expect(readFileSync(settingsFile, "utf8")).toBe(asWritten);
});

test("--fix ends with a site that serves, and has changed nothing in the stores", async () => {
  const everything = async () => [await stores.replica.keys(), await stores.uploads.keys()];
  const before = await everything();
  const { exitCode, stdout, stderr } = await mayfly(["rehearse", "--fix", "--site", siteDir], { env });
  expect(exitCode, `${stdout}${stderr}`).toBe(0);
  expect(stdout).toMatch(/Took out the plugin dashboard .* loses dashboard: "What dashboard does\."/);
  expect(stdout).not.toContain("the image lacks it");
  expect(stdout).toMatch(/\nThe site works: no faults .*$/);
  expect(await everything()).toEqual(before);
  expect(readFileSync(settingsFile, "utf8")).toBe(
    asWritten.replace(/ {2}- \.\/plugins\/(curly|by-reference|dashboard)\n/g, "") +
      "languages:\n  - de_DE\nwritable:\n  - wp-content/plugins/counter/data/\n",
  );

  await using site = await startSite({ image: `localhost/${name}:latest`, port, env });
  const front = await site.fetch("/");
  expect(await front.text()).toMatch(/<html lang="de[^]*Counted\.[^]*Sound\./);
  expect(await (await site.fetch("/wp-login.php")).text()).toContain("Passwort");
  expect(await site.wp("eval", "require_once ABSPATH . 'wp-admin/includes/admin.php'; do_action('admin_init');")).toBe(
    "",
  );

  // What a rehearsal logs in with is not in the image.
  const order = encodeURIComponent(JSON.stringify({ id: 1, without: [], task: { name: "log-in" } }));
  const sessions = "echo count(WP_Session_Tokens::get_instance(1)->get_all());";
  const count = await site.wp("eval", sessions);
  expect(await (await site.fetch("/?rehearsal", { headers: { "x-rehearsal": order } })).text()).toContain("Sound.");
  expect(await site.wp("eval", sessions)).toBe(count);
  expect((await site.exec(["grep", "-rlF", "Mayfly\\Rehearsal", "/opt/mayfly", "/srv/site"])).exitCode).toBe(1);
}, 900_000);
