import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { pypiFolder } from "../../host/package-clients.ts";
import { silentReport } from "../../host/report.ts";
import { mayfly } from "../support/cli.ts";
import { keys, mysqlSettings, workspace } from "./support.ts";

interface Compose {
  services: Record<string, { environment: Record<string, string>; networks: string[] }>;
  networks: object;
}

const secrets = {
  SMTP_URL: "smtp://robot:mail-password@smtp.example.org",
  WORDPRESS_CONFIG_EXTRA: "define('KEY', 'extra-secret');",
  MAYFLY_ADMIN_PASSWORD: "admin-password",
  MAYFLY_MEDIA_FALLBACK_URL: "https://user:url-password@example.org",
};

test.for(["compose", "quadlet", "kubernetes"])("%s names each secret's file, and holds no secret", async (kind) => {
  using here = workspace();
  const site = here.site("garden", { ...secrets, ...mysqlSettings, AWS_SECRET_ACCESS_KEY: "stray-secret" });
  here.write("garden/secrets/constants.env", "MAYFLY_CONSTANT_LICENCE=carried-secret\n");
  here.write("garden/secrets/PEM", "two\nsecret lines\n");
  const { stdout, stderr } = await here.run(kind, ...site);
  expect(`${String(stdout)}${String(stderr)}`).not.toMatch(
    /\w-(password|secret)\b(?<!mayfly-secret)|cret #|\$ecret|secret lines|the-access/,
  );
  for (const name of [...Object.keys(secrets), "MAYFLY_CONSTANT_LICENCE", "MAYFLY_CONSTANT_PEM"]) {
    expect(stdout).toContain(`${name}_FILE`);
    expect(stderr).toContain(`secrets/garden/${name}`);
  }
  expect(stderr).toContain("Left out of the manifest, from garden/.env: AWS_SECRET_ACCESS_KEY.");
});

test("the settings of the command line alone stay out of a manifest", async () => {
  using here = workspace();
  const own = { MAYFLY_CACHE: "/var/cache/mayfly", MAYFLY_UPSTREAM_MIRROR: "https://mirror.example.org" };
  const { stderr } = await here.run("compose", ...here.site("garden", own));
  expect(stderr).toContain("Left out of the manifest, from garden/.env: MAYFLY_CACHE, MAYFLY_UPSTREAM_MIRROR.");
});

test("secrets are written only on request, closed to other users and to Git", async () => {
  using here = workspace();
  const command = ["compose", ...here.site("garden"), "--out", "out"];
  expect(await here.manifest(...command)).toContain("secrets/garden/UPLOADS_SECRET_ACCESS_KEY");
  expect(existsSync(here.at("out/secrets"))).toBe(false);
  expect(JSON.parse(await here.manifest(...command, "--with-secrets", "--json"))).toMatchObject({ missing: [] });
  expect(readFileSync(here.at("out/secrets/garden/UPLOADS_SECRET_ACCESS_KEY"), "utf8")).toBe(`${keys.secret}\n`);
  expect(statSync(here.at("out/secrets")).mode & 0o777).toBe(0o700);
  expect(readFileSync(here.at("out/secrets/.gitignore"), "utf8")).toBe("*\n");
});

test("an edited file is replaced only with --force", async () => {
  using here = workspace();
  const command = ["compose", ...here.site("garden"), "--out", "out", "--with-secrets"];
  here.write("out/compose.yml", "mine");
  expect((await here.run(...command)).stderr).toContain("Nothing was written.\nTry: add --force");
  await here.manifest(...command, "--force", "--dry-run");
  expect([readFileSync(here.at("out/compose.yml"), "utf8"), existsSync(here.at("out/secrets"))]).toEqual([
    "mine",
    false,
  ]);
  await here.manifest(...command, "--force");
  expect(readFileSync(here.at("out/compose.yml"), "utf8")).toContain("garden.test");
});

test("--force removes the secrets that it wrote and nothing reads, and nobody else's", async () => {
  using here = workspace();
  const into = ["--out", "out", "--with-secrets"];
  await here.manifest("compose", ...here.site("garden", secrets), ...here.site("shop"), ...into);
  here.write("out/secrets/garden/SMTP_URL", "edited");
  here.write("out/secrets/garden/notes.txt", "mine");
  const command = ["compose", ...here.site("garden", { WORDPRESS_CONFIG_EXTRA: "new();" }), ...into, "--force"];
  const before = readdirSync(here.at("out"), { recursive: true });
  expect(await here.manifest(...command, "--dry-run")).toMatch(
    /Would remove .*\n +secrets\/garden\/MAYFLY_ADMIN_PASSWORD/,
  );
  expect(readdirSync(here.at("out"), { recursive: true })).toEqual(before);

  const { removed, unused } = JSON.parse(await here.manifest(...command, "--json"));
  expect([removed.length, unused]).toEqual([6, ["secrets/garden/SMTP_URL", "secrets/garden/notes.txt"]]);
  expect(existsSync(here.at("out/secrets/shop"))).toBe(false);
  expect(readdirSync(here.at("out/secrets/garden")).filter((name) => !name.includes("ACCESS_KEY"))).toEqual([
    "SMTP_URL",
    "WORDPRESS_CONFIG_EXTRA",
    "notes.txt",
  ]);
});

test("the secrets of a site that has a manifest of its own stay, as do those from an earlier Mayfly", async () => {
  using here = workspace();
  const into = ["--out", "out", "--with-secrets", "--force", "--json"];
  here.write("out/secrets/garden/SMTP_URL", `${secrets.SMTP_URL}\n`);
  await here.manifest("kubernetes", ...here.site("shop"), ...into);
  const written = JSON.parse(await here.manifest("kubernetes", ...here.site("garden"), ...into));
  expect(written).toMatchObject({ removed: [], unused: ["secrets/garden/SMTP_URL"] });
  expect(readdirSync(here.at("out/secrets/shop"))).toHaveLength(4);
});

test("an env file from Windows gives the same manifest", async () => {
  using here = workspace();
  const site = here.site("garden");
  const clean = await here.manifest("compose", ...site);
  const text = readFileSync(here.at("garden/.env"), "utf8").replaceAll("\n", "\r\n");
  here.write("garden/.env", Buffer.from(`\uFEFF${text}`, "utf16le"));
  expect(await here.manifest("compose", ...site)).toBe(clean);
});

test("--nginx-proxy puts the site on that network with the proxy's variables, and leaves Caddy out", async () => {
  using here = workspace();
  const options = ["--nginx-proxy", "web", "--www", "--email", "me@example.org"];
  const { services, networks } = parse(await here.manifest("compose", ...here.site("garden"), ...options)) as Compose;
  expect(Object.keys(services)).toEqual(["garden"]);
  expect(services.garden?.environment).toMatchObject({
    ...{ VIRTUAL_HOST: "garden.test,www.garden.test", VIRTUAL_PORT: "8080" },
    ...{ LETSENCRYPT_HOST: "garden.test,www.garden.test", LETSENCRYPT_EMAIL: "me@example.org" },
  });
  expect(services.garden?.networks).toEqual(["garden", "nginx_proxy"]);
  expect(networks).toMatchObject({ nginx_proxy: { external: true, name: "web" } });
});

test("a MySQL server of the user's own is not set up again", async () => {
  using here = workspace();
  const site = here.site("garden", { ...mysqlSettings, WORDPRESS_DB_HOST: "db.example.org" });
  const { services } = parse(await here.manifest("compose", ...site)) as Compose;
  expect(Object.keys(services)).toEqual(["caddy", "garden"]);
});

test("Kubernetes' schemas accept the objects, and only a site on MySQL has several pods", async () => {
  using here = workspace();
  const sites = [...here.site("1.garden", { MAYFLY_CRON: "on" }), ...here.site("shop", mysqlSettings)];
  await here.manifest("kubernetes", ...sites, "--issuer", "letsencrypt", "--pull-secret", "ghcr", "--out", "out");
  const folder = await pypiFolder({ name: "kubernetes-validate", version: "1.37.0", native: true }, silentReport);
  const validate = (...files: string[]) =>
    execa("python3", [path.join(folder, "bin/kubernetes-validate"), "--strict", ...files.map((it) => here.at(it))], {
      env: { PYTHONPATH: folder },
      reject: false,
    });
  const { exitCode, stdout } = await validate("out/site-1-garden.yaml", "out/shop.yaml");
  expect([exitCode, stdout.match(/ passed for /gm)?.length], stdout).toEqual([0, 8]);
  const read = (name: string) => readFileSync(here.at("out", name), "utf8");
  here.write("wrong.yaml", read("shop.yaml").replace("maxSurge", "maxSurges"));
  expect((await validate("wrong.yaml")).exitCode).toBe(1);

  const objects = (name: string) => parseAllDocuments(read(name), { version: "1.1" }).map((it) => it.toJS() as unknown);
  expect(objects("site-1-garden.yaml")).toMatchObject([
    { spec: { replicas: 1, template: { spec: { imagePullSecrets: [{ name: "ghcr" }] } } } },
    { kind: "Service" },
    { kind: "Ingress" },
  ]);
  expect(objects("shop.yaml")[3]).toMatchObject({ kind: "HorizontalPodAutoscaler", spec: { minReplicas: 2 } });
  expect(read("site-1-garden.yaml")).toContain('value: "on"');
});

test.for<[string, Record<string, string>, string[], string]>([
  ["no address", { SITENAME: "" }, [], "garden/.env does not set SITENAME."],
  ["an address with a path", { SITENAME: "https://a.test/x {" }, [], "SITENAME is not a site's address"],
  ["replicas of SQLite", {}, ["--replicas", "2"], "garden is on SQLite"],
  ["another kind's option", {}, ["--issuer", "x"], "--issuer is for kubernetes."],
  ["an address that is more than one", {}, ["--email", "a@b.test\nadmin on"], "--email cannot be"],
  ["SQL for a name", { ...mysqlSettings, WORDPRESS_DB_NAME: "a`; b" }, [], "WORDPRESS_DB_NAME of garden is not valid"],
  ["a site with no env file", {}, ["--site", "garden"], "Each site needs its own --env-file"],
])("%s is refused", async ([, settings, options, message]) => {
  using here = workspace();
  const result = await here.run("compose", ...here.site("garden", settings), ...options);
  expect(result).toMatchObject({ exitCode: 1, stdout: "", stderr: expect.stringContaining(message) as string });
});

test("export warns that the bucket does not have what is on MySQL", async () => {
  const { stderr } = await mayfly(["export", "-"], { env: mysqlSettings });
  expect(stderr).toContain("Warning: This is the site as it was on SQLite.");
});

test("two sites on one bucket are refused", async () => {
  using here = workspace();
  const sites = [...here.site("garden"), ...here.site("shop", { LITESTREAM_BUCKET: "private/garden/" })];
  expect((await here.run("compose", ...sites)).stderr).toContain("garden and shop both have the bucket private/garden");
});

test.for([["status"], ["history"], ["verify"], ["restore", "--at", "now", "--force"]])(
  "%s does not take the bucket's database for that of a site on MySQL",
  async (command) => {
    const { exitCode, stderr } = await mayfly(command, { env: mysqlSettings });
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining("the site's database is on a MySQL server")]);
  },
);
