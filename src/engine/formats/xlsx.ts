import readWorkbook from "read-excel-file/node";
import {limitBytes, tooLarge} from "../limits.js";
import {damaged, refuse} from "../problems.js";
import {inMemory} from "./source.js";
import {listZip} from "./zip.js";

const MAX_CELLS = 50_000_000;

/** Each sheet of a workbook, as text. */
export async function readSheets(bytes: Buffer): Promise<{name: string; rows: string[][]}[]> {
  await vet(bytes);
  const sheets = await readWorkbook(bytes, {parseNumber: (text) => text}).catch(() =>
    damaged("the workbook cannot be read")
  );
  const text = (cell: unknown) =>
    cell instanceof Date ? (cell.toJSON()?.replace("T00:00:00.000Z", "") ?? "") : String(cell ?? "");
  return sheets.map(({sheet, data}) => ({name: sheet, rows: data.map((row) => row.map(text))}));
}

/** The reader trusts an archive's sizes and fills the whole of a sheet's rectangle, so both are checked first. */
async function vet(bytes: Buffer): Promise<void> {
  const entries = await listZip(inMemory(bytes));
  if (!entries.some(({name}) => name.endsWith("workbook.xml"))) {
    refuse("This archive is not an .xlsx workbook.", "Save the table as .xlsx, CSV or TSV.");
  }
  limitBytes(2 * entries.reduce((sum, {size}) => sum + size, 0));
  for (const {name, open} of entries) {
    const source = await open();
    const xml = (await source.read(0, source.size)).toString("latin1");
    if (!name.includes("worksheets/")) continue;
    let [rows, columns] = [0, 1];
    for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?(?:c|row)\b[^<>]*?\sr="([A-Z]*)(\d+)"/g)) {
      rows = Math.max(rows, +row);
      columns = Math.max(
        columns,
        [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)
      );
    }
    if (rows * columns > MAX_CELLS) tooLarge("50 million cells");
  }
}

export async function onlySheetAsText(bytes: Buffer): Promise<Buffer> {
  const sheets = (await readSheets(bytes)).filter(({rows}) => rows.length);
  if (sheets.length > 1)
    refuse(`The workbook has ${sheets.length} sheets with data.`, "Keep one network in each file.");
  return Buffer.from(sheets[0]?.rows.map((row) => row.join("\t")).join("\n") ?? "");
}
