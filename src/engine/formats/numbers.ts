const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A number with a decimal point, as people, Fortran and word processors write it; otherwise undefined. */
export function parseNumber(text: string): number | undefined {
  const plain = text.replaceAll("\u2212", "-").replace(/(?<=\d)d(?=[-+]\d)/i, "e");
  if (DECIMAL.test(plain)) return Number(plain);
  if (/^[-+]?inf(inity)?$/i.test(plain)) return plain[0] === "-" ? -Infinity : Infinity;
}

export function parseCommaNumber(text: string): number | undefined {
  if (text.includes(",") && !text.includes(".")) return parseNumber(text.replace(",", "."));
}

/** Whether the comma could as well mark thousands, as in 3,384. */
export function mayMarkThousands(text: string): boolean {
  return /^[-+]?[1-9]\d{0,2},\d{3}$/.test(text);
}

/** How BIDS, R, NumPy, MATLAB, Excel, SAS and SPSS write that there is no value. */
export function isMissing(text: string): boolean {
  return /^(|#?n\/a|na|<na>|[-+]?nan|null|#null!|\.)$/i.test(text);
}
