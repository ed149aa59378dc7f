import {format} from "d3";
import {memo} from "./memo.js";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const significant = memo((digits: number) => format(`,.${digits}r`));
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

/** A p-value to two digits, or to more where two would put it on a usual level that it is not on. */
export function formatP(p: number): string {
  if (p === 0) return `< ${formatPower(-300)}`;
  let digits = 2;
  while (digits < 6 && [0.001, 0.01, 0.05, 0.1].some((level) => p > level && +p.toPrecision(digits) === level))
    ++digits;
  return formatNumber(p, digits);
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
