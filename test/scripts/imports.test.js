import {ESLint} from "eslint";
import {expect, test} from "vitest";

const eslint = new ESLint();

test.each([
  ["engine/stats", "../tables/schema.js", true],
  ["engine/study", "../analysis/run.js", true],
  ["engine/formats", "node:fs", true],
  ["engine/analysis", "../../host/node/files.js", true],
  ["components", "../engine/study/enrol.js", true],
  ["workbook", "../cli/main.js", true],
  ["app", "../host/node/index.js", true],
  ["engine/analysis", "../study/enrol.js", false],
  ["cli", "node:fs", false]
])("the linter's verdict on src/%s importing %s is a refusal: %s", async (folder, module, refused) => {
  const [{messages}] = await eslint.lintText(`export * from "${module}";`, {filePath: `src/${folder}/some.ts`});
  expect(messages.some(({ruleId}) => ruleId.endsWith("no-restricted-imports"))).toBe(refused);
});
