import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Deployment } from "../../deploy/deployment.ts";
import { refuseOlderVersions } from "../../deploy/live/choose-image.ts";
import type { ServerFacts } from "../../deploy/live/facts.ts";
import { type HostEntry, HostsFile } from "../../deploy/live/hosts-file.ts";
import { rememberedSite } from "../../deploy/live/live-site.ts";
import { chooseTarget, hostsOf, placeOnServer } from "../../deploy/live/target.ts";
import { mayfly } from "../support/cli.ts";
import { mysqlSettings, workspace } from "./support.ts";

const identity = { url: "https://garden.test", store: "s3://private/garden at minio:9000" };
const last: HostEntry = {
  ...identity,
  host: "me@old",
  ssh: "ssh -p 2222",
  name: "garden",
  www: true,
  aliases: ["a.test"],
};
const envFile = ".env";

test("options are remembered until they are given again, and a new server does not get the old one's ssh", () => {
  expect(chooseTarget({ envFile }, identity, last)).toEqual({ ...last, name: undefined });
  const moved = chooseTarget({ envFile, host: "me@new", www: false, alias: [""] }, identity, last);
  expect(moved).toEqual({
    ...identity,
    host: "me@new",
    retire: [{ host: "me@old", ssh: "ssh -p 2222", name: "garden" }],
  });

  const back = chooseTarget({ envFile, host: "me@old" }, identity, { ...moved, name: "garden" });
  expect(back).toMatchObject({ ssh: "ssh -p 2222", retire: [{ host: "me@new" }] });
});

test("a name is written as DNS has it, and nothing else gets into Caddy's configuration", () => {
  const target = chooseTarget({ envFile, alias: ["Gärten.test", "garden.test"] }, identity, last);
  expect(hostsOf(target)).toEqual(["garden.test", "www.garden.test", "xn--grten-gra.test"]);
  for (const alias of ["https://a.test", "a.test/b", "a.test {", "a.test\nb", "*.a.test", "a.test:81"]) {
    expect(() => chooseTarget({ envFile, alias: [alias] }, identity, last)).toThrow("is not a host name");
  }
  expect(() => chooseTarget({ envFile, email: "me@a.test\n}" }, identity, last)).toThrow("is not an email address");
});

function place(wanted: typeof identity, force = false) {
  const url = new URL(wanted.url);
  const releases = [{ ...identity, name: "garden", hosts: ["garden.test"] }];
  const site = { name: "garden", url, hosts: [url.hostname] } as Deployment;
  const { live, name } = placeOnServer(site, wanted, { releases } as ServerFacts, { host: "server", force });
  return { replaces: live !== undefined, name };
}

test("a staging site of the same repository gets a place of its own", () => {
  expect(place(identity)).toEqual({ replaces: true, name: "garden" });
  expect(place({ url: "https://staging.garden.test", store: "s3://staging" })).toEqual({
    replaces: false,
    name: "staging-garden-test",
  });
});

test.for([{ url: "https://staging.garden.test" }, { store: "s3://staging" }])(
  "an env file with only %o changed needs --force",
  (change) => {
    expect(() => place({ ...identity, ...change })).toThrow("serves https://garden.test from s3://private/garden");
    expect(place({ ...identity, ...change }, true)).toEqual({ replaces: true, name: "garden" });
  },
);

test("a deploy may add, remove and update parts, but not take one back", () => {
  const live = { versions: { wordpress: "7.1.10", "plugin/forms": "1.2" } };
  expect(() => refuseOlderVersions({ versions: { wordpress: "7.2", "theme/new": "0.1" } }, live)).not.toThrow();
  expect(() => refuseOlderVersions({ versions: { wordpress: "7.1.9" } }, live)).toThrow(
    "wordpress from 7.1.10 to 7.1.9",
  );
});

test("mayfly.hosts keeps its entries and their text, and the env file chooses among them", async () => {
  using here = workspace();
  here.site("garden");
  const siteDir = here.at("garden");
  const staging = {
    url: "https://staging.test",
    store: "s3://other",
    host: "no",
    ssh: "ssh -o 'a: #b'",
    name: "staging",
  };
  const hosts = await HostsFile.load(siteDir);
  await hosts.replace(undefined, staging);
  await hosts.replace(undefined, last);
  here.write(
    "garden/mayfly.hosts",
    Buffer.from(`\uFEFF${readFileSync(hosts.file, "utf8").replaceAll("\n", "\r\n")}`, "utf16le"),
  );

  const loaded = await HostsFile.load(siteDir);
  expect(loaded.sites).toEqual([staging, last]);
  expect(await rememberedSite(loaded, { siteDir, envFile: here.at("garden/.env") })).toEqual(last);
  await expect(rememberedSite(loaded, { siteDir })).rejects.toThrow("has several sites");
});

test.for([
  [[], {}, /No server is remembered for https:\/\/garden\.test\.\nTry: mayfly deploy --host USER@HOST/],
  [["--host", "-oProxyCommand=x"], {}, /is not a host/],
  [["--host", "server", "--ssh", "no-such-ssh"], {}, /no-such-ssh is not installed/],
  [["--host", "server", "--ssh", "sh -c 'echo refused >&2; exit 255'"], {}, /server could not be reached\. refused/],
  [["--host", "server", "--ssh", "sh -c 'echo sudo: a password is required >&2'"], {}, /whose sudo asks no password/],
  [["--host", "server"], mysqlSettings, /Try: use mayfly manifest compose/],
] as const)("mayfly deploy %j says what is wrong", async ([args, settings, expected]) => {
  using here = workspace();
  const { stderr, exitCode } = await mayfly(["deploy", ...here.site("garden", settings), ...args], { cwd: here.at() });
  expect(stderr).toMatch(expected);
  expect(exitCode).toBe(1);
});
