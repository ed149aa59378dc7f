import {execFileSync} from "node:child_process";
import {readFileSync} from "node:fs";
import {expect, it} from "vitest";
import {packageRoot} from "../../src/host/node/package.js";
import {simulationSchema} from "../../src/engine/tables/simulation.js";

const manual = readFileSync(new URL("../../docs/simulation.md", import.meta.url), "utf8");

it("describes each column in the schema's words", () => {
  for (const [name, [, meaning]] of Object.entries(simulationSchema.columns)) {
    expect(manual.replace(/ +/g, " ")).toContain(`| \`${name}\` | ${meaning} |`);
  }
});

it("has a library example that runs, and shows the gain", () => {
  const [, input] = /```js\n(.*?)```/s.exec(manual);
  const printed = execFileSync(process.execPath, ["--input-type=module"], {input, cwd: packageRoot, env: {}});
  const errors = Object.fromEntries(
    String(printed)
      .trim()
      .split("\n")
      .map((line) => line.split(" "))
  );
  expect(+errors.residual).toBeLessThan(errors.uniform / 1.5);
});
