import {readFileSync} from "node:fs";
import {expect, test} from "vitest";
import {parse} from "yaml";
import {diskFiles} from "../../src/host/node/files.js";
import {STUDY_KEYS, readStudy} from "../../src/engine/study/study-file.js";
import {folderOf} from "./support/studies.js";

const study = (text) => readStudy(diskFiles, folderOf({"study.yaml": text}));
const manual = (page) => readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), "utf8");

test("the manual has every key, with the default that it really has", async () => {
  const keys = manual("study-file").split("\n## ")[1];
  const rows = Array.from(keys.matchAll(/^\| `(\w+)` .*\| (.*?) *\|$/gm), ([, key, usual]) => ({key, usual}));
  expect(rows.map(({key}) => key).sort()).toEqual(STUDY_KEYS.toSorted());
  const defaults = await study("networks: a.csv");
  for (const {key, usual} of rows.filter(({usual}) => /^`\w+`/.test(usual)))
    expect(usual).toContain(`\`${defaults[key]}\``);
});

test("every study file in the manual is valid", async () => {
  const examples = Array.from(
    (manual("study-file") + manual("formats")).matchAll(/```yaml\n([^`]*)/g),
    ([, text]) => text
  );
  expect(examples.length).toBeGreaterThan(10);
  for (const text of examples) expect((await study(text)).networks).toBe(parse(text).networks);
});

test("values stay text, and are taken as people type them", async () => {
  const text =
    "networks: m\\{id}.csv\r\ninput: Matrix\r\nparticipants: p.csv\r\ngroup: no\r\ncompare: 1.0, true\r\nexclude: [007]\r\nrank: 3\r\nnodes:";
  expect(await study(Buffer.from(`\ufeff${text}`, "utf16le"))).toMatchObject({
    networks: "m/{id}.csv",
    input: "matrix",
    group: "no",
    compare: ["1.0", "true"],
    exclude: ["007"],
    rank: 3
  });
});

test("Western text is read from its code page, and other text that is not Unicode is refused", async () => {
  expect((await study(Buffer.from("networks: a\ntitle: Größe", "latin1"))).title).toBe("Größe");
  await expect(study(Buffer.from("networks: a\ntitle: \xcc\xee\xe7\xe3", "latin1"))).rejects.toThrow(
    /line 2: [^]*UTF-8/
  );
});

test("every mistake is told at once, with its line", async () => {
  const {problems} = await study("netwroks: a\nrank: 2.5\ngroup: dx\nranks: [9, 2]\ninput: FILL_IN").catch(
    (error) => error
  );
  expect(problems.map(({place, cause, remedy}) => `${place}: ${cause} ${remedy}`)).toEqual(
    [
      /line 1: .*Did you mean networks/,
      /line 2: rank cannot be "2.5"/,
      /line 3: group needs the key participants/,
      /line 4: ranks cannot be/,
      /line 5: input is still to be filled in/,
      /networks is missing/
    ].map((cause) => expect.stringMatching(cause))
  );
});

test.each([
  ["networks: {id}.csv", /line 1: [^]*quotes/],
  ["networks: *.csv", /line 1: [^]*quotes/],
  ["networks: a\nnetworks: b", /line 2: [^]*each key once/],
  ["", /not a study file/]
])("%j is refused with a remedy", (text, cause) => expect(study(text)).rejects.toThrow(cause));
