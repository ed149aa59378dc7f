import {format} from "npm:d3";
import {memo} from "./memo.js";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const significant = memo((digits: number) => format(`,.${digits}r`));
const ROUNDING = 1 + 1e-9;
const conjunction = new Intl.ListFormat("en-GB");

export const formatCount: (value: number) => string = format(",d");

/** 10⁻³⁰. */
export function formatPower(exponent: number): string {
  return `10${exponent < 0 ? "⁻" : ""}${Array.from(String(Math.abs(exponent)), (digit) => SUPERSCRIPTS[+digit]).join("")}`;
}

/** To `digits` significant digits, with a true minus sign, and a power of ten when very large or small. */
export function formatNumber(value: number | null | undefined, digits = 3): string {
  if (value == null || Number.isNaN(value)) return "–";
  if (value === 0) return "0";
  if (!Number.isFinite(value)) return value < 0 ? "−∞" : "∞";
  if (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7) return significant(digits)(value);
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  return `${mantissa.replace("-", "−")} × ${formatPower(+exponent)}`;
}

/**
 * A p-value to two digits, or to more where two would put it on a usual level that it is not on. `floor` is the least
 * that the resamples could give, 1 / (B + 1): a p there is only a bound, and prints with "≤".
 */
export function formatP(p: number, floor = 0): string {
  if (p === 0) return `< ${formatPower(-300)}`;
  if (p < 1 && p <= floor * ROUNDING) return `≤ ${formatNumber(roundUp(p), 2)}`;
  let digits = 2;
  while (digits < 6 && [0.001, 0.01, 0.05, 0.1].some((level) => p > level && +p.toPrecision(digits) === level))
    ++digits;
  return formatNumber(p, digits);
}

/** What follows "p" in a sentence: "= 0.031", or "≤ 0.00010". */
export function formatPIs(p: number, floor = 0): string {
  return formatP(p, floor).replace(/^\d/, "= $&");
}

/** To two digits, upwards, so that a bound stays one. */
function roundUp(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return +(Math.ceil(value / unit / ROUNDING) * unit).toPrecision(2);
}

/** A share from 0 to 1. Rounding never turns some into none, or most into all. */
export function formatPercent(share: number, decimals = 0): string {
  const step = 10 ** -(decimals + 2);
  const percent = format(`.${decimals}%`);
  if (share > 0 && share < step / 2) return `under ${percent(step)}`;
  if (share < 1 && share >= 1 - step / 2) return `over ${percent(1 - step)}`;
  return percent(share);
}

/** "1 scan", "1,200 scans". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** "a, b and c", or past `limit` items "a, b and 7 more". */
export function formatList(items: readonly string[], limit = Infinity): string {
  return conjunction.format(
    items.length > limit + 1 ? [...items.slice(0, limit), `${formatCount(items.length - limit)} more`] : items
  );
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Sentences in a row, without those that do not apply. */
export function paragraph(...sentences: (string | false | null | undefined)[]): string {
  return sentences.filter(Boolean).join(" ");
}
