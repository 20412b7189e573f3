import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { parseSite } from "../../site/config.ts";
import { jsonSchema, siteSchema } from "../../site/schema.ts";

test("mayfly.schema.json is in step with the code; --update rewrites it", async () => {
  const expected = `${JSON.stringify(jsonSchema(), null, 2)}\n`;
  await expect(expected).toMatchFileSnapshot(packagePath("site/mayfly.schema.json"));
});

test("docs/site.md describes every key, and its example is valid", () => {
  const page = readFileSync(packagePath("docs/site.md"), "utf8");
  for (const key of Object.keys(siteSchema.shape)) expect(page).toMatch(new RegExp(`^\\| \`${key}[.\`]`, "m"));
  expect(parseSite(/```yaml\n(.*?)```/s.exec(page)?.[1] ?? "", ".").name).toBe("brochure");
});
