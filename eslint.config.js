import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way, from the first layer to the last. */
const layers = [["scripts"], ["migrate", "operate", "local", "deploy", "image"], ["site", "replica"], ["host"]];

const layerRules = layers.slice(1).map((folders, index) => ({
  files: folders.map((folder) => `${folder}/**/*.ts`),
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${layers
              .slice(0, index + 1)
              .flat()
              .join("|")})/`,
          },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ["dist", "**/.mayfly"] },
  { languageOptions: { globals: globals.node } },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["**/*.ts"],
    ignores: ["test/**", "*.config.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  layerRules,
);
