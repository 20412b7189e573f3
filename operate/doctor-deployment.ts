import { flag, loadEnv, setting, type Env } from "../host/env.ts";
import { counted } from "../host/words.ts";
import { listFolders } from "../replica/objects.ts";
import { readRecord } from "../replica/record-store.ts";
import { locationOf, type Store } from "../replica/store.ts";
import { type Stores, storesFromEnv } from "../replica/stores.ts";
import { describeOccupant, takeInventory } from "../replica/inventory.ts";
import { withTimeline } from "../replica/timeline.ts";
import { siteUrlFromEnv } from "../host/site-url.ts";
import { check, hasProblem, ok, problem, skipped, warning, type Check, type Verdict } from "./checks.ts";
import { checkPages } from "./doctor-pages.ts";
import { timelineFaults } from "./faults.ts";
import { checkStores } from "./store-checks.ts";
import { duration } from "./time.ts";
import { publicUrlOf, storeUrl } from "../replica/store-url.ts";
import { fetchAnonymously } from "./anonymous-fetch.ts";

const mostSkew = 10_000;

/** The settings, the stores that they name, and the running site. */
export async function checkDeployment(envFile: string | undefined): Promise<Check[]> {
  let found: { env: Env; stores: Stores; publicUrl: string } | undefined;
  const settings = await check("Settings", async () => {
    const env = await loadEnv(envFile);
    if (!envFile && !setting(env, "LITESTREAM_BUCKET")) return skipped("name the site's env file with --env-file");
    const stores = storesFromEnv(env);
    found = { env, stores, publicUrl: publicUrlOf(env, stores.public) };
    return urlsAgree(siteUrlFromEnv(env), found.publicUrl);
  });
  if (!found) return [settings];

  const { env, stores, publicUrl } = found;
  const reached = [
    await check("Private store", () => answers(stores.private)),
    await check("Public store", () => answers(stores.public)),
  ];
  if (hasProblem(reached)) return [settings, ...reached];
  const checks = [
    settings,
    ...reached,
    ...(await checkStores(stores, publicUrl)),
    await check("Clock", () => clock(stores.private)),
    await check("Replica", () => replica(stores.private, env)),
  ];
  const running = await check("Site", () => site(stores.private, env));
  const url = siteUrlFromEnv(env);
  return [...checks, running, ...(url && running.result === "ok" ? await checkPages(url, stores.private) : [])];
}

function urlsAgree(siteUrl: string | undefined, publicUrl: string): Verdict {
  if (!siteUrl) return warning("SITENAME is not set, so the site is at localhost.", "set it to the site's URL.");
  if (siteUrl.startsWith("http:") || publicUrl.startsWith("https:")) return ok(siteUrl);
  return warning("The site is https and its media http, which browsers block.", "give UPLOADS_PUBLIC_URL as https.");
}

async function answers(store: Store): Promise<Verdict> {
  await listFolders(store, "");
  return ok(locationOf(store));
}

async function clock(store: Store): Promise<Verdict> {
  const date = Date.parse((await fetchAnonymously(storeUrl(store, "probes/"))).headers.get("date") ?? "");
  if (Number.isNaN(date)) return skipped("the S3 provider does not report the time");
  const skew = Math.abs(Date.now() - date);
  if (skew < mostSkew) return ok("this machine's clock agrees with the S3 provider's");
  return warning(
    `This machine's clock is ${duration(skew)} off the S3 provider's, so restore --at would be too.`,
    "set the clock.",
  );
}

async function replica(store: Store, env: Env): Promise<Verdict> {
  const found = await takeInventory(store);
  if (found.plainReplica && !found.record?.current) return ok("a plain Litestream replica, for a container to adopt");
  if (!describeOccupant(found)) {
    if (flag(env, "MAYFLY_INSTALL")) return ok("there is no site yet; the first container installs one");
    return warning(
      "The private bucket holds no site.",
      "check LITESTREAM_BUCKET; or run mayfly migrate, or set MAYFLY_INSTALL.",
    );
  }
  return withTimeline(store, (timeline) => {
    const [fault] = timelineFaults(timeline);
    if (fault) return problem(fault.problem, fault.try);
    return ok(`${counted(timeline.epochs.length, "epoch")}, the current one whole; mayfly verify restores it`);
  });
}

async function site(store: Store, env: Env): Promise<Verdict> {
  const [url, record] = [siteUrlFromEnv(env), (await readRecord(store))?.record];
  if (!url || !record?.current) return skipped(url ? "the site has not started yet" : "SITENAME is not set");
  if (record.siteUrl && record.siteUrl.toLowerCase() !== url.toLowerCase()) {
    return warning(
      `The site in the bucket is ${record.siteUrl}, but SITENAME is ${url}.`,
      "check that this is its env file.",
    );
  }
  const { status, text } = await fetchAnonymously(`${url}/_mayfly/writable`);
  const said = /"status":\s*"([\w-]+)"/.exec(text)?.[1];
  if (status === 200 && said === "ok") return ok(`${url} responds, and accepts writes`);
  return said
    ? problem(`${url} refuses writes (${said}).`, "read the container's log.")
    : problem(`${url} responds with HTTP ${status}, and not as a Mayfly container.`, "check its DNS record and proxy.");
}
