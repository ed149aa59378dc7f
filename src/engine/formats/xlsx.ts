import {zipSync} from "fflate/browser";
import readWorkbook from "read-excel-file/universal";
import {limitBytes, tooLarge} from "../limits.js";
import {damaged, refuse} from "../problems.js";
import type {Sheet} from "./array.js";
import {fromText, utf8} from "./binary.js";
import {attribute} from "./xml.js";
import type {ZipEntry} from "./zip.js";

const MAX_CELLS = 50_000_000;

/** The filled sheets of a workbook. */
export async function readSheets(entries: ZipEntry[]): Promise<Sheet[]> {
  const parts = await unpack(entries.filter(({name}) => /\.(xml|rels)$/.test(name)));
  // Stored as they are, the parts need none of the threads that the reader would start to inflate them.
  const stored = zipSync(Object.fromEntries(Array.from(parts, ([name, xml]) => [name, fromText(xml)])), {level: 0});
  const sheets = await readWorkbook(stored.buffer as ArrayBuffer, {parseNumber: (text) => text}).catch(() =>
    damaged("the workbook cannot be read")
  );
  const xmls = sheetParts(parts);
  return sheets.flatMap(({sheet: name, data}, k) => {
    const cells = data.map((row) => row.map(asText));
    const xml = xmls[k] ?? damaged("the workbook cannot be read");
    const unsolved = firstUnsolved(xml);
    const rows = async () => (unsolved ? refuseUnsolved(unsolved) : unmerge(cells, xml));
    return cells.length || unsolved ? {name, rows, top: cells.slice(0, 20)} : [];
  });
}

function asText(cell: unknown): string {
  return cell instanceof Date ? (cell.toJSON()?.replace("T00:00:00.000Z", "") ?? "") : String(cell ?? "");
}

/** The reader trusts an archive's sizes and fills the whole of a sheet's rectangle, so both are checked first. */
async function unpack(entries: ZipEntry[]): Promise<Map<string, string>> {
  if (!entries.some(({name}) => name.endsWith("workbook.xml"))) {
    refuse(
      "This archive is neither an .xlsx workbook nor an .npz file.",
      "Unpack it, or save the table as .xlsx, CSV or TSV."
    );
  }
  limitBytes(3 * entries.reduce((sum, {size}) => sum + size, 0));
  const parts = new Map<string, string>();
  for (const {name, open} of entries) {
    const part = await open();
    // The reader would take an error such as #DIV/0! for a blank.
    const xml = utf8(await part.read(0, part.size)).replace(/(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])/g, "$1str");
    let [height, width] = [0, 1];
    for (const [, address] of xml.matchAll(/<(?:\w+:)?(?:c|row)\b[^<>]*?\sr=["']([A-Z]*\d+)/g)) {
      const [i, j] = position(address);
      [height, width] = [Math.max(height, i + 1), Math.max(width, j + 1)];
    }
    if (height * width > MAX_CELLS) tooLarge("50 million cells");
    parts.set(name, xml);
  }
  return parts;
}

/** The XML of each worksheet, in the workbook's order. */
function sheetParts(parts: Map<string, string>): (string | undefined)[] {
  const tags = (part: string, tag: string) => parts.get(part)?.match(new RegExp(`<(\\w+:)?${tag}\\s[^<>]*`, "g")) ?? [];
  const targets = new Map(
    tags("xl/_rels/workbook.xml.rels", "Relationship")
      .filter((tag) => attribute(tag, "Type")?.endsWith("/worksheet"))
      .map((tag) => [attribute(tag, "Id"), attribute(tag, "Target") ?? ""])
  );
  return tags("xl/workbook.xml", "sheet")
    .flatMap((tag) => targets.get(attribute(tag, "id")) ?? [])
    .map((target) => parts.get(target.startsWith("/") ? target.slice(1) : `xl/${target}`));
}

/** The row and column of an address such as B7, from 0. */
function position(address: string): [number, number] {
  const [, letters, row] = /([A-Z]*)(\d*)/.exec(address)!;
  return [+row - 1, [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1];
}

/** A merged cell's value is stored in its corner alone, and holds for the whole of it. */
function unmerge(cells: string[][], xml: string): string[][] {
  const width = cells[0]?.length ?? 0;
  let filled = 0;
  for (const [, first, last] of xml.matchAll(/<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z]+\d+):([A-Z]+\d+)/g)) {
    const [[top, left], [bottom, right]] = [position(first), position(last)];
    const value = cells[top]?.[left];
    // Text across the top is a title, or the heading of several columns, and must not pass for a header.
    if (!value || (isNaN(+value) && right > left && isAboveTable(cells, top))) continue;
    for (let i = top; i <= Math.min(bottom, cells.length - 1); ++i) {
      if ((filled += width) > MAX_CELLS * 4) damaged("its merged cells overlap");
      cells[i].fill(value, left, right + 1);
    }
  }
  return cells;
}

/** Whether a row, or the lone note that it holds, stands apart from the rows of data. */
function isAboveTable(cells: string[][], row: number): boolean {
  const filled = (cells: string[]) => cells.filter(Boolean).length;
  const sparse = (above: string[]) => filled(above) <= Math.max(1, above.length / 2);
  return filled(cells[row]) === 1 || (row < 20 && cells.slice(0, row).every(sparse));
}

/** The first formula without a result. Libraries that write workbooks leave the sums to the spreadsheet. */
function firstUnsolved(xml: string): string | undefined {
  const formulas = /<(?:\w+:)?c\s([^<>]*)>\s*<(?:\w+:)?f\b(?:[^<>]*\/>|[^<>]*>[^<]*<[^<>]*>)\s*(?=<([^<>]*)>([^<]?))/g;
  for (const [, attributes, next, first] of xml.matchAll(formulas)) {
    // A formula may well come to an empty text.
    const solved = /^(\w+:)?(v|is)\b/.test(next) && (first.trim() || /\bt=["'](str|inlineStr)/.test(attributes));
    if (!solved) return /\br=["'](\w+)/.exec(attributes)?.[1] ?? "A1";
  }
}

function refuseUnsolved(address: string): never {
  refuse(
    "This cell has a formula, but the workbook does not store its value.",
    "Open the workbook in a spreadsheet and save it again, or write values in place of formulas.",
    `cell ${address}`
  );
}
