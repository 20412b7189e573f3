import { expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { jsonSchema } from "../../site/schema.ts";

test("mayfly.schema.json is in step with the code; --update rewrites it", async () => {
  const expected = `${JSON.stringify(jsonSchema(), null, 2)}\n`;
  await expect(expected).toMatchFileSnapshot(packagePath("site/mayfly.schema.json"));
});
