import { expect, test } from "vitest";
import { runPhp } from "./support.ts";

const seed = Number(process.env.MAYFLY_TEST_SEED ?? 1);

test.each([
  ...["utf8mb4_unicode_520_ci", "utf8mb4_unicode_ci", "utf8mb4_general_ci", "utf8mb4_swedish_ci", "utf8mb4_bin"],
  ...["utf8mb4_0900_ai_ci", "utf8mb4_0900_as_cs", "latin1_swedish_ci", "binary"],
])(`the shortcuts of %s order texts as their whole keys do (seed ${seed})`, async (collation) => {
  expect(await runPhp("collation.php", { collation, seed, pairs: 50_000 })).toEqual({ orders: 3, wrong: [] });
});
