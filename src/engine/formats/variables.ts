import {range} from "d3-array";
import {MAX_PEOPLE, limitValues} from "../limits.js";
import {refuse} from "../problems.js";
import {type NumericArray, type TextArray, type Variable, isNumeric, product} from "./array.js";
import {fromLatin1} from "./binary.js";
import type {Numbers} from "./elements.js";
import {decodeText} from "./encoding.js";
import type {Grid} from "./grid.js";
import {plainLabel} from "./labels.js";

type Element = (index: number) => Promise<Variable[]>;

/** A table of more lines than this is not offered line by line. */
const FEW_LINES = 16;
/** How many cells are opened in search of one that is filled. */
const SEARCHED = 100;

export function within(parent: string, variables: Variable[]): Variable[] {
  return variables.map((variable) => ({
    ...variable,
    name: [parent, variable.name].filter(Boolean).join(variable.name[0] === "{" ? "" : ".")
  }));
}

export function textArray(name: string, strings: string[]): TextArray {
  return {name, length: strings.length, strings: async () => strings};
}

/** A list that may hold ids or names, in a form that is not read. Whoever needs it is refused. */
export function unreadable(name: string, what: string, remedy: string, length?: number): TextArray {
  return {name, length, strings: async () => refuse(`This is ${what}, which cannot be read.`, remedy)};
}

/** Text in any shape, as one list that runs down its columns, and as each column or row where those are few. */
export function textArrays(shape: number[], columnMajor: boolean, strings: () => Promise<string[]>): TextArray[] {
  const sides = shape.filter((length) => length !== 1);
  if (sides.length !== 2) return [{name: "", length: product(shape), strings}];
  const [rows, columns] = sides;
  const stored = (k: number) => (columnMajor ? k : (k % rows) * columns + Math.floor(k / rows));
  return [{name: "", length: rows * columns, at: (k: number) => k}, ...linesOf(rows, columns)].map(
    ({name, length, at}) => ({
      name,
      length,
      strings: () => strings().then((all) => Array.from({length}, (_, k) => all[stored(at(k))]))
    })
  );
}

function linesOf(rows: number, columns: number): {name: string; length: number; at(k: number): number}[] {
  const few = (lines: number) => range(lines > FEW_LINES ? 0 : lines);
  return [
    ...few(columns).map((j) => ({name: `{:,${j + 1}}`, length: rows, at: (i: number) => i + rows * j})),
    ...few(rows).map((i) => ({name: `{${i + 1},:}`, length: columns, at: (j: number) => i + rows * j}))
  ];
}

/** The variables of a cell array, a struct array or a list, whose elements run down its columns. */
export async function cellVariables(shape: number[], element: Element): Promise<Variable[]> {
  const sides = shape.filter((length) => length !== 1);
  const length = product(shape);
  if (!length || length > MAX_PEOPLE || sides.length > 2) return [];
  if (length === 1) return element(0);
  const whole = listVariables(length, await firstFilled(length, element), element);
  if (sides.length < 2) return whole;

  const [rows, columns] = sides;
  const lines: {down: boolean; kind: string; variables: Variable[]}[] = [];
  for (const {name, length, at} of linesOf(rows, columns)) {
    const own = (index: number) => element(at(index));
    const variables = listVariables(length, await firstFilled(length, own), own);
    if (variables.length)
      lines.push({down: name.startsWith("{:"), kind: kindOf(variables), variables: within(name, variables)});
  }
  // Where columns, or rows, differ in kind, each is a field such as the id. Cells of one kind are people by sessions.
  const fields = lines.filter(({down}) => lines.some((line) => line.down === down && line.kind !== kindOf(whole)));
  if (fields.length) return fields.flatMap(({variables}) => variables);
  return [
    ...whole.map((variable): Variable => (isNumeric(variable) ? {...variable, cells: [rows, columns]} : variable)),
    ...lines.flatMap(({variables}) => variables.filter((variable) => !isNumeric(variable)))
  ];
}

export function kindOf(variables: Variable[]): string {
  return variables.map((variable) => [variable.name, isNumeric(variable) ? variable.shape.length : "text"]).join();
}

export function isFilled(variables: Variable[]): boolean {
  return variables.some((variable) => (isNumeric(variable) ? product(variable.shape) : variable.length) !== 0);
}

/** An element whose every field is filled, or else one that has any. */
async function firstFilled(length: number, element: Element): Promise<Variable[]> {
  let partly: Variable[] | undefined;
  for (let index = 0; index < Math.min(length, SEARCHED); ++index) {
    const variables = await element(index);
    if (!isFilled(variables)) continue;
    if (variables.every((variable) => isFilled([variable]))) return variables;
    partly ??= variables;
  }
  return partly ?? [];
}

/** Joins the like-named variables of several elements into lists. `sample` is a filled element's. */
export function listVariables(length: number, sample: Variable[], element: Element): Variable[] {
  const find = async (name: string, index: number) => (await element(index)).find((variable) => variable.name === name);
  const text = (name: string): TextArray => ({
    name,
    length,
    async strings() {
      const strings = [];
      for (let index = 0; index < length; ++index) {
        const variable = await find(name, index);
        strings.push(variable ? (await asStrings(variable)).join(" ") : "");
      }
      return strings;
    }
  });
  const networks = ({name, shape: own, listed}: NumericArray): NumericArray => {
    // A list in each element is that person's sessions.
    const [sessions, ...shape] = listed ? own : [1, ...own];
    return {
      name,
      shape: [length * sessions, ...shape],
      listed: true,
      ...(listed && {cells: [length, sessions]}),
      beside: (index) => element(index % length),
      async read(_axis, index = 0) {
        const session = Math.floor(index / length);
        const variable = await find(name, index % length);
        if (!variable || !isFilled([variable])) return emptyScan(shape);
        if (!isNumeric(variable) || variable.shape.length > (variable.listed ? 3 : 2) || (variable.listed && !listed)) {
          refuse("This cell does not hold a matrix.", "Put a matrix there, or [] if the scan is missing.");
        }
        const filled = variable.listed ? variable.shape[0] : 1;
        if (filled > sessions)
          refuse(
            "This person has more sessions than the first.",
            "Give everyone as many cells, with [] for a missing scan."
          );
        return session >= filled ? emptyScan(shape) : variable.listed ? variable.read(0, session) : variable.read();
      }
    };
  };
  return sample.flatMap((variable): Variable | [] => {
    if (!isNumeric(variable) || !variable.shape.length) return text(variable.name);
    return variable.shape.length <= (variable.listed ? 3 : 2) && !variable.cells ? networks(variable) : [];
  });
}

function emptyScan([rows, columns = 1]: number[]): Grid {
  limitValues(rows * columns);
  return {rows, columns, values: new Float64Array(rows * columns).fill(NaN), repairs: []};
}

export async function asStrings(variable: Variable): Promise<string[]> {
  if (!isNumeric(variable)) return (await variable.strings()).map((string) => plainLabel(string.trim()));
  return variable.shape.length > 1 ? [] : Array.from((await variable.read()).values, String);
}

/** The rows of a char array, which MATLAB stores by columns and pads with spaces. */
export function charRows(codes: Numbers, rows: number): string[] {
  const strings = Array.from({length: Math.min(rows, codes.length)}, () => "");
  for (let k = 0; k < codes.length && rows; ++k) if (codes[k]) strings[k % rows] += String.fromCharCode(codes[k]);
  return strings;
}

/** Likewise where each character is a byte, as in Octave. */
export function byteRows(codes: Numbers, rows: number): string[] {
  return charRows(Uint8Array.from(codes), rows).map((row) => decodeText(fromLatin1(row)));
}
