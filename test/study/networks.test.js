import {mean, range, sum, transpose} from "d3-array";
import {describe, expect, test} from "vitest";
import {grid, normals} from "../support/matrices.js";
import {expectSurvivesDamage} from "./support/damage.js";
import {delimited, each, labelled, network, read, refusal} from "./support/studies.js";
import {arrayOf, mat5, npy, peopleLast} from "./support/writers.js";

const names = ["Insula", "Cuneus", "Putamen", "Area 46", "Vermis"];
const m = network(5, 1);
const atlas = delimited([["index", "name"], ...names.map((name, i) => [2001 + i * i, name])]);
const edit = (matrix, change) => matrix.map((row, i) => row.map((value, j) => change(value, i, j)));
const permuted = (matrix, order) => order.map((i) => order.map((j) => matrix[i][j]));
const pairs = m.flatMap((row, i) => row.slice(0, i).map((value, j) => [j, i, value]));

/** A study with a file for each of these contents, and the atlas. */
const study = (contents, settings) => [
  {
    ...each(
      contents,
      (k) => `s${k}.csv`,
      (content) => (Array.isArray(content) ? delimited(content) : content)
    ),
    "nodes.txt": atlas
  },
  {networks: "{id}.csv", nodes: "nodes.txt", ...settings}
];
const readAll = (...given) => read(...study(...given));
const refuseAll = (...given) => refusal(...study(...given));

describe("a matrix in text", () => {
  const quote = (text) => `"${text}"`;
  const numbered = (prefix) => range(1, 6).map((k) => prefix + k);
  test.each(
    Object.entries({
      "write.csv without names": [['""', ...numbered("V").map(quote)], ...m.map((row, i) => [quote(i + 1), ...row])],
      "write.csv of a data frame": [
        ['""', ...names.map((name) => quote(name.replace(" ", ".")))],
        ...labelled(m, names).slice(1)
      ],
      writetable: [numbered("Var"), ...m],
      "writetable with row names": labelled(m, names, "Row"),
      "savetxt with a header": `# ${names}\n${delimited(m)}`,
      "Octave's text": `# name: A\n# type: matrix\n# rows: 5\n# columns: 5\n${delimited(m, " ")}\n\n`,
      "a title and empty rows": `Connectivity,,,,,\n,,,,,\n${delimited(labelled(m, names))},,,,,\n`,
      "a spare delimiter and old Mac line ends": delimited(m, ",", ",\r"),
      "a byte-order mark and true minus signs": `\ufeff${delimited(m).replaceAll("-", "−")}`,
      "a lower triangle under blanks": labelled(
        edit(m, (value, i, j) => (j < i ? value : "")),
        names
      ),
      "an upper triangle over NaN": edit(m, (value, i, j) => (j > i ? value : NaN)),
      "a triangle without its diagonal": m.slice(1).map((row, i) => row.slice(0, i + 1)),
      "Inf on the diagonal": edit(m, (value, i, j) => (i === j ? "Inf" : value)),
      "labels in another order": labelled(
        permuted(m, [2, 0, 1, 4, 3]),
        [2, 0, 1, 4, 3].map((i) => names[i].toUpperCase())
      ),
      "names with a word added": labelled(permuted(m, [4, 3, 2, 1, 0]), names.map((name) => `${name}_mean`).reverse()),
      "codes with a word added": labelled(
        permuted(m, [4, 3, 2, 1, 0]),
        [17, 10, 5, 2, 1].map((k) => `ROI_${2000 + k}`)
      ),
      "codes in another order": labelled(permuted(m, [1, 2, 0, 3, 4]), [2002, 2005, 2001, 2010, 2017]),
      "rows sorted apart from the columns": [["", ...names], ...labelled(m, names).slice(1).sort()]
    })
  )("is read from %s", async (_, content) => {
    expect((await readAll([content, m])).matrices).toEqual([m, m]);
  });

  test.each([
    [
      "a word",
      edit(m, (value, i, j) => (i === 2 && j === 3 ? "#DIV/0!" : value)),
      /line 3, column 4: "#DIV\/0!" is not/
    ],
    ["a line cut short", delimited(m).slice(0, -20), /line 5: .* cut short/],
    ["a row too few", m.slice(0, 4), /4 rows and 5 columns/],
    ["a node too few", labelled(permuted(m, [0, 1, 3, 4]), names.toSpliced(2, 1)), /4 nodes.* lacks "Putamen"/],
    ["another atlas's label", labelled(m, names.with(1, "Pons")), /node 2 is "Pons", not "Cuneus"/],
    [
      "a directed measure",
      edit(m, (value, i, j) => (i === 3 && j === 1 ? 0.9 : value)),
      /row 4, column 2: .*not symmetric/
    ],
    ["an infinite edge", edit(m, (value, i, j) => (i + j === 1 ? "Inf" : value)), /An edge is Infinity/],
    ["only zeros", edit(m, () => 0), /Every edge is 0/],
    [
      "what may be thousands marks",
      delimited(
        edit(m, () => "3,384"),
        "\t"
      ),
      /decimals or thousands/
    ],
    ["a pointer to data", "version https://git-lfs.github.com/spec/v1\n", /git lfs pull/],
    ["a pickle", Buffer.of(0x80, 4, 0x95, 0), /pickle/]
  ])("is refused for %s", async (_, content, cause) => {
    const message = await refuseAll([m, content]);
    expect(message).toMatch(/^\S*s2\.csv/);
    expect(message).toMatch(cause);
  });

  test("is averaged with its transpose before the transform, when the study asks", async () => {
    const directed = edit(m, (value, i, j) => value + (i - j) / 64);
    const {matrices, said} = await readAll([directed], {symmetrize: true, transform: "fisher-z"});
    expect(matrices).toEqual([edit(m, Math.atanh)]);
    expect(said).toMatch(/repair: .*averaged with its transpose/);
  });

  test("keeps its diagonal only when the study asks", async () => {
    const counts = edit(m, (_, i, j) => 1 + i * j);
    expect((await readAll([counts], {diagonal: "keep", transform: "log1p"})).matrices).toEqual([
      edit(counts, Math.log1p)
    ]);
  });

  test("is not taken for correlations when its diagonal is above 1", async () => {
    const clipped = edit(m, (value, i, j) => (i === j ? 8.4 : value));
    expect(await refuseAll([clipped], {transform: "fisher-z"})).toMatch(/diagonal holds 8.4/);
  });

  test("gets a warning when it holds Fisher z among correlations", async () => {
    const scans = [1, 1, Infinity].map((diagonal) => edit(m, (value, i, j) => (i === j ? diagonal : value)));
    expect((await readAll(scans)).said).toMatch(/warning: .*Fisher z in 1 scan but correlations in others. s3/);
  });
});

describe("what is missing", () => {
  const without = (node, mark = NaN) => edit(m, (value, i, j) => (i === node || j === node ? mark : value));

  test.each(["n/a", "NA", "nan", ""])("a node of %j is NaN and not zero, wherever it stands", async (mark) => {
    for (const node of [0, 2, 4]) {
      const gappy = without(node, mark);
      const {matrices, summaries, said} = await readAll([gappy, labelled(gappy, names), labelled(gappy, range(5)), m]);
      expect(matrices).toEqual([without(node), without(node), without(node), m]);
      expect(summaries.map(({missingNodes}) => missingNodes)).toEqual([[node], [node], [node], []]);
      expect(said).toMatch(/nodes are missing from 3 scans.* s1,s2,s3/);
    }
  });

  test("a missing node follows its label", async () => {
    const {summaries} = await readAll([labelled(without(0), names.toReversed()), m]);
    expect(summaries[0].missingNodes).toEqual([4]);
  });

  test("single edges are counted apart from nodes", async () => {
    const {summaries} = await readAll([edit(without(4), (value, i, j) => (i + j === 1 ? NaN : value)), m]);
    expect(summaries[0]).toMatchObject({missingNodes: [4], missingEdges: 1});
  });

  test("a node that a whole group lacks is dropped, and a scan of NaN is left out", async () => {
    const scans = [without(1), without(1), m, without(3), edit(m, () => NaN)];
    const [files, settings] = study(scans, {participants: "p.txt", group: "dx"});
    const {nodes, people, summaries, said} = await read(
      {...files, "p.txt": "id,dx\ns1,a\ns2,a\ns3,b\ns4,b\ns5,a"},
      settings
    );
    expect(nodes.map(({name}) => name)).toEqual(names.toSpliced(1, 1));
    expect(people.map(({id}) => id)).toEqual(["s1", "s2", "s3", "s4"]);
    expect(summaries.map(({missingNodes}) => missingNodes)).toEqual([[], [], [], [2]]);
    expect(said).toMatch(/every edge is missing: 1 scan. s5[^]*Dropped 1 node that a whole group lacks: Cuneus/);
  });

  test("a node of zeros among signed edges gets a warning, and so does a code for no value", async () => {
    expect((await readAll([m, without(2, -999)])).said).toMatch(/warning: In 1 scan: some edges are -999.* s2/);
    expect((await readAll([without(2, 0), m])).said).toMatch(/warning: In 1 scan: a node has only zeros.* s1/);
  });
});

describe("a time series", () => {
  const input = "timeseries";
  const series = (length, nodes = 5) => {
    const normal = normals("series", length);
    return grid(length, nodes, () => 1000 + normal());
  };
  const rows = series(30);
  function expectCorrelations(matrix, rows) {
    const centred = transpose(rows).map((column) => column.map((value) => value - mean(column)));
    const dot = (i, j) => sum(centred[i], (value, t) => value * centred[j][t]);
    const expected = grid(5, 5, (i, j) => (i === j ? 0 : dot(i, j) / Math.sqrt(dot(i, i) * dot(j, j))));
    expect(matrix).toEqual(edit(expected, (value) => expect.closeTo(value, 10)));
  }

  const forms = {
    "bare text": delimited(rows),
    "pandas with its index": delimited([["", ...range(5)], ...rows.map((row, t) => [t, ...row])]),
    "a column of times": delimited([["time", ...names], ...rows.map((row, t) => [0.72 * t, ...row])]),
    "times under no heading": delimited(rows.map((row, t) => [10 + t * t, ...row])),
    AFNI: delimited([["#2017", "#2010", "#2005", "#2002", "#2001"], ...rows.map((row) => row.toReversed())], "\t"),
    "a row for each node": delimited(transpose(rows)),
    "R's rows of nodes": delimited([
      ["", ...rows.map((_, t) => `V${t + 1}`)],
      ...transpose(rows).map((row, i) => [names[i], ...row])
    ]),
    "pandas's rows of nodes": delimited([range(30), ...transpose(rows)]),
    MATLAB: mat5({ROISignals: arrayOf(rows)})
  };
  test.each(Object.entries(forms))("gives Pearson correlations from %s", async (_, content) => {
    expectCorrelations((await readAll([content], {input})).matrices[0], rows);
  });

  test("cut or damaged, is read or refused", () => {
    const [files, settings] = study([forms.AFNI, rows], {input});
    return expectSurvivesDamage({files, settings});
  });

  test("leaves out censored time points, and takes a constant or blank node as missing", async () => {
    const censored = edit(rows, (value, t) => (t < 3 ? "n/a" : value));
    const gappy = edit(rows, (value, _, j) => (j === 1 ? 0.1 : j === 4 ? "" : value));
    const {matrices, summaries} = await readAll([censored, gappy], {input});
    expectCorrelations(matrices[0], rows.slice(3));
    expect(summaries).toMatchObject([{timePoints: 27}, {missingNodes: [1, 4]}]);
  });

  test("is not turned merely because it has as many time points as the atlas has nodes", async () => {
    expect(await refuseAll([rows, [names.slice(1), ...series(5, 4)]], {input})).toMatch(/4 nodes.* lacks "Insula"/);
    expect(await refuseAll([rows, rows, series(5, 4)], {input})).toMatch(/series of s3 has a row for each node/);
    expect(await refuseAll([transpose(rows), series(5), transpose(rows)], {input})).toMatch(/s2 has a column for each/);
  });

  test("is told from a matrix", async () => {
    expect(await refuseAll([m], {input})).toMatch(/Set input: matrix/);
    expect(await refuseAll([rows])).toMatch(/set input: timeseries/);
  });
});

describe("an edge list", () => {
  const input = "edgelist";
  const byName = pairs.map(([i, j, weight]) => [names[i], names[j], weight]);
  const indexed = (rows, from) => rows.map((row, k) => [k + from, ...row]);

  test.each(
    Object.entries({
      "pandas's stack": [["", "", 0], ...byName],
      "pandas's reset_index": [["", "level_0", "level_1", 0], ...indexed(byName, 0)],
      "pandas's numbered columns": [[0, 1, 2], ...pairs.map(([i, j, weight]) => [i + 1, j + 1, weight])],
      "R's melt": [["", "Var1", "Var2", "value"], ...indexed(byName, 1)],
      "R's write.table": delimited([["from", "to", "weight"], ...indexed(pairs, 1)], " "),
      "the weight first": [["weight", "a", "b"], ...pairs.map(([i, j, weight]) => [weight, i, j])],
      "other columns": [
        ["source", "target", "p", "weight", "note"],
        ...byName.map(([a, b, w]) => [a, b, 0.5, w, "ok"])
      ],
      "the atlas's codes": pairs.map(([i, j, weight]) => [2001 + i * i, 2001 + j * j, weight]),
      "an array": npy(arrayOf(pairs))
    })
  )("is read from %s", async (_, content) => {
    expect((await readAll([content], {input})).matrices).toEqual([m]);
  });

  test("without weights is not shifted by pandas's index", async () => {
    const {matrices} = await readAll(
      [
        [
          ["", "source", "target"],
          [0, 3, 4],
          [1, 0, 2]
        ]
      ],
      {input}
    );
    expect(matrices).toEqual([grid(5, 5, (i, j) => Number(["34", "02"].includes([i, j].sort().join(""))))]);
  });

  test.each([undefined, "nodes.txt"])("counts from 0 if anyone's does, with the atlas %s", async (nodes) => {
    const {matrices} = await readAll([pairs.filter(([i]) => i > 0), pairs], {input, nodes});
    expect(matrices).toEqual([edit(m, (value, i, j) => (i && j ? value : 0)), m]);
  });

  test.each([
    [[...pairs, [0, 1, 0.75]], /line 11: .*listed again/],
    [[...pairs, [1, 0, 0.75]], /not symmetric/],
    [[...pairs, [2, 5, 0.75]], /line 11: There is no node "5"/],
    [[...pairs, [2, 3]], /line 11: This line has 2 values/],
    [[["a", "b", "c", "d"], ...indexed(pairs, 0)], /unclear which of the columns/]
  ])("is refused when it is inconsistent (%#)", async (content, cause) => {
    expect(await refuseAll([pairs, content], {input})).toMatch(cause);
  });
});

describe("a file that holds everyone", () => {
  const networks = range(5).map((s) => network(5, s));
  const stacked = (content, settings) => study([content], {networks: "s1.csv", input: "stack", ...settings});
  const lower = (matrix, diagonal = []) => matrix.flatMap((row, i) => [...row.slice(0, i), ...diagonal]);

  test.each([arrayOf, peopleLast])("with as many people as nodes, is sliced where it is symmetric (%#)", async (as) => {
    expect((await read(...stacked(npy(as(networks))))).matrices).toEqual(networks);
  });

  test("with two arrays that fit, needs the key variable", async () => {
    const file = mat5({rest: peopleLast(networks), task: peopleLast(networks.toReversed())});
    expect(await refusal(...stacked(file))).toMatch(/rest \(5 × 5 × 5\), task/);
    expect(await refusal(...stacked(file, {variable: "tsak"}))).toMatch(/Did you mean task/);
    expect((await read(...stacked(file, {variable: "task"}))).matrices).toEqual(networks.toReversed());
  });

  test("from CONN has its targets matched by name, and is not transformed twice", async () => {
    const wide = networks.map((matrix) => matrix.map((row) => [9, ...row.toReversed()]));
    const Z = {shape: [5, 6, 5], at: (i, j, s) => wide[s][i][j]};
    const file = mat5({Z, names, names2: ["Grey Matter", ...names.toReversed()]});
    expect((await read(...stacked(file))).matrices).toEqual(networks);
    expect(await refusal(...stacked(file, {transform: "fisher-z"}))).toMatch(/Fisher z already/);
  });

  test.each(
    Object.entries({
      "nilearn's, with the diagonal": networks.map((matrix) => lower(matrix, [Math.SQRT1_2])),
      "pandas's": [["", ...range(10)], ...networks.map((matrix, s) => [s, ...lower(matrix)])],
      "R's": [
        ['""', ...range(1, 11).map((k) => `"V${k}"`)],
        ...networks.map((matrix, s) => [`"${s + 1}"`, ...lower(matrix)])
      ],
      "R's, with ids": [
        ["", "subject", ...range(1, 11).map((k) => `V${k}`)],
        ...networks.map((matrix, s) => [s + 1, 101 + s, ...lower(matrix)])
      ],
      "a column for each person": npy(arrayOf(transpose(networks.map((matrix) => lower(matrix)))))
    })
  )("of vectors needs no atlas: %s", async (_, content) => {
    const {matrices} = await read(...stacked(content, {input: "vectors", order: "lower", nodes: undefined}));
    expect(matrices).toEqual(networks);
  });

  test("of vectors is refused when its header shows another order", async () => {
    const content = [pairs.map(([i, j]) => `r${i}_r${j}`), lower(m), lower(m)];
    expect((await read(...stacked(content, {input: "vectors", order: "lower"}))).matrices).toEqual([m, m]);
    expect(await refusal(...stacked(content, {input: "vectors", order: "upper"}))).toMatch(/Set order: lower/);
  });

  test("of vectors is refused when their length does not fit the atlas", async () => {
    const content = networks.map((matrix) => lower(matrix).slice(1));
    expect(await refusal(...stacked(content, {input: "vectors", order: "lower"}))).toMatch(
      /9 values.* 5 nodes give 10/
    );
  });
});
