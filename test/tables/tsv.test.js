import {tsvParse} from "d3-dsv";
import {expect, test} from "vitest";
import {spreadsheetText, toTsv} from "../../src/engine/tables/tsv.js";

test.each(["=1+1", "+cmd", "-2+3", "@SUM(A1)", " =A1", "\t1", "-1 - 1"])("%j cannot run as a formula", (text) => {
  expect(spreadsheetText(text)).toBe(`'${text}`);
});

test.each(["-1", "007", "patient - control", ""])("%j is left as it is", (text) =>
  expect(spreadsheetText(text)).toBe(text)
);

test("tabs, quotes and line ends survive a round trip, and null is empty", () => {
  const schema = {columns: {name: ["text"], value: ["number?"]}};
  const rows = [
    {name: 'a\t"b"\nc', value: -1e-310},
    {name: "d", value: null}
  ];
  expect([...tsvParse(toTsv(schema, rows))]).toEqual([
    {name: rows[0].name, value: "-1e-310"},
    {name: "d", value: ""}
  ]);
});
