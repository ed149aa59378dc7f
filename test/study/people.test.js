import {join} from "node:path";
import {range} from "d3-array";
import fc from "fast-check";
import {describe, expect, test} from "vitest";
import {diskFiles} from "../../src/host/node/files.js";
import {readTable} from "../../src/engine/study/sheets/table.js";
import {expectSurvivesDamage, seeded} from "./support/damage.js";
import {delimited, folderOf, network, read, refusal} from "./support/studies.js";
import {arrayOf, mat5, npy, peopleLast, xlsx} from "./support/writers.js";

/** A file for each name, with a network that is seeded by its position. */
const scans = (...names) => Object.fromEntries(names.map((name, k) => [name, delimited(network(4, k))]));
const idsOf = ({people}) => people.map(({id}) => id);
const column = (...cells) => delimited(cells.map((cell) => [cell]));
const base = {networks: "{id}.csv", participants: "people.txt"};

describe("a participants table", () => {
  const rows = [
    ["participant_id", "group", "age", "site"],
    ["sub-01", "control", 22.5, "Zürich"],
    ["sub-02", "patient", 31, "New York"],
    ["sub-03", "control", 40.25, "New York"],
    ["sub-04", "patient", 28, "Zürich"]
  ];
  const people = rows.slice(1).map(([id, group, age, site]) => ({id, group, covariates: {age, site}}));
  const settings = {...base, group: "group", covariates: ["age", "site"]};
  const files = (table) => ({"people.txt": table, ...scans(...people.map(({id}) => `${id}.csv`))});
  const csv = delimited(rows);
  const quoted = rows.map((row) => row.map((cell) => (typeof cell === "string" ? `"${cell}"` : cell)));

  const forms = {
    "CSV with a byte-order mark": `\ufeff${csv}`,
    "a European spreadsheet": Buffer.from(`sep=;\r\n${delimited(rows, ";", "\r\n").replaceAll(".", ",")}`, "latin1"),
    "UTF-16 with a title": Buffer.from(`\ufeffOur cohort\n\n${delimited(rows, "\t")}`, "utf16le").swap16(),
    "stray spaces and empty rows": delimited(rows, " , ", "\r,,,\r"),
    "headings in another case": csv.replace("participant_id,group", "Participant ID,GROUP"),
    "R's write.csv": delimited(quoted.map((row, i) => [`"${i || ""}"`, ...row])),
    "R's write.table": delimited(
      quoted.map((row, i) => (i ? [`"${i}"`, ...row] : row)),
      " "
    ),
    "pandas, with the ids as its index": csv.replace("participant_id", ""),
    "CSV with semicolons in its cells": delimited(rows.map((row, i) => [...row, i ? "asthma; migraine" : "notes"])),
    "a note of two lines": delimited(rows.map((row, i) => [...row, i ? '"said ""no"",\nthen yes"' : "note"])),
    "a row of means": `${csv},,30.4,\n`,
    xlsx: xlsx([["Our cohort"], ...rows])
  };
  test.each(Object.entries(forms))("is read from %s", async (_, table) => {
    expect((await read(files(table), settings)).people).toEqual(people);
  });

  test.each(["R's write.table", "UTF-16 with a title", "xlsx"])("from %s, cut or damaged, is read or refused", (form) =>
    expectSurvivesDamage({files: files(forms[form]), settings})
  );

  test("gives back any cells, with any delimiter, quoted always or as needed", () => {
    const word = fc
      .array(fc.constantFrom(...'aé1,;|." '), {maxLength: 6})
      .map((letters) => `x${letters.join("")}x`.replace(/ +/g, " "));
    const cell = fc.oneof(
      word,
      fc.nat(99).map(String),
      fc.nat(99).map((k) => `${k}.5`)
    );
    const cells = fc.array(fc.tuple(cell, cell, cell), {minLength: 3});
    return fc.assert(
      fc.asyncProperty(cells, fc.constantFrom(..."\t,;"), fc.boolean(), async (cells, delimiter, always) => {
        const rows = [["id", "a", "b", "c"], ...cells.map((row, k) => [`s${k}`, ...row])];
        const quote = (cell) =>
          (always && isNaN(cell)) || cell.includes(delimiter) || cell.includes('"')
            ? `"${cell.replaceAll('"', '""')}"`
            : cell;
        const folder = folderOf({
          table: delimited(
            rows.map((row) => row.map(quote)),
            delimiter
          )
        });
        const table = await readTable(diskFiles, join(folder, "table"), ["id"]);
        expect([table.columns, ...table.rows.map(({cells}) => cells)]).toEqual(rows);
      }),
      seeded(200)
    );
  });

  test("has one level however it is typed, and says whose was respelt", async () => {
    const table = csv.replace("03,control,40.25,New York", "03,Control.,40.25,new york");
    const cohort = await read(files(table), settings);
    expect(cohort.people).toEqual(people);
    expect(cohort.said).toMatch(/repair: The group of 1 person.* sub-03[^]*repair: The site of 1 person.* sub-03/);
  });

  test.each(["", "n/a", "NA", "-9999", "."])("names the person whose covariate is %j", async (blank) => {
    const table = csv.replace("40.25", blank).replace("31,New York", `31,${blank}`);
    const message = await refusal(files(table), settings);
    expect(message).toMatch(/people.txt, line 4, column age: There is no age for sub-03/);
    expect(message).toMatch(/people.txt, line 3, column site: There is no site for sub-02/);
    expect(idsOf(await read(files(table), {...settings, exclude: [2, 3], group: undefined}))).toEqual([
      "sub-01",
      "sub-04"
    ]);
  });

  test.each([
    ["a unit", csv.replace("31", "31 y"), /age should be a number, but sub-02 has "31 y"/],
    ["a comma that may mark thousands", csv.replace("31", '"1,031"'), /line 3, column age: .*decimals or thousands/],
    ["an extra cell", csv.replace("22.5", "22,5"), /line 2: This row has 5 cells/],
    ["a blank between spaces", delimited(quoted, " ").replace(" 31", ""), /line 3: This row has 3 cells/],
    ["an open quote", csv.replace("New", '"New'), /line 3: .*opens a quote/],
    ["an id twice", csv.replace("sub-04", "sub-02"), /lines 3, 5: The id "sub-02" is on 2 rows/],
    ["a misspelt column", csv.replace("group", "gruop"), /no column "group"[^]*Did you mean gruop/],
    ["two columns of one name", csv.replace("site", "age"), /2 columns named "age"/],
    ["no rows", delimited([rows[0]]), /header but no rows/]
  ])("is refused for %s", async (_, table, cause) => {
    expect(await refusal(files(table), settings)).toMatch(cause);
  });

  test("has codes taken as categories by the column's name, or as the study says", async () => {
    const table = delimited(rows.map((row, i) => (i ? [...row.slice(0, 2), i, i] : row)));
    const second = async (more) => (await read(files(table), {...settings, ...more})).people[1].covariates;
    expect(await second()).toEqual({age: 2, site: "2"});
    expect(await second({categorical: ["age"], continuous: ["site"]})).toEqual({age: "2", site: 2});
  });

  test("gives the reference first, and names those who are in no group that is compared", async () => {
    expect((await read(files(csv.replaceAll("patient", "ASD")), settings)).groups).toEqual(["control", "ASD"]);
    const table = csv.replace("03,control", "03,contorl").replace("04,patient", "04,n/a");
    const {groups, said} = await read(files(table), {...settings, compare: ["patient", "control"]});
    expect(groups).toEqual(["patient", "control"]);
    expect(said).toMatch(/warning: .*no group: 1 person. sub-04[^]*warning: .*misspelling.*contorl.* sub-03/);
  });
});

describe("matching people with scans", () => {
  test.each([
    ["{id}.csv", ["sub-007.csv", "sub-010.csv", "sub-070.csv"], ["7", "10.0", '="070"']],
    ["sub-{id}.csv", ["sub-A1.csv", "sub-B2.csv", "sub-C3.csv"], ["sub-a1", "SUB-B2", "c3"]],
    ["{id}.csv", ["1.csv", "01.csv", "001.csv"], ["1", "01", "001"]],
    [
      "{id}_rois.csv",
      ["Pitt_0050003_rois.csv", "UM_1_0050272_rois.csv", "NYU_0050952_rois.csv"],
      [50003, 50272, 50952]
    ],
    ["{id}_*.csv", ["a_rest.csv", "a_1_rest.csv", "a_10_rest_x.csv"], ["a", "a_1", "a_10"]],
    ["**/*{id}.csv", ["fc_1.csv", "x/fc_11.csv", "x/y/fc_111.csv"], [1, 11, 111]],
    ["{id}/(r) [{id}].csv", ["a/(r) [a].csv", "b/(r) [b].csv", "c/(r) [c].csv", "c/(r) [a].csv"], ["a", "b", "c"]],
    ["*.csv", ["fc_p2_z.csv", "fc_p10_z.csv", "fc_p1_z.csv"], ["p2", "p10", "p1"]]
  ])("%s finds each person's own of %j", async (networks, names, ids) => {
    const {matrices} = await read(
      {...scans(...names), "people.txt": column("id", ...ids.toReversed())},
      {...base, networks}
    );
    expect(matrices).toEqual([2, 1, 0].map((k) => network(4, k)));
  });

  test("people without a scan and scans without a person are named, and left out", async () => {
    const cohort = await read({...scans("a.csv", "b.csv", "x.csv"), "people.txt": column("id", "a", "b", "c")}, base);
    expect(idsOf(cohort)).toEqual(["a", "b"]);
    expect(cohort.said).toMatch(/having no scan: 1 person. c[^]*no row in the participants table: 1 scan. +x.csv/);
  });

  test.each([
    ["{id}.csv", ["007.csv", "8.csv"], ["7", "07", "8"], /"007" could be any of the ids "7", "07"/],
    ["{id}.csv", ["07.csv", "007.csv"], ["7"], /7 has 2 scans: 0?07.csv, 0?07.csv/],
    [
      "{id}_*.csv",
      ["a_run-1.csv", "a_run-2.csv", "b_run-1.csv"],
      ["a", "b"],
      /a has 2 scans: a_run-1.csv, a_run-2.csv/
    ],
    ["{id}.csv", ["a.csv", "b.csv"], ["x", "y"], /table has "x", "y", and the scans have "a", "b"/],
    ["{id}.tsv", ["a.csv"], ["a"], /No file matches/]
  ])("%s is refused for %j", async (networks, names, ids, cause) => {
    expect(await refusal({...scans(...names), "people.txt": column("id", ...ids)}, {...base, networks})).toMatch(cause);
  });

  test("rows are not taken in order when a column says that the order is another", async () => {
    const files = {...scans("11.csv", "12.csv", "13.csv"), "people.txt": "RID,dx\n12,a\n11,b\n13,b"};
    expect(await refusal(files, {...base, networks: "*.csv"})).toMatch(/Add id: RID/);
    expect(idsOf(await read(files, {...base, networks: "*.csv", id: "RID"}))).toEqual(["12", "11", "13"]);
  });

  test("files are not taken in order when tools would sort them differently", async () => {
    const files = {...scans("s1.csv", "s2.csv", "s10.csv"), "people.txt": "dx,age\na,20\nb,30\nb,40"};
    expect(await refusal(files, {...base, networks: "*.csv"})).toMatch(/depends on how their names are sorted/);
  });

  const networks = range(3).map((k) => network(4, k));
  const stacked = {...base, networks: "all", input: "stack"};

  test("a stack without ids goes by order, whoever is excluded, and must have a row for each", async () => {
    const files = {all: npy(arrayOf(networks)), "people.txt": column("id", "b", "a", "c")};
    const cohort = await read(files, {...stacked, exclude: ["a", "z"]});
    expect([idsOf(cohort), cohort.matrices]).toEqual([
      ["b", "c"],
      [networks[0], networks[2]]
    ]);
    expect(cohort.said).toMatch(/warning: .*Its ids do not ascend[^]*warning: exclude lists 1 id that nobody.* z/);
    expect(await refusal({...files, "people.txt": column("id", "a", "b")}, stacked)).toMatch(/3 scans but 2 rows/);
  });

  test.each(["subjects", "included"])("a stack with ids in a list named %s goes by them", async (name) => {
    const all = mat5({fc: peopleLast(networks), [name]: ["c", "a", "b"]});
    const {people, matrices} = await read(
      {all, "people.txt": "id,age\na,1\nb,2\nc,3"},
      {...stacked, covariates: ["age"]}
    );
    expect([people.map(({covariates}) => covariates.age), matrices]).toEqual([[3, 1, 2], networks]);
  });

  test("repeated scans of a BIDS tree are paired as the manual shows", async () => {
    const rows = ["sub-01", "sub-02"].flatMap((person) =>
      ["pre", "post"].map((visit) => [`${person}_ses-${visit}`, person, visit])
    );
    const files = scans(
      ...rows.map(([scan, person, visit]) => `${person}/ses-${visit}/func/${scan}_task-rest_relmat.tsv`)
    );
    const table = delimited([["scan", "person", "session"], ...rows], "  ");
    const settings = {
      ...base,
      networks: "*/*/func/{id}_task-rest_relmat.tsv",
      id: "scan",
      group: "session",
      pair: "person"
    };
    const {people} = await read({...files, "people.txt": table}, settings);
    expect(people.map(({id, pair, group}) => [id, pair, group])).toEqual(rows);
  });
});
