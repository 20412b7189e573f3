// What an editor does, in a real browser, while the container is thrown away under them.
import type { Locator, Page } from "playwright-core";
import { expect, test } from "vitest";
import { logIn, startBrowser } from "../../support/browser.ts";
import { startMinio } from "../../support/minio.ts";
import { admin, installEnv, startSite } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { download, photoFile } from "./support.ts";

test("an editor publishes a post with an image, and carries on after the container is replaced", async () => {
  await using minio = await startMinio();
  const { env } = await minio.stores();
  await using first = await startSite({ env: { ...env, ...installEnv } });
  await using browser = await startBrowser();
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  page.setDefaultTimeout(120_000);
  await logIn(page, first.url, admin);
  const link = await publish(page, first.url);
  expect(await first.logs(), "the sizes that the browser made").toContain("/sideload");
  await first.kill();
  await first.remove();

  await using second = await startSite({ env, port: first.port });
  await page.goto(link);
  expect(await page.locator("#wpadminbar").count(), "the bar of someone who is logged in").toBe(1);
  expect(await page.locator("article h1").innerText()).toBe("By the river");
  const shown = await loaded(page.locator("article img"));
  expect(shown.url).toContain(`${env.UPLOADS_PUBLIC_URL}/uploads/`);

  const [image] = await (await second.fetch("/wp-json/wp/v2/media")).json();
  const sizes = Object.values<{ source_url: string }>(image.media_details.sizes);
  expect(sizes.length).toBeGreaterThan(2);
  for (const size of sizes) await download(size.source_url);

  await crop(page, `${second.url}/wp-admin/post.php?post=${image.id}&action=edit`);
  const cropped = await (await second.fetch(`/wp-json/wp/v2/media/${image.id}`)).json();
  await page.goto(cropped.source_url);
  expect(await loaded(page.locator("img"))).toMatchObject({ width: 200, height: 120 });

  await expectNoWayToUpdate(page, second.url);
}, 900_000);

async function publish(page: Page, url: string): Promise<string> {
  await page.goto(`${url}/wp-admin/post-new.php`);
  await page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
  const canvas = page.frameLocator("[name=editor-canvas]");
  await canvas.getByRole("textbox", { name: "Add title" }).fill("By the river");
  await page.keyboard.press("Enter");
  await page.keyboard.type("/image");
  await page.getByRole("option", { name: "Image", exact: true }).click();
  await canvas.locator("input[type=file]").setInputFiles(photoFile);
  await canvas.locator(".wp-block-image:not(.is-transient) img[src^=http]").waitFor();

  await page.getByRole("region", { name: "Editor top bar" }).getByRole("button", { name: "Publish" }).click();
  const panel = page.getByRole("region", { name: "Editor publish" });
  await panel.getByRole("button", { name: "Publish", exact: true }).click();
  return (await panel.getByRole("link", { name: "View Post" }).getAttribute("href"))!;
}

async function crop(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.getByRole("button", { name: "Edit Image" }).click();
  await loaded(page.locator("img[id^=image-preview-]"));
  await page.getByRole("button", { name: "Crop", exact: true }).click();
  for (const [field, value] of [
    ["width", "200"],
    ["height", "120"],
  ] as const) {
    await page.locator(`[id^=imgedit-sel-${field}-]`).fill(value);
    await page.keyboard.press("End");
  }
  await page.getByRole("button", { name: "Apply Crop" }).click();
  await page.getByRole("button", { name: "Save Edits" }).click();
  await page.locator("[id^=imgedit-response-]").getByText("Image saved").waitFor();
}

async function expectNoWayToUpdate(page: Page, url: string): Promise<void> {
  const screens = ["update-core", "plugin-install", "theme-install", "plugin-editor", "theme-editor"];
  const ways = [...screens, "update"].map((screen) => `a[href*="${screen}.php"]`).join(", ");
  for (const screen of ["index", "plugins", "themes"]) {
    expect((await page.goto(`${url}/wp-admin/${screen}.php`))?.status()).toBe(200);
    const offers = page.locator(`${ways}, .update-nag, .update-message, .toggle-auto-update`).filter({ visible: true });
    expect(await offers.allInnerTexts(), screen).toEqual([]);
  }
  for (const screen of screens) {
    expect((await page.goto(`${url}/wp-admin/${screen}.php`))?.status(), screen).toBe(403);
  }
}

/** Waits until the browser has drawn an image. */
function loaded(image: Locator) {
  const measure = (it: { currentSrc: string; naturalWidth: number; naturalHeight: number }) =>
    it.naturalWidth > 0 && { url: it.currentSrc, width: it.naturalWidth, height: it.naturalHeight };
  return waitFor("the image to load", () => image.evaluate(measure as (it: unknown) => ReturnType<typeof measure>));
}
