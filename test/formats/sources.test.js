import {describe, expect, test} from "vitest";
import {storedTable} from "../../src/engine/formats/stored-table.js";
import {diskFiles} from "../../src/host/node/files.js";
import {expectSurvivesDamage} from "../study/support/damage.js";
import {NODE_ORDER, STACK, source, sources} from "../study/support/sources.js";
import {expectMatrixClose, read, refusal} from "../study/support/studies.js";

const expected = JSON.parse(source("expected.json"));
const byAtlas = (matrix) => NODE_ORDER.map((i) => NODE_ORDER.map((j) => matrix[i][j]));
const byId = ({people, matrices}) => Object.fromEntries(people.map(({id}, s) => [id, matrices[s]]));
const ofKind = (...kinds) => sources.filter(({kind}) => kinds.includes(kind));
const study = (name) => sources.find(({file}) => file === name);

describe("files that R, Octave and Python wrote", () => {
  test.each(ofKind("stack", "vectors"))("$file is matched by its own ids and names", async ({files, settings}) => {
    const [p7, p3, p5] = STACK.map(byAtlas);
    expect(byId(await read(files, settings))).toEqual({p7, p3, p5});
  });

  test.each(ofKind("matrix", "bare"))("$file gives its matrix", async ({kind, files, settings}) => {
    expect((await read(files, settings)).matrices).toEqual([kind === "bare" ? STACK[0] : byAtlas(STACK[0])]);
  });

  test.each(ofKind("series"))("$file has time down its rows", async ({files, settings}) => {
    expectMatrixClose((await read(files, {...settings, diagonal: "keep"})).matrices[0], expected.correlations);
  });

  test.each(sources)("$file, cut or damaged, is read or refused", (one) => expectSurvivesDamage(one, 6));
});

test.each([
  ["refused-objects.npz", /variable ids: This is an array of Python objects.*dtype=str/s],
  ["refused-strings.mat", /variable labels: This is a MATLAB string array.*cellstr/s],
  ["refused-ascii.rds", /without ascii = TRUE/]
])("%s is refused, and not matched by position", async (name, message) => {
  expect(await refusal(study(name).files, study(name).settings)).toMatch(message);
});

describe.each(ofKind("sessions"))("$file, of people by sessions", ({file, files, settings}) => {
  const shifted = (s, by) => STACK[s].map((row, i) => row.map((value, j) => (i === j ? 0 : value + by)));
  const plain = {...settings, runs: "refuse"};

  test("is averaged as runs", async () => {
    expect(byId(await read(files, settings))).toEqual({p7: STACK[0], p3: STACK[1], p5: STACK[2]});
  });

  test("gives the session that variable names", async () => {
    const variable = `${file.includes("nested") ? "nested" : "sessions"}{:,2}`;
    expect(byId(await read(files, {...plain, variable}))).toEqual({
      p7: shifted(0, 1),
      p3: shifted(1, 1),
      p5: shifted(2, 1)
    });
  });

  test("is matched with a row for each scan by the column of pairs", async () => {
    const table = "id,who,time\na,p3,pre\nb,p7,pre\nc,p7,post\nd,p5,pre\ne,p3,post\nf,p5,post\n";
    const cohort = await read({...files, "people.tsv": table}, {...plain, pair: "who", group: "time"});
    expect(byId(cohort)).toEqual({
      a: shifted(1, -1),
      b: shifted(0, -1),
      c: shifted(0, 1),
      d: shifted(2, -1),
      e: shifted(1, 1),
      f: shifted(2, 1)
    });
    expect(cohort.said).toMatch(/warning: .*in the order of the sessions/);
  });

  test("is otherwise refused, with the choices", async () => {
    expect(await refusal(files, plain)).toMatch(/3 × 2.*runs: average.*\{:,1\}.*pair/s);
  });
});

test("a data frame in a workspace is a table, with its factors' labels and blanks for NA", async () => {
  const bytes = diskFiles.zlib.gunzip(source("stack-workspace.RData"), 1e6);
  expect(await storedTable(diskFiles, "", bytes, () => false, [])).toEqual([
    ["participant_id", "age", "group", "patient", "visit"],
    ["p7", "31", "b", "TRUE", "1"],
    ["p3", "", "a", "FALSE", "2"],
    ["p5", "33", "a", "", "3"]
  ]);
});
