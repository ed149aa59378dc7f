import {range} from "d3-array";
import fc from "fast-check";
import {describe, expect, test} from "vitest";
import {plainLabel} from "../../src/engine/formats/labels.js";
import {storedTable} from "../../src/engine/formats/stored-table.js";
import {namedEdges} from "../../src/engine/study/networks/edge-names.js";
import {diskFiles} from "../../src/host/node/files.js";
import {seeded} from "../study/support/damage.js";
import {netcc, roiStats} from "../study/support/layouts.js";
import {source} from "../study/support/sources.js";
import {delimited, each, expectMatrixClose, labelled, network, read, refusal} from "../study/support/studies.js";
import {arrayOf, mat5, npy, pconn, peopleLast, xlsx} from "../study/support/writers.js";
import {grid} from "../support/matrices.js";

const names = ["L Aud", "R Aud", "ctx-lh-insula", "ctx-rh-insula", "Vis_1", "Vis_2", "Thalamus (L)"];
const [a, b, c] = range(3).map((s) => network(7, s));
const atlas = delimited([["name"], ...names.toReversed().map((name) => [name])]);
const reversed = (matrix) => matrix.map((row) => row.toReversed()).reverse();
const map = (matrix, change) => matrix.map((row, i) => row.map((value, j) => change(value, i, j)));
const withOnes = (matrix) => map(matrix, (value, i, j) => (i === j ? 1 : value));
const PAIRS = {
  upper: (n, gap = 1) => range(n).flatMap((i) => range(i + gap, n).map((j) => [i, j])),
  lower: (n, gap = 1) => range(n).flatMap((i) => range(i + 1 - gap).map((j) => [i, j]))
};
const vector = (matrix, pairs) => pairs.map(([i, j]) => matrix[i][j]);
const one = async (content, settings) => read({one: content, atlas}, {networks: "one", ...settings});
const {partial} = JSON.parse(source("expected.json"));

test.each([
  ["b'Vis 1'", "Vis 1"],
  ["b'Pr\\xc3\\xa9'", "Pré"],
  [`b"Broca's"`, "Broca's"],
  ["np.str_('V1')", "V1"],
  ["np.bytes_(b'V1')", "V1"],
  ["['V1']", "V1"],
  ["Thalamus (L)", "Thalamus (L)"],
  ["a24'", "a24'"]
])("the label %s is %s", (written, label) => expect(plainLabel(written)).toBe(label));

describe("a matrix's labels are used", () => {
  const rows = (write) => a.map((row, i) => write(row, names[i], i));
  test.each([
    [
      "printed as bytes",
      labelled(
        a,
        names.map((name) => `b'${name}'`)
      )
    ],
    ["in the last column", [[...names, "region"], ...rows((row, name) => [...row, name])]],
    ["there without a header", rows((row, name) => [...row, name])],
    ["there under no heading", [names, ...rows((row, name) => [...row, name])]],
    ["there, with pandas' numbers", [["", ...range(7), "name"], ...rows((row, name, i) => [i, ...row, name])]],
    [
      "there, with R's row names",
      [[...names.map((_, i) => `V${i + 1}`), "name"], ...rows((row, name, i) => [i + 1, ...row, name])]
    ],
    ["there beside a system", [[...names, "system", "name"], ...rows((row, name) => [...row, "Motor", name])]],
    [
      "after an index and a system",
      [["index", "system", "name", ...names], ...rows((row, name, i) => [i + 1, "Motor", name, ...row])]
    ]
  ])("%s", async (_, cells) => expect((await one(delimited(cells), {nodes: "atlas"})).matrices).toEqual([reversed(a)]));

  test("but a word among its numbers is still refused", async () => {
    const cells = rows((row, name, i) => [...row.with(6, i === 2 ? "oops" : row[6]), name]);
    expect(await refusal({one: delimited(cells)}, {networks: "one"})).toMatch(
      /line 3, column 7: "oops" is not a number/
    );
  });
});

describe("the lists beside a stack", () => {
  const files = (lists) => ({
    "all.mat": mat5({fc: peopleLast([a, b, c]), ...lists}),
    people: "id\n1001\n1002\n1003\n",
    atlas
  });
  const settings = {networks: "all.mat", input: "stack", participants: "people", nodes: "atlas"};
  const ids = ["1003", "1001", "1002"];

  test.each([
    ["bytes", {who: ids.map((id) => `b'${id}'`)}],
    ["paths", {list: ids.map((id) => `C:\\data\\sub-${id}\\run-1_fc.mat`)}],
    ["numbers", {rid: {shape: [3, 1], at: (k) => +ids[k]}}]
  ])("give ids as %s, under any name", async (_, lists) => {
    const {people, matrices} = await read(files({...lists, aal: names}), settings);
    expect(people.map(({id}) => id)).toEqual(ids);
    expect(matrices).toEqual([a, b, c].map(reversed));
  });

  test.each([
    ["ids that are not one for each scan", {subjects: [...ids, "1004"]}, /4 ids, but the stack has 3 scans/],
    ["files that are nobody's", {sources: ["x.mat", "y.mat", "z.mat"]}, /No id in the participants table matches/],
    [
      "two orders of ids",
      {ids, sorted: ids.toSorted()},
      /"ids" and "sorted" hold the people's ids in different orders/
    ],
    ["two orders of nodes", {rownames: names, colnames: names.toSorted()}, /same nodes in different orders/]
  ])("are refused as %s", async (_, lists, message) => expect(await refusal(files(lists), settings)).toMatch(message));

  test("are warned of when they could be ids or labels, and cannot serve", async () => {
    const {said} = await read(files({who: ["Ann", "Bo", "Cy"], roi_names: names.slice(2)}), settings);
    expect(said).toMatch(/warning: .*could name its people.*who/);
    expect(said).toMatch(/warning: .*lists 5 names of nodes/);
  });
});

describe("a header that names each edge", () => {
  const forms = [
    ...["-", "_", ".", " - ", "__", "|", " to ", "_vs_"].map((mark) => (x, y) => x + mark + y),
    (x, y) => `fc_z_${x}_${y}`,
    (x, y) => `${x}~${y}_rest`,
    (x, y) => `('${x}', '${y}')`
  ];

  test("gives the nodes and the order, however it joins them", () =>
    fc.assert(
      fc.property(
        fc.shuffledSubarray(names, {minLength: 5}),
        fc.constantFrom(...forms),
        fc.constantFrom("upper", "lower"),
        fc.nat(1),
        (labels, join, order, gap) => {
          const headings = PAIRS[order](labels.length, gap).map(([i, j]) => join(labels[i], labels[j]));
          const found = namedEdges(["subject_id", "mean_fd", ...headings, "age_at_scan"]);
          expect(found).toMatchObject({labels, order});
          expect(found.edges.map(({column}) => column)).toEqual(range(2, 2 + headings.length));
        }
      ),
      seeded(100)
    ));

  const table = (pairs, join = forms[0]) => [
    ["site", "code", ...pairs.map(([i, j]) => join(names[i], names[j])), "age", "note"],
    ...[a, b, c].map((matrix, s) => ["here", `p${s}`, ...vector(matrix, pairs), 30 + s, s ? "" : "moved"])
  ];
  const settings = {networks: "one", input: "vectors", participants: "one", id: "code", nodes: "atlas"};

  test("places edges that are in any order, among any columns", () =>
    fc.assert(
      fc.asyncProperty(fc.shuffledSubarray(PAIRS.upper(7), {minLength: 21}), async (pairs) => {
        const rows = table(pairs).map((row, k) => row.toSpliced(9, 0, k ? "x" : "hand"));
        const {people, matrices} = await one(delimited(rows), settings);
        expect(people.map(({id}) => id)).toEqual(["p0", "p1", "p2"]);
        expect(matrices).toEqual([a, b, c].map(reversed));
      }),
      seeded(5)
    ));

  test("is read from a workbook", async () => {
    expect((await one(xlsx(table(PAIRS.lower(7))), settings)).matrices).toEqual([a, b, c].map(reversed));
  });

  const twice = table(PAIRS.upper(7), (x, y) => `FA_${x}_${y}`).map((row, k) => [
    ...row,
    ...table(PAIRS.upper(7), (x, y) => `MD_${x}_${y}`)[k].slice(2, -2)
  ]);
  test.each([
    ["another order", table(PAIRS.upper(7)), "lower", /not in the order lower.*Set order: upper/s],
    ["no usual order", table([...PAIRS.upper(7).slice(9), ...PAIRS.upper(7).slice(0, 9)]), "upper", /Remove order/],
    ["a pair that it lacks", table(PAIRS.upper(7).toSpliced(2, 1)), undefined, /lacks 1: L Aud with ctx-rh-insula/],
    ["two measures", twice, undefined, /several sets of edges/]
  ])("is refused for %s", async (_, rows, order, message) => {
    expect(await refusal({one: delimited(rows), atlas}, {...settings, order})).toMatch(message);
  });

  test("is not needed where the edges are numbered, but the order is", async () => {
    const rows = table(PAIRS.upper(7));
    rows[0].splice(2, 21, ...range(21).map((k) => `V${k + 1}`));
    expect((await one(delimited(rows), {...settings, order: "upper"})).matrices).toEqual([a, b, c]);
    expect(await refusal({one: delimited(rows), atlas}, settings)).toMatch(/needs an order/);
  });
});

describe.each([
  ["upper", "lower"],
  ["lower", "upper"]
])("vectors in the order %s", (order, other) => {
  const vectors = [a, b, c].map((matrix) => vector(withOnes(matrix), PAIRS[order](7, 0)));
  const headings = PAIRS[order](7, 0).map(([i, j]) => `${i + 1}_${j + 1}`);
  const apart = (write) => [each(vectors, (k) => `m/${k}`, write), "m/{id}"];

  test.each([
    ["the rows of a text", {all: delimited(vectors)}, "all"],
    ["the rows of an array", {all: npy(arrayOf(vectors))}, "all"],
    ["a cell array", {all: mat5({fc: vectors.map((own) => arrayOf([own]))})}, "all"],
    ["an array each", ...apart((own) => npy(arrayOf(own)))],
    ["a row each", ...apart((own) => delimited([own], " "))],
    ["a column each", ...apart((own) => own.join("\n"))],
    ["a column each from pandas", ...apart((own) => delimited([["", 0], ...own.entries()]))],
    ["a headed row each", ...apart((own) => delimited([headings, own]))],
    ["a labelled column each", ...apart((own) => delimited([["edge", "r"], ...own.map((r, k) => [headings[k], r])]))]
  ])(`as %s are read, and refused as ${other}`, async (_, files, networks) => {
    expect((await read(files, {networks, input: "vectors", order})).matrices).toEqual([a, b, c]);
    for (const nodes of [undefined, "atlas"]) {
      expect(await refusal({...files, atlas}, {networks, input: "vectors", order: other, nodes})).toContain(
        `Set order: ${order}`
      );
    }
  });
});

test("a whole matrix is not taken for a triangle of as many entries", async () => {
  const files = {all: delimited([network(6, 1).flat()])};
  expect(await refusal(files, {networks: "all", input: "vectors", order: "upper"})).toMatch(/Set order: full/);
});

describe("a time series", () => {
  const [{series}] = partial;
  const correlate = async (rows, settings) =>
    one(typeof rows === "string" ? rows : delimited(rows), {input: "timeseries", ...settings});
  const scrub = (filler) => series.flatMap((row, t) => (t % 9 ? [row] : [row.map(() => filler), row]));

  test.each([0, -999])("loses time points that were scrubbed to %d, wherever they are", async (filler) => {
    const {matrices} = await correlate(series);
    const codes = [2001, 2002, 2101, 2102, 2111, 2112];
    for (const rows of [scrub(filler), [codes, ...scrub(filler)], roiStats(scrub(filler), codes)]) {
      const scrubbed = await correlate(rows);
      expect(scrubbed.matrices).toEqual(matrices);
      expect(scrubbed.said).toMatch(/taken for scrubbed/);
    }
  });

  test("keeps the silent moments of sparse counts, with a warning", async () => {
    const {summaries, said} = await correlate(grid(40, 4, (t, j) => Number(t % (j + 3) === 0)));
    expect(summaries[0].timePoints).toBe(40);
    expect(said).toMatch(/warning: .*one value in every node/);
  });

  test.each(partial)("gives scikit-learn's partial correlations (%#)", async ({series, partial}) => {
    expectMatrixClose((await correlate(series, {measure: "partial"})).matrices[0], partial, 10);
  });

  test("does not partial out the background, or a node that is missing", async () => {
    const rows = [["Background", ...names.slice(1)], ...series.map((row) => [row[0] + row[1], ...row])];
    expectMatrixClose((await correlate(rows, {measure: "partial"})).matrices[0], partial[0].partial, 10);
    const {matrices, said} = await correlate(
      series.map((row) => [...row, 0]),
      {measure: "partial"}
    );
    expectMatrixClose(
      matrices[0].slice(0, 6).map((row) => row.slice(0, 6)),
      partial[0].partial,
      10
    );
    expect(said).toMatch(/do not control for them/);
  });

  test("from 3dROIstats is read in each of its layouts, by the statistic that variable names", async () => {
    const {matrices} = await correlate(series);
    const header = range(6)
      .flatMap((j) => [`Mean_${j + 1}  `, `NZMean_${j + 1}`])
      .join("\t");
    const line = (row) => row.flatMap((value) => [value ** 2, value]).join("\t");
    const texts = [
      `File\tSub-brick\t${header}\n${series.map((row, t) => `rest.nii[${t}]\t${t}\t${line(row)}\n`).join("")}`,
      `#File\tSub-brick\n\t\t#\t${header}\n${series.map((row, t) => `#rest.nii\t${t}[?]\n\t\t\t${line(row)}\n`).join("")}`,
      `name\t\t\t${header}\n${series.map((row, t) => `rest.nii_${t}[?]\t\t${line(row)}\n`).join("")}`
    ];
    for (const text of texts) expect((await correlate(text, {variable: "NZMean"})).matrices).toEqual(matrices);
    expect(await refusal({one: texts[0]}, {networks: "one", input: "timeseries"})).toMatch(/Mean \(40 × 6\), NZMean/);
  });
});

describe("runs are averaged", () => {
  const settings = {networks: "{id}_run-*.csv", runs: "average", transform: "fisher-z"};
  const runs = (...matrices) =>
    each(
      matrices,
      (k) => `p_run-${k}.csv`,
      (matrix) => delimited(matrix)
    );

  test("after the transform, each edge over the runs that have it, in one order of nodes", async () => {
    const gappy = map(b, (value, i, j) => (i === 2 || j === 2 ? NaN : value));
    const {matrices, summaries} = await read(
      runs(labelled(a, names), labelled(reversed(gappy), names.toReversed())),
      settings
    );
    const mean = (r, i, j) => (isNaN(gappy[i][j]) ? Math.atanh(r) : (Math.atanh(r) + Math.atanh(b[i][j])) / 2);
    expectMatrixClose(matrices[0], map(a, mean));
    expect(summaries[0]).toMatchObject({missingNodes: [], missingEdges: 0});
  });

  test("unless one cannot be read, which is named, or they are on different scales", async () => {
    expect(await refusal(runs(a, b.slice(3)), settings)).toMatch(/p_run-2.csv: The matrix is not square/);
    const z = map(b, (value, i, j) => (i === j ? Infinity : value));
    expect(await refusal(runs(withOnes(a), z), {...settings, transform: "none"})).toMatch(/some are Fisher z/);
  });
});

test("log1p is refused on correlations, and doubted on anything below 1", async () => {
  const settings = {networks: "one", transform: "log1p"};
  const positive = map(a, Math.abs);
  for (const matrix of [a, withOnes(positive)])
    expect(await refusal({one: delimited(matrix)}, settings)).toMatch(/log1p is for counts/);
  expect((await one(delimited(positive), settings)).said).toMatch(/warning: .*log1p is for counts/);
  expect((await one(delimited(map(positive, (value) => 1024 * value)), settings)).said).not.toMatch(/log1p/);
});

test("a file of several matrices is never read as its first", async () => {
  const windows = pconn(arrayOf(a), names);
  windows.writeBigInt64LE(7n, 16);
  windows.writeBigInt64LE(3n, 72);
  const refused = (content, settings) => refusal({one: content}, {networks: "one", ...settings});
  expect(await refused(windows)).toMatch(/holds 3 matrices/);
  expect(await refused(Buffer.concat([a, b].map((matrix) => npy(arrayOf(matrix)))))).toMatch(/several arrays/);
  const both = netcc({CC: a, FZ: b}, names);
  expect(await refused(both)).toMatch(/CC \(7 × 7\), FZ \(7 × 7\)/);
  expect(await refused(both, {variable: "FZ", transform: "fisher-z"})).toMatch(/Fisher z already/);
  expect((await one(both, {variable: "FZ", nodes: "atlas"})).matrices).toEqual([reversed(b)]);
});

describe("a workbook", () => {
  const cells = (rows, extra, merged) => storedTable(diskFiles, "", xlsx(rows, extra, merged), () => false, []);

  test("fills merged cells, but leaves a title in its corner", async () => {
    const rows = [
      ["Nodes", "", ""],
      ["name", "system", "side"],
      ["a", "Visual", "left"],
      ["b", "", "right"],
      ["c", "none", ""]
    ];
    expect(await cells(rows, "", ["A1:C1", "B3:B4", "B5:C5"])).toEqual([
      rows[0],
      rows[1],
      rows[2],
      ["b", "Visual", "right"],
      ["c", "none", "none"]
    ]);
  });

  test.each(["<f>A1*2</f>", "<f>A1*2</f><v></v>", '<f t="shared" si="0"/><v/>'])(
    "refuses the formula %s, which has no value",
    (cell) =>
      expect(cells([[1, 2]], `<row r="2"><c r="B2">${cell}</c></row>`)).rejects.toThrow(
        /cell B2: This cell has a formula/
      )
  );

  test("reads a formula's stored value, and keeps an error as its text", async () => {
    const row =
      '<c r="A2"><f>A1*2</f><v>2</v></c><c r="B2" t="str"><f>""</f><v></v></c><c r="C2" t="e"><f>1/0</f><v>#DIV/0!</v></c>';
    expect((await cells([[1, 2, 3]], `<row r="2">${row}</row>`))[1]).toEqual(["2", "", "#DIV/0!"]);
  });
});
