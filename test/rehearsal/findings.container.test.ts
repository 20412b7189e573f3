// One site with a fault of each kind, rehearsed once.
import { readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import type { RehearsalResult } from "../../rehearsal/rehearse.ts";
import { writeFiles } from "../support/archives.ts";
import { mayfly } from "../support/cli.ts";
import { startFaultProxy } from "../support/fault-proxy.ts";
import { type Minio, startMinio } from "../support/minio.ts";
import { nameFor, screen, writeOldSite } from "./support.ts";

const scratch = temporaryFolder();
const [siteDir, name] = [scratch.path, nameFor("findings")];
const image = `localhost/${name}:latest`;
const added =
  "[contact-form id=1] [sic] <code>[quoted-code]</code> <img src=/wp-content/uploads/2026/04/gone.jpg>" +
  "<a href=http://former.example/wordpress/prices/>Prices</a>";

const migration = writeOldSite(siteDir, {
  name,
  absentPlugins: ["absent", "wp-super-cache"],
  edit: (sql) =>
    sql
      .replace("The gate is open", `${added} $&`)
      .replace(/'https:\/\/garden\.example\.org\/news\/',2,/, "'http://former.example/wordpress/?page_id=5',2,"),
  plugins: {
    library: "function library_greeting() {} each([]);",
    "library-user": "add_action('init', fn () => library_greeting());",
    sleeper: screen("sleeper", "sleep(1000);"),
    greedy: screen("greedy", "for ($all = []; ; ) $all[] = wp_generate_password(1, false) . str_repeat('x', 1 << 20);"),
    triggers: screen("triggers", `$GLOBALS['wpdb']->query("CREATE TRIGGER t AFTER INSERT ON x SET @n = 'secret'");`),
    offline: screen("offline", "echo wp_safe_remote_get('http://127.0.0.1:9/')['body'];"),
    hider: "add_action('template_redirect', fn () => is_month() && status_header(404));",
    tracker: "add_action('wp', fn () => is_page('visit') && setcookie('seen', '1'));",
    nightly: `add_action('init', fn () => wp_next_scheduled('nightly') || wp_schedule_event(time() + 9999, 'daily', 'nightly'));
      add_action('nightly', fn () => 1 % 0);`,
    thumbnails: "add_filter('wp_generate_attachment_metadata', fn () => strlen([]));",
    "on-save": "add_action('publish_post', fn () => new Missing());",
    goodbye: "add_action('shutdown', fn () => is_feed() && count(null));",
    callback: "add_action('wp', fn () => is_author() && add_action('wp_head', 'no_such_callback'));",
    hardener: "add_action('admin_init', fn () => @file_put_contents(ABSPATH . '.htaccess', 'Deny from all'));",
    tidier: screen(
      "tidier",
      "file_put_contents(str_replace('//', '/', wp_upload_dir()['basedir'] . '/css/a/b.css'), '');",
    ),
    styled: "add_action('wp_enqueue_scripts', fn () => wp_enqueue_style('styled', plugins_url('gone.css', __FILE__)));",
    // It fails, and so is named, if it is not shut in, or lacks what production would give it.
    inspector: screen(
      "inspector",
      `array_keys(net_get_interfaces()) === ['lo'] || throw new Error('It has a network');
      str_contains(implode(getenv()), 'test-access-key') && throw new Error('It has a key');
      constant('LICENCE') === 'paid' || throw new Error('It lacks its constant');
      constant('MAPS_KEY') === 'carried' || throw new Error('It lacks the constant in secrets/');
      $picture = wp_upload_dir()['basedir'] . '/2026/04/dusk.jpg';
      getimagesize($picture)[0] > 300 || throw new Error('It cannot read an upload');
      unlink($picture) && !file_exists($picture) || throw new Error('It cannot delete an upload');`,
    ),
  },
  files: {
    "plugins/styled/php5/old.php": "<?php $a =& new stdClass();",
    "secrets/constants.env": "MAYFLY_CONSTANT_MAPS_KEY=carried\n",
    "mu-plugins/host.php": "<?php mysql_connect();",
    "themes/brochure/functions.php": "<?php add_action('wp', fn () => is_search() && ereg('a', 'b'));",
  },
  settings: { "mu-plugins": ["./mu-plugins/host.php"] },
});

let minio: Minio;
let env: Record<string, string>;
let result: RehearsalResult;
let hasPicture: () => Promise<boolean>;

beforeAll(async () => {
  minio = await startMinio();
  const stores = await minio.stores();
  env = { ...stores.env, SITENAME: "https://garden.example", MAYFLY_CONSTANT_LICENCE: "paid" };
  hasPicture = async () => (await stores.uploads.keys()).includes("uploads/2026/04/dusk.jpg");
  expect((await mayfly([...migration, "--no-rehearse"], { env })).exitCode).toBe(0);
  const { stdout, stderr, exitCode } = await mayfly(["rehearse", "--site", siteDir, "--timeout=15", "--json"], { env });
  expect(exitCode, `${stderr}`).toBe(2);
  result = JSON.parse(`${stdout}`) as RehearsalResult;
});
afterAll(async () => {
  await minio.stop();
  scratch[Symbol.dispose]();
});

/** The culprit, the severity and kind, the problem, a place where it is seen, and the remedy. */
const expected: [string, string, RegExp, string?, string?][] = [
  ["mu-plugin host", "fault fatal", /mysql_connect/, "every page", "replace"],
  ["plugin library", "fault fatal", /undefined function each/, "every page", "replace"],
  ["plugin library-user", "fault fatal", /library_greeting/, "every page"],
  ["theme brochure", "fault fatal", /ereg/, "/search/a/", "update"],
  ["plugin goodbye", "fault fatal", /count\(\)/, "/feed/", "replace"],
  ["plugin callback", "fault fatal", /no_such_callback/, undefined, "replace"],
  ["plugin on-save", "fault fatal", /Class "Missing" not found/, "saving a post", "replace"],
  ["plugin thumbnails", "fault fatal", /strlen\(\)/, "uploading a picture", "replace"],
  ["plugin nightly", "fault fatal", /Modulo by zero/, "the scheduled event nightly", "update"],
  ["plugin greedy", "fault fatal", /Allowed memory size/, "/wp-admin/admin.php?page=greedy", "update"],
  ["plugin sleeper", "fault hang", /no response in 15 s/, "/wp-admin/admin.php?page=sleeper", "update"],
  ["plugin triggers", "fault sql", /does not support triggers.*@n = \?$/, "/wp-admin/admin.php?page=triggers"],
  ["plugin offline", "warning fatal", /WP_Error as array/, "/wp-admin/admin.php?page=offline"],
  ["plugin hardener", "warning read-only", /write \.htaccess/, "/wp-admin/"],
  ["plugin tidier", "fault read-only", /write wp-content\/uploads\/css\/,/, undefined, "writable"],
  ["plugin tracker", "warning uncached", /a cookie is set/, "/visit/"],
  ["plugin styled", "warning missing-file", /1 file .*styled\/gone\.css/, "/"],
  ["plugin styled", "warning syntax", /styled\/php5\/old\.php:1/],
  ["plugin absent", "warning missing-code", /the image lacks it/],
  ["site ", "warning missing-file", /1 file .*2026\/04\/gone\.jpg/, "/visit/"],
  ["site ", "warning status", /HTTP 404 at their own permalinks/, "/2026/05/"],
  ["site ", "warning shortcode", /\[contact-form\]/, "/visit/"],
  ["site ", "warning former-address", /former\.example\/wordpress/, "/visit/"],
];

const labels = () =>
  result.findings.map(({ culprit, severity, kind }) => `${culprit.kind} ${culprit.name}: ${severity} ${kind}`);

test.each(expected)("%s has a %s", (culprit, kind, problem, place, remedy) => {
  const finding = result.findings[labels().indexOf(`${culprit}: ${kind}`)];
  expect(finding?.problem).toMatch(problem);
  expect(finding?.where).toEqual(expect.arrayContaining(place ? [place] : []));
  expect(finding?.remedy?.kind).toBe(remedy);
});

test("nothing else is found: the site has its settings and uploads, but no network and no keys", () => {
  expect(labels().sort(), JSON.stringify(result.findings)).toEqual(
    expected.map(([who, what]) => `${who}: ${what}`).sort(),
  );
});

test("an upload that the site deleted is still in its bucket", async () => {
  expect(await hasPicture()).toBe(true);
});

test("uploads that cannot be read are an error of the command, and no fault of the site", async () => {
  using proxy = await startFaultProxy(minio.port, () => 403);
  const { exitCode, stderr } = await mayfly(["rehearse", "--image", image], {
    env: { ...env, UPLOADS_ENDPOINT: proxy.endpoint },
  });
  expect(stderr).toMatch(/Error: The UPLOADS keys may not/);
  expect(exitCode).toBe(1);
});

test.each([
  [["--image", "localhost/no-such-image"], {}, /Error: \w+ has no image localhost\/no-such-image/],
  [["--image", image, "--fix"], {}, /--fix.*cannot be used with.*--image/],
  [["--image", image], { WORDPRESS_DB_HOST: "127.0.0.1" }, /Error: WORDPRESS_DB_HOST is set/],
])("%s with %s is refused", async (args, more, message) => {
  const { exitCode, stderr } = await mayfly(["rehearse", ...args], { env: { ...env, ...more } });
  expect(stderr).toMatch(message);
  expect(exitCode).toBe(1);
});

test("--against finds the pages that an image would lose, and --report shows them", async () => {
  const settings = `name: ${name}\nthemes: [./themes/brochure]\n`;
  writeFiles(siteDir, {
    "mayfly.yaml": `${settings}mu-plugins: [./mu-plugins/shop.php]\n`,
    "themes/brochure/functions.php": "<?php",
    "mu-plugins/shop.php": `<?php add_action('wp_footer', fn () => print '<a href="/shop/">&lt;b&gt;Our shop</a>');
      add_action('init', fn () => $_SERVER['REQUEST_URI'] === '/shop/' && exit('For sale'));`,
  });
  expect((await mayfly(["build-image", "--site", siteDir])).exitCode).toBe(0);
  writeFileSync(`${siteDir}/mayfly.yaml`, settings);

  // The build moves this tag.
  const args = ["--site", siteDir, "--against", image, "--report", `${siteDir}/report`];
  const { exitCode, stdout, stderr } = await mayfly(["rehearse", ...args], { env });
  expect(exitCode, `${stderr}`).toBe(2);
  expect(stdout).toMatch(/Fault: +1 URL that the other image serves would be lost\.\n +Where: \/shop\/\n/);
  expect(stdout).toMatch(/text is gone\n +old: <b>Our shop\n/);
  const report = readFileSync(`${siteDir}/report/index.html`, "utf8");
  expect(report).toContain("&#60;b&#62;Our shop");
  expect(report).not.toContain("Saved in a rehearsal");
}, 900_000);
