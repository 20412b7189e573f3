import { chmodSync, writeFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { startMailpit } from "../../support/mailpit.ts";
import { admin, installEnv, type Site, startSite } from "../../support/site.ts";
import { ask, php, probe } from "./support.ts";

const [user, password] = ["robot@example.org", "p@ss:w/o?r#d%$é&+"];
const login = `${encodeURIComponent(user)}:${encodeURIComponent(password)}`;
const folder = temporaryFolder();
const file = (name: string) => path.join(folder.path, name);
const auth = ["--smtp-auth-file", file("logins")];
const tls = ["--smtp-tls-cert", file("cert.pem"), "--smtp-tls-key", file("key.pem")];
let site: Site;

/** The settings are read from their files by each request, so one site serves every case. */
function configure(url: string, from = ""): void {
  writeFileSync(file("url"), url, { mode: 0o644 });
  writeFileSync(file("from"), from, { mode: 0o644 });
}

const send = (headers: string[] = []) =>
  php(site, "return wp_mail('to@example.org', 'Hello', 'Grüße', $given);", headers);

beforeAll(async () => {
  chmodSync(folder.path, 0o755);
  writeFileSync(file("logins"), `${user}:${password}\n`);
  await execa("openssl", [
    ...["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost"],
    ...["-keyout", file("key.pem"), "-out", file("cert.pem")],
  ]);
  chmodSync(file("cert.pem"), 0o644);
  configure("");
  const files = { SMTP_URL_FILE: "/mail/url", SMTP_FROM_FILE: "/mail/from", SSL_CERT_FILE: "/mail/cert.pem" };
  site = await startSite({
    env: { ...installEnv, ...files, MAYFLY_TRIAL: "true" },
    mounts: [probe, { source: folder.path, target: "/mail" }],
  });
});

afterAll(async () => {
  await site?.remove();
  folder[Symbol.dispose]();
});

test("with no server, sending fails and the log and Site Health say what to set", async () => {
  configure("");
  expect(await send()).toBe(false);
  await site.waitForLog(/A mail was not sent: .* Set SMTP_URL/);
  const health = "return apply_filters('site_status_tests', ['direct' => []])['direct']['mayfly_mail']['test']();";
  expect(await php(site, health)).toMatchObject({ status: "recommended" });
});

test.each([
  ["STARTTLS and an escaped password", "--smtp-require-starttls", `smtp://${login}@localhost:PORT`],
  ["STARTTLS and a password pasted as it is", "--smtp-require-starttls", `smtp://${user}:${password}@localhost:PORT`],
  ["TLS from the start", "--smtp-require-tls", `smtps://${login}@localhost:PORT`],
  ["a certificate taken on trust", "--smtp-require-starttls", `smtp://${login}@127.0.0.1:PORT?tls=unverified`],
])("mail goes with %s, from the user's address", async (_title, mode, url) => {
  await using mailpit = await startMailpit([...auth, ...tls, mode]);
  configure(url.replace("PORT", String(mailpit.smtpPort)));
  expect(await send()).toBe(true);
  expect(await mailpit.messages()).toMatchObject([{ From: { Address: user }, Text: expect.stringContaining("Grüße") }]);
});

test("a wrong password or another host's certificate fails, with a reason and no password in the log", async () => {
  await using mailpit = await startMailpit([...auth, ...tls]);
  configure(`smtp://${user}:wrong-password@localhost:${mailpit.smtpPort}`);
  expect(await send()).toBe(false);
  await site.waitForLog(/A mail was not sent: .*Could not authenticate/);
  configure(`smtp://${login}@127.0.0.1:${mailpit.smtpPort}`);
  expect(await send()).toBe(false);
  await site.waitForLog(/A mail was not sent: .*(certificate|CN=)/);
  expect(await site.logs()).not.toMatch(/wrong-password|p@ss|p%40ss/);
});

test("a password is sent without TLS only when asked", async () => {
  await using mailpit = await startMailpit([...auth, "--smtp-auth-allow-insecure"]);
  configure(`smtp://${login}@localhost:${mailpit.smtpPort}`);
  expect(await send()).toBe(false);
  configure(`smtp://${login}@localhost:${mailpit.smtpPort}?tls=off`);
  expect(await send()).toBe(true);
});

test("a form's mail comes from SMTP_FROM, and replies go to the visitor", async () => {
  await using mailpit = await startMailpit();
  configure(mailpit.smtpUrl, '"The garden" <site@example.org>');
  await send();
  await send(["From: Vi <visitor@example.net>"]);
  expect(await mailpit.messages()).toMatchObject([
    { From: { Name: "Vi", Address: "site@example.org" }, ReplyTo: [{ Address: "visitor@example.net" }] },
    { From: { Name: "The garden", Address: "site@example.org" }, ReplyTo: [] },
  ]);
});

test("a mail plugin's own server is used, and SMTP_URL if the plugin chooses PHP's mail()", async () => {
  await using ours = await startMailpit();
  await using theirs = await startMailpit();
  configure(ours.smtpUrl);
  const code = `add_action('phpmailer_init', function ($mailer) use ($given) { [$mailer->Mailer, $mailer->Port] = $given; });
    return wp_mail('to@example.org', $given[0], 'Text');`;
  for (const mailer of ["mail", "smtp"]) expect(await php(site, code, [mailer, theirs.smtpPort])).toBe(true);
  expect([await ours.messages(), await theirs.messages()]).toMatchObject([
    [{ Subject: "mail" }],
    [{ Subject: "smtp" }],
  ]);
});

test("a password reset asked for under a forged Host links to the site", async () => {
  await using mailpit = await startMailpit();
  configure(mailpit.smtpUrl);
  await ask(site, "/wp-login.php?action=lostpassword", { host: "forged.localhost" }, `user_login=${admin.user}`);
  const mail = await mailpit.waitForMail("Password Reset");
  expect(mail.Text).toContain(`${site.url}/wp-login.php?`);
  expect(JSON.stringify(mail)).not.toContain("forged");
});
