// A kept folder has the promise of any write.
import { afterAll, beforeAll, expect, test } from "vitest";
import { reaches, signalProcess } from "../../durability/support/world.ts";
import { markAndNextSecond } from "../../operate/support.ts";
import { mayfly } from "../../support/cli.ts";
import { type Request, startFaultProxy } from "../../support/fault-proxy.ts";
import { type Minio, startMinio, type Stores } from "../../support/minio.ts";
import { waitFor } from "../../support/wait.ts";
import { seededRandom } from "../pages/support.ts";
import { galleryKey, startWritingSite, storedGallery, type WritingSite } from "./support.ts";

let minio: Minio, stores: Stores, site: WritingSite, proxy: Awaited<ReturnType<typeof startFaultProxy>>;
let fault: (request: Request) => number | undefined | Promise<undefined> = () => undefined;

const start = (options = {}) =>
  startWritingSite(stores, { env: { LITESTREAM_ENDPOINT: proxy.endpoint, MAYFLY_POLL_SECONDS: "2" }, ...options });
const refusing = (name: string) => (request: Request) =>
  request.method === "PUT" && request.url.includes(name) ? 503 : undefined;

beforeAll(async () => {
  minio = await startMinio();
  stores = await minio.stores();
  proxy = await startFaultProxy(minio.port, (request) => fault(request));
  site = await start();
}, 600_000);

afterAll(async () => {
  await site?.remove();
  proxy?.[Symbol.dispose]();
  await minio?.stop();
});

/** PHP that does something to a few names, so that files and folders replace, hold and hide each other. */
function randomChange(random: () => number): string {
  const pick = <T>(choices: T[]): T => choices[Math.floor(random() * choices.length)]!;
  const name = () => pick(["a", "b", "é é", "\\xE9"]);
  const path = () => `"$gallery/random/${pick([name(), `${name()}/${name()}`, `${name()}/${name()}/${name()}`])}"`;
  return pick([
    `@file_put_contents(${path()}, '${random().toFixed(3)}');`,
    `@file_put_contents(${path()}, '${random().toFixed(3)}');`,
    `@file_put_contents(${path()}, 'more', FILE_APPEND);`,
    `@mkdir(${path()}, 0755, true);`,
    `@rename(${path()}, ${path()});`,
    `@unlink(${path()});`,
    `@rmdir(${path()});`,
  ]);
}

test("after random changes and a kill, a new container has the same kept files and folders, and no others", async () => {
  const random = seededRandom(Number(process.env.MAYFLY_TEST_SEED ?? 1));
  await site.php(`mkdir("$gallery/random"); file_put_contents("$cache/a.css", ''); file_put_contents("$gallery/scratch/a", '');
    file_put_contents("$gallery/code.php", '<?php'); file_put_contents("$gallery/welcome.txt", 'Changed');
    file_put_contents("$real/a.txt", 'upload'); file_put_contents(ABSPATH . 'llms.txt', 'root');`);
  for (let round = 0; round < 15; round++) {
    const request = () => site.php(Array.from({ length: 8 }, () => randomChange(random)).join(" "));
    await Promise.all([request(), request()]);
  }
  const before = await site.tree('"$gallery/random"');
  expect(Object.values(before).filter(Boolean).length).toBeGreaterThan(3);
  await site.remove();
  site = await start();
  expect(await site.tree('"$gallery/random"')).toEqual(before);
  const files = `["$cache/a.css", "$gallery/scratch/a", "$gallery/code.php", "$gallery/welcome.txt", "$real/a.txt", ABSPATH . 'llms.txt']`;
  expect(await site.php(`return array_map(fn ($file) => @file_get_contents($file), ${files});`)).toEqual([
    ...[false, false, false],
    ...["Changed", "upload", "root"],
  ]);
});

test("a file that the store refuses fails its request and drops the row that names it, and so does a repeat", async () => {
  fault = refusing("refused.txt");
  const save = `file_exists("$gallery/refused.txt") || file_put_contents("$gallery/refused.txt", 'a'); update_option('names', 'refused.txt');`;
  expect([(await site.send(save)).status, (await site.send(save)).status]).toEqual([503, 503]);
  const view = await site.send(
    `file_put_contents("$gallery/visitor-refused.txt", 'b'); update_option('names', 'it');`,
    "GET",
  );
  expect([view.status, await site.php("return get_option('names');", "GET")]).toEqual([200, false]);

  fault = () => undefined;
  await waitFor(
    "the supervisor to store the rest",
    async () => (await storedGallery(stores))["visitor-refused.txt"],
    60,
  );
  expect((await site.send(save)).status).toBe(200);
  expect(await storedGallery(stores, "refused")).toEqual({ ".txt": "a" });
});

test("nothing is missed while the watcher is stopped or gone, or when its queue overflows", async () => {
  await signalProcess(site, "inotifywait", "STOP");
  await site.php(`mkdir("$gallery/unseen"); file_put_contents("$gallery/unseen/stopped", '1');`);
  expect(await storedGallery(stores, "unseen/")).toEqual({ stopped: "1" });
  await signalProcess(site, "inotifywait", "KILL");
  await site.php(`file_put_contents("$gallery/unseen/killed", '2');`);
  expect(await storedGallery(stores, "unseen/")).toEqual({ stopped: "1", killed: "2" });

  const hasWatcher = "return (int) file_get_contents('/var/lib/mayfly/run/writable-state/last-event') > 0;";
  await waitFor("a new watcher", () => site.php(hasWatcher, "GET"));
  await site.php(`$watcher = (int) basename(dirname(current(array_filter(glob('/proc/*/comm'), fn ($file) => @file_get_contents($file) === "inotifywait\\n"))));
    posix_kill($watcher, 19);
    for ($left = (int) file_get_contents('/proc/sys/fs/inotify/max_queued_events'); $left > -9; $left--) {
      fclose(fopen("$cache/flood-" . $left % 2, 'c'));
    }
    file_put_contents("$gallery/unseen/overflowed", '3');
    posix_kill($watcher, 18); usleep(500_000);`);
  expect(await storedGallery(stores, "unseen/")).toEqual({ stopped: "1", killed: "2", overflowed: "3" });
});

test("a takeover gets what the old container stored until the claim, and a take-back undoes what it refused", async () => {
  await site.php(
    `mkdir("$gallery/deploy"); foreach (['changed', 'deleted', 'kept'] as $name) file_put_contents("$gallery/deploy/$name", 'old');`,
  );
  const claim = { isSent: false, mayLand: false };
  using slow = await startFaultProxy(minio.port, async ({ method, url }) => {
    if (method !== "PUT" || !url.includes("/site.json")) return;
    claim.isSent = true;
    await waitFor("the old container's last write", () => claim.mayLand);
  });
  await using next = await startWritingSite(stores, { env: { LITESTREAM_ENDPOINT: slow.endpoint }, wait: false });
  await waitFor("the claim", () => claim.isSent, 120);
  await site.php(
    `file_put_contents("$gallery/deploy/changed", 'new'); file_put_contents("$gallery/deploy/added", 'new'); unlink("$gallery/deploy/deleted");`,
  );
  claim.mayLand = true;
  await next.ready();
  expect(await next.tree('"$gallery/deploy"')).toEqual({ changed: "new", added: "new", kept: "old" });

  expect(
    (await site.send(`unlink("$gallery/deploy/kept"); file_put_contents("$gallery/deploy/changed", 'refused');`))
      .status,
  ).toBe(503);
  await next.php(`unlink("$gallery/deploy/added");`);
  await next.stop();
  await reaches(site, "ok", 90);
  expect(await site.tree('"$gallery/deploy"')).toEqual({ changed: "new", kept: "old" });
  expect(await storedGallery(stores, "deploy/")).toEqual({ changed: "new", kept: "old" });
});

test("restore brings back what was overwritten or deleted since", async () => {
  const time = await markAndNextSecond();
  await site.php(`file_put_contents("$gallery/deploy/changed", 'newer'); unlink("$gallery/deploy/kept");`);
  const restored = await mayfly(["restore", "--at", new Date(time).toISOString(), "--force"], { env: stores.env });
  expect(restored.exitCode, `${restored.stderr}`).toBe(0);
  await site.waitForLog(/(Serving .* as the owner[^]*){3}/, 90);
  expect(await site.tree('"$gallery/deploy"')).toEqual({ changed: "new", kept: "old" });
});

test("a one-off container reads the kept files and changes none", async () => {
  const code = "echo file_get_contents($file = WP_CONTENT_DIR . '/gallery/welcome.txt'); unlink($file);";
  await using once = await start({ command: ["wp", "eval", code], wait: false });
  expect([await once.exited(), await once.logs()]).toEqual([0, expect.stringContaining("Changed")]);
  expect(String(await stores.replica.read(`${galleryKey}welcome.txt`))).toBe("Changed");
});

test("a file that a full disk cut off is not stored, and is put back when there is room", async () => {
  await site.remove();
  site = await start({ hostConfig: { Tmpfs: { "/var/lib/mayfly": "size=64m,mode=1777" } } });
  const cutOff = `$file = fopen("$gallery/welcome.txt", 'w'); exec("cat /dev/zero > $cache/filler.php 2>/dev/null");
    @fwrite($file, 'Lost'); fclose($file);`;
  expect((await site.send(cutOff)).status).toBe(503);
  await site.waitForLog(/The disk is full/);
  await site.exec(["rm", "/srv/site/wp-content/cache/filler.php"]);
  await site.waitForLog(/The disk has room again/);
  expect(await site.php(`return file_get_contents("$gallery/welcome.txt");`)).toBe("Changed");
  expect(await storedGallery(stores, "welcome")).toEqual({ ".txt": "Changed" });
});
