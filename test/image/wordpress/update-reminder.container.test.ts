import { chmodSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { packagePath } from "../../../host/package.ts";
import { siteStatus } from "../../../operate/status.ts";
import { startMailpit } from "../../support/mailpit.ts";
import { type Minio, startMinio, type Stores } from "../../support/minio.ts";
import { admin, installEnv, type Site, startSite, testImage } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { shellIn } from "../support.ts";
import { php, probe } from "./support.ts";

const folder = temporaryFolder();
const file = (name: string) => path.join(folder.path, name);
const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);
let minio: Minio;
let stores: Stores;
let site: Site;
let built: { baseDate: string };
let mailpit: Awaited<ReturnType<typeof startMailpit>>;

/** Each process reads the image's facts and the mail settings anew, so one container serves every case. */
const imageIs = (facts: object) => writeFileSync(file("image.json"), JSON.stringify({ ...built, ...facts }));
const mailGoesTo = (url: string) => writeFileSync(file("smtp"), url);

const start = (port?: number) =>
  startSite({
    port,
    env: { ...stores.env, ...installEnv, SMTP_URL_FILE: "/test/smtp" },
    mounts: [
      probe,
      { source: folder.path, target: "/test" },
      { source: file("image.json"), target: "/opt/mayfly/image.json" },
      {
        source: packagePath("test/image/wordpress/stable-check.php"),
        target: "/srv/site/wp-content/mu-plugins/stable-check.php",
      },
    ],
  });

/** Moves the stored times back, waits for the container's next cron run, and gives all the mail so far. */
async function mailAfter(days: number) {
  const age = `if ($state = get_option('mayfly_update_reminder')) {
      $state['checked'] -= $given;
      $state['due'] = array_map(fn ($time) => $time - $given, $state['due']);
      update_option('mayfly_update_reminder', $state);
    }
    wp_schedule_single_event(time() - 1, 'some_event');`;
  await php(site, age, days * 86_400);
  await waitFor("a cron run", () =>
    php(site, "return !wp_next_scheduled('some_event') && !get_transient('doing_cron');"),
  );
  return mailpit.messages();
}

const health = () =>
  php(site, "return apply_filters('site_status_tests', ['direct' => []])['direct']['mayfly_updates']['test']();");

beforeAll(async () => {
  built = JSON.parse(await shellIn(await testImage(), "cat /opt/mayfly/image.json"));
  imageIs({});
  mailGoesTo("");
  for (const name of ["image.json", "smtp", "."]) chmodSync(file(name), 0o755);
  minio = await startMinio();
  stores = await minio.stores();
  site = await start();
  const isIdle =
    "return get_option('mayfly_update_reminder') && !wp_get_ready_cron_jobs() && !get_transient('doing_cron');";
  await waitFor("the first check, which the container makes by itself", () => php(site, isIdle));
});

beforeEach(async () => {
  mailpit = await startMailpit();
  mailGoesTo(mailpit.smtpUrl);
  await php(site, "return delete_option('mayfly_update_reminder');");
  return () => mailpit.stop();
});

afterAll(async () => {
  await site?.remove();
  await minio?.stop();
  folder[Symbol.dispose]();
});

test("the record tells status of the image's WordPress and base", async () => {
  expect(Date.now() - Date.parse(built.baseDate)).toBeGreaterThan(0);
  const { owner, warnings, faults } = await siteStatus(stores.env);
  expect([owner?.baseDate, warnings[0]?.problem, faults]).toEqual([
    built.baseDate,
    expect.stringContaining("holes"),
    [],
  ]);
});

test("known holes are mailed after three days and then monthly, whatever containers come and go", async () => {
  imageIs({ baseDate: daysAgo(0) });
  expect(await health()).toMatchObject({ status: "critical", description: expect.stringContaining("needs 7.1.5") });
  expect(await mailAfter(0)).toEqual([]);
  expect(await mailAfter(2)).toEqual([]);
  expect(await mailAfter(1)).toMatchObject([
    {
      To: [{ Address: admin.email }],
      Subject: `[localhost:${site.port}] This site needs a security update`,
      Text: expect.stringMatching(new RegExp(`${site.url} has stopped.*WordPress 7.1.1 has known security holes`, "s")),
    },
  ]);
  await site.remove();
  site = await start(site.port);
  expect(await mailAfter(29)).toHaveLength(1);
  expect(await mailAfter(1)).toHaveLength(2);
});

test("a hole that only wordpress.org knows of is remembered, until an update ends the matter", async () => {
  imageIs({ wordpress: "99.1", baseDate: daysAgo(44) });
  expect(await mailAfter(0)).toEqual([]);
  expect(await health()).toMatchObject({ status: "good" });
  await php(site, "return update_option('stable_check', $given);", '{"99.1":"insecure","99.1.1":"latest"}');
  expect(await mailAfter(9)).toEqual([]);
  await php(site, "return delete_option('stable_check');");
  expect(await health()).toMatchObject({ status: "critical" });
  expect(await mailAfter(3)).toMatchObject([{ Text: expect.stringContaining("says wordpress.org") }]);
  imageIs({ wordpress: "99.1.1", baseDate: daysAgo(0) });
  expect(await health()).toMatchObject({ status: "good" });
  expect(await mailAfter(31)).toHaveLength(1);
});

test("an old base is mailed to the addresses in `contact`, and a mail that fails goes the next day", async () => {
  const contact = "Sam (sam@example.org), https://social.example/@sam.smith, or mailto:o'neil@example.org.";
  imageIs({ wordpress: "99.2", baseDate: daysAgo(46), contact });
  expect(await health()).toMatchObject({ status: "recommended", label: "The site has stopped being updated" });
  await mailAfter(0);
  mailGoesTo("");
  expect(await mailAfter(3)).toEqual([]);
  await site.waitForLog(/has stopped being updated.*A mail was not sent/s);
  mailGoesTo(mailpit.smtpUrl);
  expect(await mailAfter(1)).toMatchObject([
    {
      To: [{ Address: "sam@example.org" }, { Address: "o'neil@example.org" }],
      Text: expect.stringMatching(/no security updates for 4[67] days/),
    },
  ]);
});
