import { expect, test } from "vitest";
import { ask } from "../durability/support/clients.ts";
import { testEngine } from "../support/engine.ts";
import { startSite } from "../support/site.ts";

test("a trial answers only on localhost, prints a login, and says in wp-admin that nothing is kept", async () => {
  await using site = await startSite({ env: { MAYFLY_TRIAL: "true" } });
  const [, password] = await site.waitForLog(/as admin with the password (\w+)/);
  const login = await site.fetch("/wp-login.php", {
    method: "POST",
    body: new URLSearchParams({ log: "admin", pwd: password }),
  });
  const cookie = login.headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .join("; ");
  expect(await (await site.fetch("/wp-admin/edit.php", { headers: { cookie } })).text()).toContain("nothing is kept");
  expect((await ask(site, "GET", "/", { host: "example.org" })).status).toBe(421);
  for (const path of ["install.php", "install.php/x?step=2", "setup-config.php"]) {
    expect((await site.fetch(`/wp-admin/${path}`)).status, path).toBeOneOf([403, 404]);
  }
  await site.waitForLog(/access info: .* GET \/wp-admin\/edit.php/);
  const log = await (await testEngine()).run(["logs", site.id]);
  expect(log).toMatchObject({ stdout: expect.stringContaining("access info"), stderr: "" });
});

test("a trial with a public address is refused", async () => {
  await using site = await startSite({ env: { MAYFLY_TRIAL: "true", SITENAME: "https://example.org" }, wait: false });
  expect(await site.exited()).toBe(1);
  expect(await site.logs()).toMatch(/^Error: A trial keeps nothing, so it runs only on localhost/m);
});
