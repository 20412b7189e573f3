// A site that is edited and read in all the usual ways, with cron on.
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { mark } from "../../operate/support.ts";
import { mayfly } from "../../support/cli.ts";
import { type Minio, startMinio } from "../../support/minio.ts";
import { admin, installEnv, type Site, startSite } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { ask, php, probe } from "../wordpress/support.ts";
import { clearOfTheHour, quirks, stored } from "./support.ts";

let minio: Minio;
let env: Record<string, string>;
let site: Site;
let login: { cookie: string };
const nonces = { form: "", rest: "" };

async function submit(path: string, fields: Record<string, string>, headers = {}) {
  const answer = await ask(site, path, headers, new URLSearchParams(fields).toString());
  expect(answer.status, answer.text).toBeLessThan(400);
  return { cookie: (answer.headers["set-cookie"] ?? []).map((line) => line.split(";")[0]).join("; ") };
}

/** Each gives a post a new title, and returns once that is acknowledged. */
const editors = {
  "wp-admin": (id: number, post_title: string) =>
    submit("/wp-admin/post.php", { action: "editpost", post_ID: `${id}`, _wpnonce: nonces.form, post_title }, login),
  REST: (id: number, title: string) =>
    submit(`/wp-json/wp/v2/posts/${id}`, { title }, { ...login, "x-wp-nonce": nonces.rest }),
  "WP-CLI": (id: number, title: string) => site.wp("post", "update", `${id}`, `--post_title=${title}`),
  cron: (id: number, title: string) =>
    throughCron("retitle", [id, title], "get_post($given[1][0])->post_title === $given[1][1]"),
  SQLite: (id: number, title: string) =>
    php(
      site,
      "(new PDO('sqlite:' . FQDB))->prepare('UPDATE wp_posts SET post_title = ? WHERE ID = ?')->execute($given);",
      [title, id],
    ),
};
type Way = keyof typeof editors;
const ways = Object.keys(editors) as Way[];
const posts = {} as Record<Way, number>;
const acknowledged = Object.fromEntries(ways.map((way) => [way, 0])) as Record<Way, number>;

/** Scheduling empties nothing. It is repeated, since WordPress loses an event if two requests change the schedule. */
function throughCron(hook: string, args: unknown[], isDone: string) {
  const code = `if (${isDone}) return true; wp_schedule_single_event(time(), ...$given);`;
  return waitFor(`cron to run ${hook}`, () => php(site, code, [hook, args]));
}

async function edit(way: Way): Promise<void> {
  await editors[way](posts[way], `${way}:${acknowledged[way] + 1}`);
  acknowledged[way]++;
}

const versionIn = (page: string, way: Way) => Number(new RegExp(`>${way}:(\\d+)<`).exec(page)?.[1]);
const insert = (post: object) =>
  php<number>(site, "return wp_insert_post($given + ['post_status' => 'publish']);", post);

beforeAll(async () => {
  minio = await startMinio();
  ({ env } = await minio.stores());
  site = await startSite({ mounts: [probe, quirks], env: { ...env, ...installEnv, MAYFLY_POLL_SECONDS: "1" } });
  for (const way of ways) posts[way] = await insert({ post_title: `${way}:0`, post_author: 1 });
  login = await submit("/wp-login.php", { log: admin.user, pwd: admin.password });
  const form = await ask(site, `/wp-admin/post.php?action=edit&post=${posts["wp-admin"]}`, login);
  nonces.form = String(/name="_wpnonce" value="(\w+)"/.exec(form.text)?.[1]);
  nonces.rest = (await ask(site, "/wp-admin/admin-ajax.php?action=rest-nonce", login)).text;
  // A new site's first events would empty the cache by themselves, and so hide a fault.
  await waitFor("cron to rest", () => php(site, "return !wp_get_ready_cron_jobs() && !get_transient('doing_cron');"));
});
beforeEach(clearOfTheHour);
afterAll(async () => {
  await site?.remove();
  await minio?.stop();
});

test.each(ways)("the first visitor after a change through %s sees it", async (way) => {
  await stored(site, "/");
  await edit(way);
  expect(versionIn((await ask(site, "/")).text, way)).toBe(acknowledged[way]);
});

test("a scheduled post appears as soon as cron has published it", async () => {
  const id = await insert({ post_title: "The fair", post_status: "draft", post_date_gmt: "2020-01-01 00:00:00" });
  await php(site, "$wpdb->update($wpdb->posts, ['post_status' => 'future'], ['ID' => $given]);", id);
  expect((await stored(site, "/")).text).not.toContain("The fair");
  await throughCron("publish_future_post", [id], "get_post_status($given[1][0]) === 'publish'");
  expect((await ask(site, "/")).text).toContain("The fair");
});

test("no reader gets a page from before an acknowledged change, with all of those editing at once", async () => {
  let isEditing = true;
  const faults: string[] = [];
  const readers = Array.from({ length: 2 }, async () => {
    while (isEditing) {
      const least = { ...acknowledged };
      const answer = await ask(site, "/");
      faults.push(...ways.filter((way) => !(versionIn(answer.text, way) >= least[way])));
    }
  });
  try {
    // The quick editors end first, so pages are stored again while the slow ones are still at work.
    for (let round = 0; round < 2; round++) {
      await stored(site, "/");
      await Promise.all(ways.map(edit));
    }
  } finally {
    isEditing = false;
  }
  await Promise.all(readers);
  expect([...new Set(faults)]).toEqual([]);
});

test("a commenter alone sees their name and their waiting comment, and everyone the approved one", async () => {
  const path = "/hello-world/";
  const comment = { comment_post_ID: "1", author: "Robin", email: "robin@example.org", comment: "Lovely roses" };
  await stored(site, path);
  const commenter = await submit("/wp-comments-post.php", { ...comment, "wp-comment-cookies-consent": "yes" });
  expect((await ask(site, path, commenter)).text).toContain("robin@example.org");
  expect((await stored(site, path)).text).not.toMatch(/robin|Lovely roses/i);
  expect((await ask(site, path, commenter)).text).toContain("robin@example.org");
  await submit("/wp-json/wp/v2/comments/2", { status: "approved" }, { ...login, "x-wp-nonce": nonces.rest });
  expect((await ask(site, path)).text).toContain("Lovely roses");
});

test("what a login or a post's password shows reaches nobody else, and neither is given the stored page", async () => {
  await insert({ post_title: "Diary", post_status: "private" });
  await insert({ post_title: "Locked", post_content: "The combination", post_password: "sesame" });
  const guest = await submit("/wp-login.php?action=postpass", { post_password: "sesame" }, { referer: site.url });
  for (const when of ["before it is stored", "after"]) {
    expect((await ask(site, "/", login)).text, when).toContain("Diary");
    expect((await ask(site, "/", guest)).text, when).toContain("The combination");
    expect((await stored(site, "/")).text, when).not.toMatch(/Diary|The combination|wpadminbar/);
  }
});

test("a post that is made private is gone at once, in each encoding and for a conditional request", async () => {
  const id = await insert({ post_title: "Regret" });
  const { headers } = await stored(site, "/regret/");
  await submit(`/wp-json/wp/v2/posts/${id}`, { status: "private" }, { ...login, "x-wp-nonce": nonces.rest });
  const askers: Record<string, string>[] = [{}, { "accept-encoding": "gzip" }, { "if-none-match": `${headers.etag}` }];
  for (const asker of askers) expect((await ask(site, "/regret/", asker)).status).toBe(404);
});

test("a restore empties it", async () => {
  await edit("REST");
  const before = new Date(await mark()).toISOString();
  await edit("REST");
  expect(versionIn((await stored(site, "/")).text, "REST")).toBe(acknowledged.REST);
  const { exitCode, stderr } = await mayfly(["restore", "--at", before, "--force"], { env });
  expect(exitCode, String(stderr)).toBe(0);
  await site.waitForLog(/(as the owner of epoch[^]*){2}/);
  expect(versionIn((await ask(site, "/")).text, "REST")).toBeLessThan(acknowledged.REST);
});
