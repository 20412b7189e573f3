import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { repository, text } from "../local/support.ts";
import { logIn, startBrowser } from "../support/browser.ts";
import { testImage } from "../support/site.ts";

test("the demo leaves the example running, with the login that it prints", async () => {
  await testImage(packagePath("examples/brochure"));
  await using site = await repository({ from: "examples/brochure" });
  const { stdout, stderr } = await execa(packagePath("scripts/demo"), ["--site", site.dir, "--port", `${site.port}`]);
  expect(stderr).toMatch(/All \d+ pages and pictures are the same, and the last write is there/);
  expect(stderr).not.toContain("Mailpit");
  await expect(fetch(`http://127.0.0.1:${site.port + 3}`)).rejects.toThrow();
  expect(await text(`${site.url}/the-beans-are-in/`)).toContain("Six rows of broad beans");

  const [, user = "", password = ""] = /as (\S+), with the password (\S+)/.exec(stdout) ?? [];
  {
    await using browser = await startBrowser();
    const page = await browser.newPage();
    await logIn(page, site.url, { user, password });
    expect(await page.title()).toContain("Riverbank Garden");
  }

  await execa("sh", ["-c", /^Stop it +(.*)/m.exec(stdout)![1]!]);
  await expect(fetch(site.url)).rejects.toThrow();
}, 900_000);
