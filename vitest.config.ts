import { defineConfig } from "vitest/config";

const shared = {
  env: { AWS_EC2_METADATA_DISABLED: "true", MAYFLY_SOURCES: "packages", NO_COLOR: "1" },
  testTimeout: 180_000,
  hookTimeout: 900_000,
};

export default defineConfig({
  // Node 20 has no `using`.
  oxc: { target: "es2022" },
  test: {
    globalSetup: "test/support/compile.ts",
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        test: { ...shared, name: "quick", include: ["test/**/*.test.ts"], exclude: ["**/*.container.test.ts"] },
      },
      { extends: true, test: { ...shared, name: "container", include: ["test/**/*.container.test.ts"] } },
    ],
  },
});
