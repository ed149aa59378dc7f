import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  {ignores: ["dist", "example", "report", "site", "**/*.generated.ts", "**/.observablehq"]},
  js.configs.recommended,
  typescript.configs.recommended,
  {languageOptions: {globals: {...globals.node, ...globals.browser}}},
  {
    files: ["src/**/*.ts"],
    rules: {"@typescript-eslint/explicit-module-boundary-types": "error"}
  }
);
