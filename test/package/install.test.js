import {execFile, spawn} from "node:child_process";
import {once} from "node:events";
import {cpSync, readFileSync, readdirSync, writeFileSync} from "node:fs";
import {createRequire} from "node:module";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {promisify} from "node:util";
import {beforeAll, expect, test} from "vitest";
import {packageRoot} from "../../src/host/node/package.js";
import {npmEnv as env} from "../support/processes.js";
import {builtReport, exampleStudy, reportTable, temporaryFolder} from "../support/reports.js";

const TIMEOUT = 600_000;

async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, {cwd, env})).stdout;
  } catch (error) {
    throw new Error(error.message + error.stdout, {cause: error});
  }
}

const PROGRAM = `import {adjustPValues, leadingEigenpairs, type Row} from "netcohort";

const row: Pick<Row<"subject_tests">, "p"> = {p: 0.01};
const adjusted: number = adjustPValues([row.p, 0.04]).bh[0];
const leading: number = leadingEigenpairs([[2, 1], [1, 2]], 1).values[0];
console.log(adjusted, leading.toFixed(6));

// @ts-expect-error Were the types lost, this would pass as any.
export const wrong = () => adjustPValues("0.01");
`;

/** A repository of the files as they stand, committed or not, with nothing installed or compiled. */
let clone;

beforeAll(async () => {
  clone = temporaryFolder();
  for (const name of readdirSync(packageRoot)) {
    if (!/^(\.git|node_modules|dist|example|report|site)$/.test(name))
      cpSync(join(packageRoot, name), join(clone, name), {recursive: true});
  }
  const git = (...args) => run(clone, "git", "-c", "user.name=Test", "-c", "user.email=test@example.org", ...args);
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "--no-verify", "-m", "Test");
  await git("clean", "-fdX");
});

test("npm start, in a fresh clone, installs what it needs and serves the example", {timeout: TIMEOUT}, async () => {
  const child = spawn("npm", ["start", "--", "--port", "0"], {cwd: clone, env, detached: true});
  const closed = once(child, "close");
  child.stdout.resume();
  let log = "";
  await new Promise((resolve) => {
    child.stderr.on("data", (text) => /(Serving|Waiting).*\n/.test((log += text)) && resolve());
    closed.then(resolve);
  });
  try {
    expect(log).toContain("Serving the report");
    const response = await fetch(/http:\/\/127\S+/.exec(log)[0]);
    expect(await response.text()).toMatch(/<title>Overview \| Example cohort[^]*Synthetic data/);
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, "SIGINT");
    await closed;
  }
  expect(await run(clone, "git", "status", "--porcelain")).toBe("");
});

// To install from git, npm runs `prepare` and packs the result, so this tries the published tarball too.
test(
  "installed from a git URL, the package builds the example, and TypeScript imports the library",
  {timeout: TIMEOUT},
  async () => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, "package.json"), `{"type": "module"}`);
    await run(cwd, "npm", "install", `git+${pathToFileURL(clone)}`);

    const netcohort = join(cwd, "node_modules/.bin/netcohort");
    await run(cwd, netcohort, "example", "study");
    await run(cwd, netcohort, "build", "study", "--out", "report");
    const [installed, own] = [join(cwd, "report"), await builtReport(await exampleStudy())];
    const pagesOf = (site) => readdirSync(site).filter((name) => name.endsWith(".html"));
    expect(pagesOf(installed)).toEqual(pagesOf(own));
    expect(reportTable(installed, "subject_tests")).toEqual(reportTable(own, "subject_tests"));
    expect(readFileSync(join(installed, "index.html"), "utf8")).toContain("Example cohort");

    writeFileSync(join(cwd, "program.ts"), PROGRAM);
    const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
    await run(cwd, process.execPath, tsc, "--strict", "--module", "nodenext", "--target", "es2022", "program.ts");
    expect(await run(cwd, process.execPath, "program.js")).toBe("0.02 3.000000\n");
  }
);
