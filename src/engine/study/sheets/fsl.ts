import {parseNumber} from "../../formats/numbers.js";
import {count, damaged} from "../../problems.js";
import type {TableRow} from "./table.js";

/** The rows of an FSL design.mat, which is text: some lines that start with a slash, and numbers after /Matrix. */
export function designRows(text: string): TableRow[] | undefined {
  const size = (name: string) => Number(new RegExp(`^/${name}\\s+(\\d+)`, "m").exec(text)?.[1]);
  const columns = size("NumWaves");
  if (!columns) return;
  const lines = text.split("\n");
  const start = lines.findIndex((line) => line.trim() === "/Matrix") + 1 || damaged("it has no line /Matrix");
  const rows = lines
    .slice(start)
    .map((line, k) => ({line: start + k + 1, cells: line.match(/\S+/g) ?? []}))
    .filter(({cells}) => cells.length);
  const odd = rows.find(({cells}) => cells.length !== columns);
  if (odd) damaged(`/NumWaves is ${columns}, but line ${odd.line} has ${count(odd.cells.length, "value")}`);
  const points = size("NumPoints") || rows.length;
  if (points !== rows.length) damaged(`/NumPoints is ${points}, but there are ${count(rows.length, "row")}`);
  return rows.map(({line, cells}) => ({line, cells: cells.map((cell) => String(parseNumber(cell) ?? cell))}));
}
