import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const MATHEMATICS = ["linalg", "stats"];
const ENGINE = [...MATHEMATICS, "formats", "study", "tables", "analysis"];

/** Each folder of src, and the others that it may import. Data flows from files to figures, and imports point back. */
const MAY_IMPORT = {
  "engine/linalg": [],
  "engine/stats": ["linalg"],
  "engine/formats": ["linalg"],
  "engine/study": [...MATHEMATICS, "formats", "tables"],
  "engine/tables": MATHEMATICS,
  "engine/analysis": ENGINE,
  components: [...MATHEMATICS, "tables"],
  publish: ENGINE,
  "host/browser": ENGINE,
  app: [...ENGINE, "browser", "components", "publish"],
  "host/node": [...ENGINE, "publish"],
  library: [...ENGINE, "node"],
  workbook: [...ENGINE, "node", "publish"],
  data: [],
  cli: [...ENGINE, "node", "publish", "workbook"]
};

const IN_NODE = ["host/node", "library", "workbook", "data", "cli"];
const IN_PAGE = ["components", "app", "publish", "host/browser"];

const lastPart = (folder) => folder.split("/").at(-1);

function importRules([folder, allowed]) {
  const barred = Object.keys(MAY_IMPORT)
    .map(lastPart)
    .filter((name) => name !== lastPart(folder) && !allowed.includes(name) && name !== "data");
  const patterns = [
    {
      regex: `^(\\.\\./)+((engine|host)/)?(${barred.join("|")})/`,
      message: `src/${folder} may import only ${allowed.join(", ") || "itself"}: see docs/architecture.md.`,
      // The manifest names the study's settings by their type.
      allowTypeImports: folder === "engine/tables"
    },
    ...(IN_NODE.includes(folder) ? [] : [{regex: "^node:", message: "This code must run in a browser too."}])
  ];
  const absent = [
    ...(IN_NODE.includes(folder) ? [] : ["Buffer", "process", "require"]),
    ...(IN_PAGE.includes(folder) ? [] : ["document", "window"])
  ];
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      "@typescript-eslint/no-restricted-imports": ["error", {patterns}],
      "no-restricted-globals": ["error", ...absent]
    }
  };
}

export default typescript.config(
  {ignores: ["dist", "example", "report", "site", "**/*.generated.ts", "**/.observablehq"]},
  js.configs.recommended,
  typescript.configs.recommended,
  {languageOptions: {globals: {...globals.node, ...globals.browser}}},
  {
    files: ["src/**/*.ts"],
    rules: {"@typescript-eslint/explicit-module-boundary-types": "error"}
  },
  {
    files: ["src/engine/*.ts"],
    rules: {
      "no-restricted-imports": ["error", {patterns: [{regex: "^(node:|\\.\\./)", message: "The engine stands alone."}]}]
    }
  },
  Object.entries(MAY_IMPORT).map(importRules)
);
