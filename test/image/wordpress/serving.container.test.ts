// One site, run as strictly as a platform might: behind an https proxy, read-only, with no capabilities and a stray uid.
import { chmodSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { type Minio, startMinio, type Stores } from "../../support/minio.ts";
import { admin, installEnv, type Site, startSite } from "../../support/site.ts";
import { ask, php, probe, runtimeCommand, tunedImage } from "./support.ts";

const home = "https://garden.example";
const secrets = temporaryFolder();
let minio: Minio;
let replica: Stores["replica"];
let site: Site;

beforeAll(async () => {
  minio = await startMinio();
  const { env, ...buckets } = await minio.stores();
  replica = buckets.replica;
  chmodSync(secrets.path, 0o755);
  const files = { store: `${minio.secretKey}\r\n`, salt: "a salt from a file\n", licence: "licence-0123456789" };
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(secrets.path, name), text, { mode: 0o644 });
  site = await startSite({
    image: await tunedImage(),
    user: "12345:54321",
    mounts: [probe, { source: secrets.path, target: "/secrets" }],
    hostConfig: { ReadonlyRootfs: true, CapDrop: ["ALL"], SecurityOpt: ["no-new-privileges"], Memory: 400 * 2 ** 20 },
    env: {
      ...env,
      ...installEnv,
      SITENAME: home,
      MAYFLY_LOG_FORMAT: "json",
      MAYFLY_TRUSTED_PROXIES: "127.0.0.1, 10.0.0.0/8",
      LITESTREAM_SECRET_ACCESS_KEY: "the file wins",
      LITESTREAM_SECRET_ACCESS_KEY_FILE: "/secrets/store",
      WORDPRESS_NONCE_SALT_FILE: "/secrets/salt",
      MAYFLY_CONSTANT_LICENCE_FILE: "/secrets/licence",
      WORDPRESS_DEBUG: "false",
      WORDPRESS_TABLE_PREFIX: "garden_",
      WORDPRESS_CONFIG_EXTRA: "define('EXTRA', 6 * 7);",
      AWS_ACCESS_KEY_ID: "another",
      AWS_SECRET_ACCESS_KEY: "program's",
      AWS_SESSION_TOKEN: "keys",
      AWS_REGION: "eu-north-1",
      AWS_PROFILE: "missing",
    },
  });
});

afterAll(async () => {
  await site?.remove();
  await minio?.stop();
  secrets[Symbol.dispose]();
});

describe("settings", () => {
  test("the official image's variables work, false means false, and a file wins", async () => {
    const found = await php(site, "return [WP_DEBUG, $wpdb->prefix, EXTRA, NONCE_SALT, LICENCE];");
    expect(found).toEqual([false, "garden_", 42, "a salt from a file", "licence-0123456789"]);
  });

  test("a write is acknowledged although AWS_* holds other keys", async () => {
    expect(await php(site, "return update_option('blogname', 'The garden');")).toBe(true);
  });

  test("mayfly.yaml's PHP settings reach requests and commands as they were written", async () => {
    const read = "array_map('ini_get', ['max_input_vars', 'user_agent', 'memory_limit'])";
    const expected = ["7000", 'a "quoted" ${HOME}; \\ text', "200M"];
    expect(await php(site, `wp_raise_memory_limit(); return ${read};`)).toEqual(expected);
    // WP-CLI lifts the memory limit.
    expect(JSON.parse(await site.wp("eval", `echo json_encode(${read});`))).toEqual(expected.with(2, "-1"));
    const reporting = "return ini_get_all()['error_reporting']['global_value'] == (E_ALL & ~E_NOTICE);";
    expect(await php(site, reporting)).toBe(true);
    expect(await php(site, "return [function_exists('passthru'), function_exists('readfile')];")).toEqual([
      false,
      true,
    ]);
  });

  test("a must-use plugin that is a folder is loaded, in the global scope", async () => {
    expect(await php(site, "return $GLOBALS['tweaks'] ?? null;")).toBe("loaded");
  });

  test("neither a setting nor a directive of the site's can get round the gate", async () => {
    expect(await php(site, "return ob_list_handlers();")).toEqual([expect.stringMatching(/Closure|Gate/)]);
    expect(await site.logs()).toContain("The PHP setting output_buffering is ignored");
  });

  test("uploads may be 64 MB, and one variable moves each limit", async () => {
    expect(await php(site, "return wp_max_upload_size();")).toBe(64 * 2 ** 20);
    const { stdout } = await site.exec(runtimeCommand("echo json_encode(Mayfly\\Supervisor\\PhpConfig::all());"), {
      env: { MAYFLY_UPLOAD_LIMIT: "1g", MAYFLY_MEMORY_LIMIT: "512 MB" },
    });
    expect(JSON.parse(stdout)).toMatchObject({
      upload_max_filesize: "1024M",
      post_max_size: "1026M",
      memory_limit: "512M",
    });
  });

  test("the opcache's size follows the container's memory", async () => {
    const megabytes = "return ini_get('opcache.memory_consumption');";
    expect(await php(site, megabytes)).toBe("128");
    await using large = await startSite({
      env: { MAYFLY_TRIAL: "true" },
      mounts: [probe],
      hostConfig: { Memory: 2 ** 30 },
    });
    expect(await php(large, megabytes)).toBe("256");
  });

  test("the number of workers follows the container's memory", async () => {
    // Each waits until six are in, and then long enough for Apache to start a seventh if it may.
    const crowd = `[$mine, $full] = [sys_get_temp_dir() . '/in-' . getmypid(), sys_get_temp_dir() . '/full'];
      $count = fn () => count(glob(sys_get_temp_dir() . '/in-*'));
      touch($mine);
      for ($end = time() + 40; !file_exists($full) && time() < $end; usleep(50_000)) {
        if ($count() >= 6) { sleep(2); $most = $count(); touch($full); }
      }
      unlink($mine);
      return $most ?? 0;`;
    const counts = await Promise.all(Array.from({ length: 9 }, () => php<number>(site, crowd)));
    expect(Math.max(...counts)).toBe(6);
  });

  test.each([
    ["MAYFLY_UPLOAD_LIMIT", "64"],
    ["MAYFLY_MEMORY_LIMIT", "8M"],
    ["MAYFLY_TRUSTED_PROXIES", "10.0.0.0/33"],
    ["MAYFLY_PROXY_HEADER", "X-Real IP"],
    ["MAYFLY_NOINDEX", "perhaps"],
    ["MAYFLY_LOG_FORMAT", "xml"],
    ["SMTP_URL", "https://user:hunter2hunter2@mail.example"],
    ["SMTP_FROM", "the garden"],
  ])("%s=%s stops the start, with its name and what to try", async (name, value) => {
    const env = { MAYFLY_LOG_FORMAT: "text", [name]: value };
    const { exitCode, stderr } = await site.exec(runtimeCommand("Mayfly\\Settings\\Settings::check();"), { env });
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(new RegExp(`^Error: ${name} .*\nTry: `));
    expect(stderr).not.toContain("hunter2");
  });
});

describe("behind a proxy", () => {
  test("https needs no header and makes no redirect, even with a rule that forces it", async () => {
    for (const page of ["/", "/wp-login.php"]) {
      const { status, text } = await ask(site, page, { host: "garden.example" });
      expect([status, text.includes("http://garden.example")]).toEqual([200, false]);
    }
    expect((await ask(site, "/wp-admin/")).headers.location).toMatch(`${home}/wp-login.php?redirect_to=https%3A`);
  });

  test.each([
    ["203.0.113.9", "203.0.113.9"],
    ["203.0.113.9, 10.1.2.3", "203.0.113.9"],
    ["198.51.100.7, 203.0.113.9, 10.1.2.3", "203.0.113.9"],
    ["198.51.100.7, 192.168.0.1", "192.168.0.1"],
    ["2001:db8::1", "2001:db8::1"],
  ])("forwarded for %s, the visitor is %s", async (chain, visitor) => {
    const code = "return [$_SERVER['REMOTE_ADDR'], preg_grep('/FORWARDED_FOR|REAL_IP/', array_keys($_SERVER))];";
    expect(await php(site, code, null, { "x-forwarded-for": chain, "x-real-ip": "1.1.1.1" })).toEqual([visitor, []]);
  });

  test("no header that claims an address or a host reaches a plugin, however it asks", async () => {
    const names = ["true-client-ip", "cf-connecting-ip", "x-real-ip", "client-ip", "x-cluster-client-ip", "forwarded"];
    const headers = {
      ...Object.fromEntries([...names, "x-forwarded-host"].map((name) => [name, "198.51.100.7"])),
      "x-forwarded-for": "198.51.100.7, 203.0.113.9",
      "x-ordinary": "198.51.100.7",
    };
    const code = `$names = fn (array $all) => array_keys(preg_grep('/198.51.100.7/', array_filter($all, 'is_string')));
      $asked = array_map(fn ($name) => 'HTTP_' . strtoupper(strtr($name, '-', '_')), ${JSON.stringify(Object.keys(headers))});
      return [$names($_SERVER), $names(getallheaders()), $names(array_combine($asked, array_map('getenv', $asked)))];`;
    expect(await php(site, code, null, headers)).toEqual([["HTTP_X_ORDINARY"], ["x-ordinary"], ["HTTP_X_ORDINARY"]]);
  });

  test("a forged Host gets into no link or redirect", async () => {
    const forged = { host: "forged.example", "x-forwarded-host": "forged.example" };
    for (const page of ["/", "/wp-admin", "/wp-admin/", "/wp-login.php", "/?p=1", "/feed/", "/old-page"]) {
      const { headers, text } = await ask(site, page, forged);
      expect(JSON.stringify(headers) + text, page).not.toContain("forged");
    }
    const names = "return [$_SERVER['HTTP_HOST'], $_SERVER['SERVER_NAME'], $_SERVER['SERVER_PORT']];";
    expect(await php(site, names, null, forged)).toEqual(["garden.example", "garden.example", "443"]);
  });

  test("the name with www is redirected to the site's", async () => {
    const { status, headers } = await ask(site, "/a/?b=c", { host: "www.garden.example" });
    expect([status, headers.location]).toEqual([301, `${home}/a/?b=c`]);
    const head = await ask(site, "/", { host: "www.garden.example" }, undefined, "HEAD");
    expect([head.status, head.headers.location]).toEqual([301, `${home}/`]);
  });

  test("the site reaches itself at its https address, which exists nowhere, and follows a redirect", async () => {
    const code = `$reply = wp_safe_remote_get(home_url('/?p=1'));
      return is_wp_error($reply) ? $reply->get_error_message()
        : [$reply['response']['code'], $reply['http_response']->get_response_object()->url];`;
    expect(await php(site, code)).toEqual([200, `${home}/hello-world/`]);
  });

  test("a request for another server is left alone", async () => {
    const code = "return (string) wp_remote_retrieve_header(wp_remote_get($given), 'server');";
    expect(await php(site, code, minio.endpoint)).toContain("MinIO");
  });
});

describe("static files", () => {
  test.each([
    ["/wp-includes/js/jquery/jquery.js?ver=3", "public, max-age=31536000, immutable"],
    ["/wp-content/themes/plain/style.css?ver=3", "public, max-age=3600"],
    ["/assets/alone.png", "public, max-age=604800"],
    ["/assets/icon.svg", "max-age=172800"],
  ])("%s is sent with %s", async (file, expected) => {
    expect((await ask(site, file)).headers["cache-control"]).toBe(expected);
  });

  test("a missing file's page is not cached as the file", async () => {
    const { status, headers } = await ask(site, "/assets/missing.png");
    expect(status).toBe(404);
    expect(headers["cache-control"] ?? "").not.toContain("public");
  });

  test("text is compressed once, and can be revalidated", async () => {
    const [file, gzip] = ["/wp-admin/css/common.css", { "accept-encoding": "gzip" }];
    const { bytes, headers } = await ask(site, file, gzip);
    expect(gunzipSync(bytes).toString()).toBe((await ask(site, file)).text);
    expect((await ask(site, file, { ...gzip, "if-none-match": headers.etag ?? "" })).status).toBe(304);
  });

  test.each([
    ["photo.jpg", "image/avif,image/webp", "photo.avif", "image/avif"],
    ["photo.jpg", "image/webp", "photo.jpg.webp", "image/webp"],
    ["photo.jpg", "*/*", "photo.jpg", "image/jpeg"],
    ["logo.png", "image/avif,image/webp", "logo.webp", "image/webp"],
    ["alone.png", "image/avif,image/webp", "alone.png", "image/png"],
  ])("%s, for a browser that accepts %s, is %s", async (file, accept, twin, type) => {
    const { text, headers } = await ask(site, `/assets/${file}`, { accept });
    expect([text.trim(), headers["content-type"], headers.vary]).toEqual([twin, type, "Accept"]);
  });
});

describe("what can be reached", () => {
  test.each([
    ...["/assets/.hidden", "/assets/%2ehidden", "/members/.htaccess", "/members/list.txt", "/assets/", "/wp-includes/"],
    ...["/wp-config.php", "//wp-config.php/x", "/wp-content/db.php", "/wp-admin/install.php", "/xmlrpc.php"],
  ])("%s is refused", async (file) => {
    expect((await ask(site, file)).status).toBe(403);
  });

  test("no file of the volume or the runtime has a URL", async () => {
    const { stdout } = await site.exec(["find", "/var/lib/mayfly", "/opt/mayfly/image.json", "!", "-type", "d"]);
    const files = stdout.split("\n").filter((file) => /\.(sqlite|sock)$|(facts|image)\.json$/.test(file));
    expect(files.length).toBeGreaterThanOrEqual(4);
    for (const file of files.flatMap((name) => [name, `/../..${name}`, `/_mayfly/ready/../../..${name}`])) {
      expect([400, 404], file).toContain((await ask(site, file)).status);
    }
  });

  test("the site's own directives work as in an .htaccess", async () => {
    expect((await ask(site, "/old-page")).headers.location).toBe(`${home}/new-page`);
    expect((await ask(site, "/")).headers["x-frame-options"]).toBe("SAMEORIGIN");
    expect((await ask(site, "/license.txt")).status).toBe(403);
    expect((await ask(site, "/license.txt", { "x-forwarded-for": "198.51.100.7" })).status).toBe(200);
  });

  test("/.well-known/ is served, and search engines are welcome", async () => {
    const { text, headers } = await ask(site, "/.well-known/security.txt");
    expect([text, headers["x-robots-tag"]]).toEqual([expect.stringContaining("Contact:"), undefined]);
  });
});

describe("the log", () => {
  test("every line is one event in JSON, and none holds a secret", async () => {
    await ask(site, "/wp-login.php?action=rp&key=resetkey123&login=admin", { referer: `${home}/?key=resetkey123` });
    await ask(site, '/caf%E9/"quoted"\\');
    await ask(site, "/%2e%2e/elsewhere?key=resetkey123");
    const noise = `trigger_error("two\\nlines, \\"é\\xff\\" " . LICENCE . ' ' . $given, E_USER_WARNING);
      $wpdb->query("UPDATE nowhere SET session = 'sessiontoken123'");
      file_put_contents('php://stderr', "straight to standard error\\n");`;
    await php(site, noise, `${minio.secretKey} ${home}/wp-login.php?action=rp&key=resetkey123`);
    await site.waitForLog(/straight to standard error/);

    const log = await site.logs();
    const events = log
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line) as Record<string, unknown>);
    for (const event of events) expect(Object.keys(event).slice(0, 4)).toEqual(["time", "level", "source", "message"]);
    const has = (fields: object) => expect(events).toContainEqual(expect.objectContaining(fields));
    has({ source: "access", method: "GET", path: "/wp-login.php", status: 302 });
    has({ source: "apache", level: "error", message: expect.stringContaining("invalid URI path") });
    has({ source: "php", level: "warn", message: expect.stringContaining('two\nlines, "é\uFFFD" [redacted]') });
    has({ source: "php", level: "error", message: expect.stringMatching(/database error .*nowhere SET session = \?/) });
    for (const secret of ["resetkey123", "sessiontoken123", "licence-0123456789", minio.secretKey, admin.password]) {
      expect(log).not.toContain(secret);
    }
  });

  test("no secret is in any process's arguments", async () => {
    const { stdout } = await site.exec(["sh", "-c", "cat /proc/[0-9]*/cmdline"]);
    expect(stdout).toContain("litestream");
    for (const secret of [minio.secretKey, admin.password]) expect(stdout).not.toContain(secret);
  });
});

test("the health check passes while the site is served, and fails where it is not", async () => {
  const check = ["mayfly-entrypoint", "health"];
  expect((await site.exec(check)).exitCode).toBe(0);
  expect((await site.exec(check, { env: { PORT: String(minio.port) } })).exitCode).toBe(1);
});

test("when the bucket goes, Litestream's complaint is an event like any other, and Site Health says so", async () => {
  const withItsObjects = { "x-minio-force-delete": "true" };
  await minio.client.makeRequestAsyncOmit(
    { method: "DELETE", bucketName: replica.name, headers: withItsObjects },
    "",
    [204],
  );
  await expect(php(site, "update_option('blogname', 'Lost');")).rejects.toThrow("503");
  await site.waitForLog(/^\{"time":"[^"]+","level":"(warn|error)","source":"litestream","message":".*NoSuchBucket/m);
  const health = "return apply_filters('site_status_tests', ['direct' => []])['direct']['mayfly_sync']['test']();";
  expect(JSON.parse(await site.wp("eval", `echo json_encode(eval("${health}"));`))).toMatchObject({
    status: "critical",
  });
});
