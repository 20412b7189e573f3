import type { Browser, Route } from "playwright-core";
import { timeLimit } from "../../host/fetch.ts";
import { onPath } from "../../host/programs.ts";
import { followRedirects, type Site } from "../pages/site.ts";

const viewport = { width: 1280, height: 800 };
const tallest = 4000;
const timeout = 20_000;
const macChrome = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

export function findChromium(): string | undefined {
  return ["chromium", "chromium-browser", "google-chrome", macChrome].map(onPath).find(Boolean);
}

/** It has no network of its own: a page gets only what its site's `request` gives. */
export async function launchChromium(executablePath: string): Promise<Browser> {
  // It is slow to load, and most runs write no report.
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath,
    // Root cannot have the sandbox.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"],
    handleSIGINT: false,
  });
}

/** A PNG of a page, as a visitor with no cookies sees it. */
export async function screenshot(browser: Browser, site: Site, path: string): Promise<Buffer> {
  await using context = await browser.newContext({ viewport, reducedMotion: "reduce", serviceWorkers: "block" });
  context.setDefaultTimeout(timeout);
  await context.route("**", (route) => answer(route, site));
  const page = await context.newPage();
  await page.goto(site.url + path);
  const clip = { x: 0, y: 0, width: viewport.width, height: tallest };
  return await page.screenshot({ fullPage: true, clip, animations: "disabled" });
}

/** Only GETs are sent, so that a page's scripts change nothing on a live site. */
async function answer(route: Route, site: Site): Promise<void> {
  using limit = timeLimit(timeout / 2);
  const request = route.request();
  if (request.method() !== "GET" || request.resourceType() === "media") return route.abort();
  try {
    const headers = { accept: request.headers().accept ?? "*/*" };
    const response = await followRedirects(site, request.url(), { headers, signal: limit.signal });
    const body = Buffer.from(await response.arrayBuffer());
    await route.fulfill({ status: response.status, contentType: response.headers.get("content-type") ?? "", body });
  } catch {
    // The page may have closed meanwhile.
    await route.abort().catch(() => {});
  }
}
