import {MAX_VALUES, limitValues, tooLarge} from "../limits.js";
import {quoted, refuse} from "../problems.js";
import {fromLatin1, latin1} from "./binary.js";
import {requireText} from "./bytes.js";
import {decodeText, narrow} from "./encoding.js";
import {type Kernels, createKernels, reserve} from "./kernels.js";
import {isMissing, mayMarkThousands, parseCommaNumber, parseNumber} from "./numbers.js";

/** Delimited text that is mostly numbers, before anything is known of its layout. Valid until the next is read. */
export interface Cells {
  /** Row after row, with NaN for whatever is not a number. */
  values: Float64Array;
  rows: Row[];
  /** The cells that are neither numbers nor missing, by their position in `values`. */
  words: Map<number, string>;
  /** The last comment above the first row, which may be a header. */
  comment?: string[];
  decimalCommas: boolean;
  /** A row's first cells as they were written. */
  fields(row: Row, most?: number): string[];
}

export interface Row {
  line: number;
  /** Where it starts in the text, and in `values`. */
  offset: number;
  start: number;
  length: number;
  /** Its length without the blank cells at its end. */
  filled: number;
}

const [TAB, LF, CR, SPACE, QUOTE, HASH, PERCENT, COMMA, POINT] = fromLatin1('\t\n\r "#%,.');
const MAX_WORDS = 10_000_000;
const MAX_ROWS = 15_000_000;
let kernels: Kernels | undefined;

/** WebAssembly reads the runs of plain numbers; every other cell comes back here. */
export function readCells(bytes: Uint8Array, delimiter?: string): Cells {
  const source = narrow(bytes);
  requireText(source);
  const separator = (delimiter ?? sniffDelimiter(source)).charCodeAt(0);
  const wasm = (kernels ??= createKernels());
  const begin = wasm.base();
  const end = begin + source.length - Number(source.at(-1) === 0x1a);
  const origin = (end + 32) & ~15;
  let text = new Uint8Array(reserve(wasm, origin + source.length + 1024));
  let values = new Float64Array(text.buffer, origin);
  text.set(source, begin);
  text.fill(LF, end, origin);

  const rows: Row[] = [];
  const words = new Map<number, string>();
  const commas = new CommaJudge();
  let comment: string[] | undefined;
  let size = 0;
  for (let at = begin, line = 1; at < end; ++line, at += text[at] === CR && text[at + 1] === LF ? 2 : 1) {
    const row = {line, offset: at, start: size, length: 0, filled: 0};
    while (text[at] === SPACE || (text[at] === TAB && separator === SPACE)) ++at;
    if (endsLine(text[at])) continue;
    if ((text[at] === HASH || text[at] === PERCENT) && isComment(latin1(text, at, at + 8))) {
      if (!rows.length) comment = splitLine(text, at, separator);
      while (!endsLine(text[at])) ++at;
      continue;
    }
    for (let more = true; more;) {
      if (size + 1 >= values.length) {
        limitValues(size);
        text = new Uint8Array(reserve(wasm, origin + 8 * Math.min(2 * size, MAX_VALUES + 16)));
        values = new Float64Array(text.buffer, origin);
      }
      const out = origin + 8 * size;
      const read = (wasm.readNumbers(at, separator, commas.certain ? COMMA : POINT, out, text.length - 8) - out) / 8;
      at = wasm.stoppedAt();
      if (read) row.filled = (size += read) - row.start;
      if (read && endsLine(text[at]) && (separator === SPACE || text[at - 1] !== separator)) break;

      const field = readField(text, at, separator);
      const place = `line ${line}, column ${size - row.start + 1}`;
      const number = commas.parse(field.text, place, values.subarray(0, size));
      if (number === undefined && !isMissing(field.text)) words.set(size, field.text);
      if (words.size > MAX_WORDS) tooLarge("10 million labels");
      values[size++] = number ?? NaN;
      if (field.text) row.filled = size - row.start;
      ({next: at, more} = field);
    }
    row.length = size - row.start;
    if (rows.push(row) > MAX_ROWS) tooLarge("15 million lines");
  }
  commas.conclude();
  const fields = (row: Row, most?: number) => splitLine(text, row.offset, separator, most);
  return {values: values.subarray(0, size), rows, words, comment, decimalCommas: commas.certain, fields};
}

/** Tells decimal commas from thousands marks over a whole file, and refuses a file that could mean either. */
class CommaJudge {
  certain = false;
  private doubt?: {text: string; place: string};

  parse(text: string, place: string, earlier: Float64Array): number | undefined {
    const plain = parseNumber(text);
    const comma = parseCommaNumber(text);
    if (plain !== undefined && this.certain && text.includes(".")) this.refuse(text, place);
    if (comma === undefined || this.certain) return plain ?? comma;
    if (!this.doubt && earlier.some((value) => value % 1)) this.refuse(text, place);
    if (mayMarkThousands(text)) this.doubt ??= {text, place};
    else this.certain = true;
    return comma;
  }

  conclude(): void {
    if (this.doubt && !this.certain) this.refuse(this.doubt.text, this.doubt.place);
  }

  private refuse(text: string, place: string): never {
    refuse(
      `It is unclear whether ${quoted(text)} marks decimals or thousands.`,
      "Save the numbers with one kind of decimal mark and no thousands marks.",
      place
    );
  }
}

function endsLine(byte: number): boolean {
  return byte === LF || byte === CR;
}

/** A spreadsheet's errors start with # too. */
export function isComment(line: string): boolean {
  return /^[#%](?!N\/A|DIV\/0|[A-Z]+[!?])/.test(line);
}

function readField(text: Uint8Array, at: number, separator: number): {text: string; next: number; more: boolean} {
  const pads = (byte: number) => byte === SPACE || (byte === TAB && separator === SPACE);
  const parts = (byte: number) => byte === separator || (byte === TAB && separator === SPACE);
  while (pads(text[at])) ++at;
  const start = at;
  let union = 0;
  for (let inside = false; !endsLine(text[at]) && (inside || !parts(text[at])); ++at) {
    if (text[at] === QUOTE && text[start] === QUOTE) inside = !inside;
    union |= text[at];
  }
  let field = (union < 128 ? latin1(text, start, at) : decodeText(text.subarray(start, at))).trim();
  if (field.length > 1 && field[0] === '"' && field.endsWith('"'))
    field = field.slice(1, -1).replaceAll('""', '"').trim();
  while (pads(text[at])) ++at;
  const more = !endsLine(text[at]);
  return {text: field, next: more && separator !== SPACE ? at + 1 : at, more};
}

function splitLine(text: Uint8Array, at: number, separator: number, most = Infinity): string[] {
  const fields = [];
  for (let more = true; more && fields.length < most;) {
    const field = readField(text, at, separator);
    fields.push(field.text);
    ({next: at, more} = field);
  }
  return fields;
}

/** Judges by lines from the middle of the file, which are data whatever its title, comments and header hold. */
export function sniffDelimiter(text: Uint8Array): string {
  let start = text.length >> 1;
  while (start > 0 && !endsLine(text[start - 1])) --start;
  const lines = (text.length < 4096 ? latin1(text) : latin1(text, start, start + 2048))
    .split(/[\r\n]+/)
    .filter((line) => /\w/.test(line) && !isComment(line));
  const data = lines.slice(lines.length > 3 ? lines.length >> 1 : -2);
  const sample = data.join("\n").replace(/"[^"\n]*"/g, "x");
  const times = (mark: string) => sample.split(mark).length - 1;
  if (/\S *\t|\t\t/.test(sample) && !/,\t|\d +[-\d.]+ +[-\d.]+\t/.test(sample)) return "\t";
  for (const mark of ";|") if (times(mark) && 2 * times(mark) >= times(",")) return mark;
  const spacedDecimals = /\d,\d+(e[-+]\d+)? +-?\d|\d +-?\d+,\d/i.test(sample) && !/, |,\S*,/.test(sample);
  return times(",") && !spacedDecimals ? "," : " ";
}

/** A run of numbers between spaces and line ends, in a format that gives its shape elsewhere. */
export function readNumbers(bytes: Uint8Array): Float64Array {
  const {values, rows, words} = readCells(
    bytes.map((byte) => (byte < SPACE ? SPACE : byte)),
    " "
  );
  for (const word of words.values()) refuse(`${quoted(word)} is not a number.`, "Export the file again.");
  return values.slice(0, rows[0]?.filled ?? 0);
}
