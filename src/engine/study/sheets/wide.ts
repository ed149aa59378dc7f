import {greatest} from "d3-array";
import {dsvFormat} from "d3-dsv";
import {decodeText, narrow} from "../../formats/encoding.js";

/** So many leading columns are kept whatever their headings, for row names and for messages that list columns. */
const LEADING = 12;

/**
 * Text with a column for each edge, cut down a line at a time to the columns that are wanted, so that its millions of
 * cells are never held as strings. Undefined when none of its first lines has an expected heading.
 */
export function withoutEdges(
  bytes: Uint8Array,
  isExpected: (heading: string) => boolean,
  isWanted: (heading: string) => boolean
): {text: string; delimiter: string} | undefined {
  const kept: string[] = [];
  let layout: {delimiter: string; width: number; columns: number[]} | undefined;
  for (const line of linesOf(narrow(bytes))) {
    if (!layout) {
      const delimiter = greatest([..."\t;,|"], (mark) => fieldsOf(line, mark).length)!;
      const headings = fieldsOf(line, delimiter);
      if (headings.length > LEADING && headings.some(isExpected)) {
        const columns = headings.flatMap((name, j) => (j < LEADING || isExpected(name) || isWanted(name) ? j : []));
        layout = {delimiter, width: headings.length, columns};
      } else if (kept.push("") > 20) return;
      else continue;
    }
    const {delimiter, width, columns} = layout;
    const fields = fieldsOf(line, delimiter);
    // R's write.table gives the row names no heading.
    const shift = Number(fields.length === width + 1 && fields[width] !== "");
    const cells = [...fields.slice(0, shift), ...columns.map((j) => fields[j + shift] ?? "")];
    kept.push(dsvFormat(delimiter).formatRow(cells));
  }
  return layout && {text: kept.join("\n"), delimiter: layout.delimiter};
}

function fieldsOf(line: string, delimiter: string): string[] {
  return dsvFormat(delimiter).parseRows(line)[0] ?? [];
}

/** A line ends at a line feed or a carriage return, unless that lies inside quotes. */
function* linesOf(bytes: Uint8Array): Generator<string> {
  let [from, quoted] = [0, false];
  for (let at = 0; at < bytes.length; ++at) {
    if (bytes[at] === 34) quoted = !quoted;
    if (quoted || (bytes[at] !== 10 && bytes[at] !== 13)) continue;
    yield decodeText(bytes.subarray(from, at));
    if (bytes[at] === 13 && bytes[at + 1] === 10) ++at;
    from = at + 1;
  }
  yield decodeText(bytes.subarray(from));
}
