import {range} from "d3-array";
import {packedIndex, submatrix} from "../../linalg/packed.js";
import {allocate, allocateZeros, doubles, integers, kernels, scoped, storeDoubles} from "../../linalg/workspace.js";
import {refuse} from "../../problems.js";
import type {ReadingPlan, ScanSummary} from "./scan.js";
import {align} from "./labels.js";
import type {Square} from "./matrix.js";
import {entry, symmetrize} from "./symmetrize.js";

/** Squares of larger values, summed over a cohort, would overflow. */
const LARGEST = 1e100;
const IS_Z = "Remove transform: fisher-z if the values are Fisher z already, or are not correlations.";
const NOT_COUNTS = "Remove transform: log1p. For correlations, use transform: fisher-z.";

/** Matches a matrix with the atlas, makes it symmetric, settles its diagonal and applies the transform. */
export function prepare(square: Square, plan: ReadingPlan, packed: Float64Array): ScanSummary {
  const n = square.size;
  const {positions, matchedBy: aligned} = align(n, square.labels, plan);
  const matchedBy = plan.ends !== "labels" ? aligned : plan.labelings[0].kind === "code" ? "code" : "name";
  const repairs = [...square.repairs];
  const warnings = [...(square.warnings ?? [])];
  const mended = symmetrize(square, packed, plan.symmetrize);
  if (mended) repairs.push(mended);

  const {min, max, gaps} = survey(packed, n);
  if (min > max) {
    packed.fill(NaN);
    return {absent: true, missingNodes: range(n), missingEdges: 0, min: 0, max: 0, repairs: []};
  }
  const {present, diagonal, missingEdges} = takeStock(packed, gaps);
  const infinite = diagonal.includes(Infinity);
  const correlations = min >= -1 && max <= 1 && diagonal.every((value) => Math.abs(value - 1) < 1e-6);
  const scale = square.fisherZ || infinite ? "z" : correlations ? "r" : undefined;
  if (plan.transform === "fisher-z" && scale === "z") {
    refuse(`The values are Fisher z already, as ${infinite ? "the infinite diagonal" : "the format"} shows.`, IS_Z);
  }
  checkRange(square, packed, min, max, plan);
  if (plan.transform === "fisher-z" && diagonal.every((value) => value > 1.01)) {
    refuse(`The diagonal holds ${diagonal[0]}, so the values are not correlations.`, IS_Z);
  }
  if (plan.transform === "log1p" && (max < 1 || scale === "z")) {
    if (scale)
      refuse(
        `transform: log1p is for counts, but the diagonal shows ${scale === "r" ? "correlations" : "Fisher z values"}.`,
        NOT_COUNTS
      );
    warnings.push(
      "Every edge is below 1, but transform: log1p is for counts. For correlations, use transform: fisher-z."
    );
  }
  if (min === -999 || min === -9999) {
    warnings.push(`Some edges are ${min}, which was taken as measured. An edge that is missing should be NaN.`);
  }
  if (plan.diagonal === "keep") checkDiagonal(diagonal, plan);
  else if (infinite) repairs.push("The diagonal was infinite, and was set to 0.");
  if (min < 0 && hasEmptyNode(packed, n, present)) {
    warnings.push("A node has only zeros, which were taken as measured. A node that was not measured should be NaN.");
  }
  settleDiagonal(packed, gaps, plan);

  if (plan.transform === "fisher-z") fisherZ(packed);
  if (plan.transform === "log1p") log1p(packed);
  if (positions) {
    packed.set(submatrix(packed, positions));
    repairs.push("The nodes were in another order, and were matched by their labels.");
  }
  const missingNodes = present.length < n ? range(n).filter((i) => gaps[positions?.[i] ?? i] === n - 1) : [];
  const transform = {none: Number, "fisher-z": Math.atanh, log1p: Math.log1p}[plan.transform];
  return {
    absent: false,
    missingNodes,
    missingEdges,
    min: transform(min),
    max: transform(max),
    repairs,
    warnings,
    matchedBy,
    scale,
    timePoints: square.timePoints
  };
}

/** The range of the edges, and how many of each node's are missing. */
function survey(packed: Float64Array, n: number): {min: number; max: number; gaps: Int32Array} {
  return scoped(() => {
    const [extent, gaps] = [allocate(2), allocateZeros(n)];
    kernels.surveyEntries(storeDoubles(packed), n, extent, gaps);
    const [min, max] = doubles(extent, 2);
    return {min, max, gaps: integers(gaps, n).slice()};
  });
}

/** The nodes that have an edge, their entries on the diagonal, and how many edges are missing among them. */
function takeStock(
  packed: Float64Array,
  gaps: Int32Array
): {present: number[]; diagonal: number[]; missingEdges: number} {
  const n = gaps.length;
  const [present, diagonal]: number[][] = [[], []];
  let ends = 0;
  for (let i = 0; i < n; ++i) {
    if (gaps[i] === n - 1) continue;
    present.push(i);
    diagonal.push(packed[packedIndex(i, i)]);
    ends += gaps[i];
  }
  return {present, diagonal, missingEdges: (ends - present.length * (n - present.length)) / 2};
}

function settleDiagonal(packed: Float64Array, gaps: Int32Array, {diagonal}: ReadingPlan): void {
  for (let i = 0; i < gaps.length; ++i) {
    if (gaps[i] === gaps.length - 1) packed[packedIndex(i, i)] = NaN;
    else if (diagonal === "zero") packed[packedIndex(i, i)] = 0;
  }
}

function checkRange(square: Square, packed: Float64Array, min: number, max: number, {transform}: ReadingPlan): void {
  const reject = (value: number, cause: string, remedy: string) => {
    for (let i = 1; i < square.size; ++i) {
      for (let j = 0; j < i; ++j) if (packed[packedIndex(i, j)] === value) refuse(cause, remedy, entry(square, i, j));
    }
  };
  const extreme = -min > max ? min : max;
  if (Math.abs(extreme) > LARGEST) {
    reject(extreme, `An edge is ${extreme}.`, "Put a finite weight there, or NaN if it is missing.");
  }
  if (min === 0 && max === 0) {
    refuse(
      "Every edge is 0, so there is no network here.",
      "Compute this scan again, or list the person under exclude."
    );
  }
  if (transform === "fisher-z" && Math.abs(extreme) > 1) {
    reject(extreme, `transform: fisher-z needs correlations between -1 and 1, but an edge is ${extreme}.`, IS_Z);
  }
  if (transform === "fisher-z" && Math.abs(extreme) === 1) {
    const remedy = "Check whether these two nodes are copies. Otherwise put NaN there, or remove transform: fisher-z.";
    reject(extreme, `A correlation of ${extreme} has no finite Fisher z.`, remedy);
  }
  if (transform === "log1p" && min < 0) {
    reject(min, `transform: log1p is for counts, but an edge is ${min}.`, NOT_COUNTS);
  }
}

function checkDiagonal(diagonal: number[], {transform}: ReadingPlan): void {
  const [low, high] = {none: [-LARGEST, LARGEST], "fisher-z": [-1, 1], log1p: [-1, LARGEST]}[transform];
  const bad = diagonal.find((value) => !(value > low && value < high));
  if (bad === undefined) return;
  const after = Number.isFinite(bad) && transform !== "none" ? ` after transform: ${transform}` : "";
  refuse(`The diagonal holds ${bad}, which is not a finite number${after}.`, "Remove diagonal: keep.");
}

function hasEmptyNode(packed: Float64Array, n: number, present: number[]): boolean {
  return present.some((i) => {
    for (let j = 0; j < n; ++j) if (j !== i && packed[packedIndex(i, j)]) return false;
    return true;
  });
}

function fisherZ(packed: Float64Array): void {
  for (let e = 0; e < packed.length; ++e) packed[e] = Math.atanh(packed[e]);
}

function log1p(packed: Float64Array): void {
  for (let e = 0; e < packed.length; ++e) packed[e] = Math.log1p(packed[e]);
}
