import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import { expect, test, vi } from "vitest";
import { temporaryFolder } from "../../host/cleanup.ts";
import { silentReport } from "../../host/report.ts";
import type { Finding } from "../../rehearsal/finding.ts";
import { siteAt } from "../../rehearsal/pages/site.ts";
import { writeReport } from "../../rehearsal/report/write.ts";
import { startBrowser } from "../support/browser.ts";
import { mayfly } from "../support/cli.ts";
import { serve } from "./pages/serve.ts";

const markup = `</td><img src=x onerror="document.title='ran'"><script>document.title='ran'</script>`;
const finding: Finding = {
  kind: "fatal",
  severity: "fault",
  culprit: { kind: "plugin", name: markup },
  problem: markup,
  try: markup,
  where: [markup],
};

test("verify's report has the pages side by side, and marks where their screenshots differ", async () => {
  await using browser = await startBrowser();
  const home = (text: string, colour: string) =>
    `<div style="position: absolute; left: 500px; top: 500px; width: 100px; height: 100px; background: ${colour}"></div>
    <p>${text}</p><script>navigator.sendBeacon("/count")</script>`;
  using old = await serve({ "/": home("Open on Sundays", "black") });
  using now = await serve({ "/": home(`Open on ${markup.replaceAll("<", "&lt;")}`, "yellow") });
  using folder = temporaryFolder();

  const run = await mayfly(["verify", "--against", old.url, "--url", now.url, "--report", folder.path]);
  expect(run.exitCode).toBe(2);
  expect(old.asked.join()).not.toContain("POST");

  const page = await browser.newPage();
  await page.goto(pathToFileURL(`${folder.path}/index.html`).href);
  expect(await page.locator("details del").allTextContents()).toEqual(["Sundays"]);
  expect(await page.locator("details ins").allTextContents()).toEqual([markup]);
  expect(await page.locator("script, img:not(figure img)").count()).toBe(0);

  const source = await page.getByAltText("Differences, in red").getAttribute("src");
  const marked = PNG.sync.read(Buffer.from(source!.split(",")[1]!, "base64"));
  const colourAt = (x: number, y: number) => marked.data.readUIntBE(4 * (y * marked.width + x), 3);
  expect([colourAt(550, 550), colourAt(650, 550)]).toEqual([0xff0000, 0xffffff]);
});

test("findings stay text, and a report is written without Chromium", async () => {
  await using browser = await startBrowser();
  using folder = temporaryFolder();
  vi.stubEnv("PATH", folder.path);
  const contents = { title: markup, findings: [finding], site: siteAt("http://site.invalid"), paths: ["/"] };
  const file = await writeReport(folder.path, contents, silentReport).finally(() => vi.unstubAllEnvs());

  const page = await browser.newPage();
  await page.goto(pathToFileURL(file).href);
  expect(await page.title()).toBe(markup);
  expect(await page.locator("script, img").count()).toBe(0);
  expect(await page.locator("article p").allTextContents()).toEqual([markup, `Try: ${markup}`, markup]);
  expect(await page.innerText("body")).toMatch(/1 fault and 0 warnings.*Chromium is not installed/s);
});

test("a report replaces an earlier one, but no other page", async () => {
  using folder = temporaryFolder();
  const write = (title: string) =>
    writeReport(folder.path, { title, site: siteAt("http://site.invalid") }, silentReport);
  await write("First");
  const file = await write("Second");
  expect(readFileSync(file, "utf8")).toContain("<h1>Second</h1>");

  writeFileSync(file, "My own page");
  await expect(write("Third")).rejects.toThrow(/not one of Mayfly's reports/);
  expect(readFileSync(file, "utf8")).toBe("My own page");
});
