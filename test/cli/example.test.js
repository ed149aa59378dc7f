import {appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {expect, it} from "vitest";
import {listFiles} from "../../src/host/node/output/replace.js";
import {exampleStudy, netcohort, temporaryFolder} from "../support/reports.js";

it("writes the same study each time; a second run restores what is gone, and keeps the user's edits and files", async () => {
  const out = temporaryFolder();
  expect((await netcohort(["example", out])).status).toBe(0);
  appendFileSync(join(out, "study.yaml"), "# mine\n");
  writeFileSync(join(out, "notes.txt"), "mine");
  rmSync(join(out, "nodes.tsv"));

  const {status, stderr} = await netcohort(["example", out]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/were kept.*\n {2}study\.yaml\n/);
  expect(readFileSync(join(out, "study.yaml"), "utf8")).toMatch(/# mine\n$/);
  expect(readFileSync(join(out, "notes.txt"), "utf8")).toBe("mine");
  const fresh = await exampleStudy();
  const differing = listFiles(fresh).filter(
    (file) => !readFileSync(join(fresh, file)).equals(readFileSync(join(out, file)))
  );
  expect(differing).toEqual(["study.yaml"]);
});

it("refuses a folder that holds somebody's own study", async () => {
  const out = temporaryFolder();
  writeFileSync(join(out, "study.yaml"), "mine");
  expect((await netcohort(["example", out])).status).toBe(2);
  expect(readdirSync(out)).toEqual(["study.yaml"]);
  expect(readFileSync(join(out, "study.yaml"), "utf8")).toBe("mine");
});
