import { chromium, type Page } from "playwright-core";
import { aptInstall } from "../../host/apt.ts";
import { onPath } from "../../host/programs.ts";
import { terminalReport } from "../../host/report.ts";

/** Debian's Chromium, which can look up no name but localhost. `await using` closes it. */
export async function startBrowser() {
  if (!onPath("chromium")) await aptInstall(["chromium"], terminalReport());
  return chromium.launch({
    executablePath: onPath("chromium"),
    // Playwright itself turns off background networking, updates and the sandbox, which root cannot have.
    args: [
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Logs in through WordPress's own form, and waits for wp-admin. */
export async function logIn(page: Page, siteUrl: string, login: { user: string; password: string }): Promise<void> {
  await page.goto(`${siteUrl}/wp-login.php`);
  // The page moves the focus a moment after it loads, which would send the password to the wrong field.
  await page.waitForSelector("#user_login:focus");
  await page.fill("#user_login", login.user);
  await page.fill("#user_pass", login.password);
  await page.click("#wp-submit");
  await page.waitForURL(/\/wp-admin\//, { waitUntil: "domcontentloaded" });
}
