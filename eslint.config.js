import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** A folder imports only from itself and from the layers after its own. */
const layers = [
  ["scripts"],
  ["migrate", "operate", "local", "deploy"],
  ["rehearsal"],
  ["image"],
  ["site", "replica"],
  ["host"],
];

const layerRules = layers.flatMap((layer, index) =>
  layer.map((folder) => {
    const others = ["test", "bench", ...layers.slice(0, index + 1).flat()].filter((other) => other !== folder);
    // A selector cannot hold a plain slash.
    const regex = `^(\\.\\.\\x2F)+(${others.join("|")})\\x2F`;
    const message = `${folder}/ imports only from the layers below it. Move shared code down: see CONTRIBUTING.md.`;
    return {
      files: [`${folder}/**/*.ts`],
      rules: {
        "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
        "no-restricted-syntax": ["error", { selector: `ImportExpression[source.value=/${regex}/]`, message }],
      },
    };
  }),
);

export default defineConfig(
  { ignores: ["dist", "**/.mayfly"] },
  { languageOptions: { globals: globals.node } },
  js.configs.recommended,
  typescript.configs.recommended,
  // A branch is an `if`, never `a && b();` or `a ? b() : c();`.
  {
    rules: { "@typescript-eslint/no-unused-expressions": ["error", { allowShortCircuit: false, allowTernary: false }] },
  },
  {
    files: ["**/*.ts"],
    ignores: ["test/**", "*.config.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  layerRules,
);
