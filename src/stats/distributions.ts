import betainc from "@stdlib/math-base-special-betainc";
import gammainc from "@stdlib/math-base-special-gammainc";

/** P(|T| ≥ |t|) for Student's t. The tail is computed directly, so tiny values keep their digits. */
export function studentP(t: number, df: number): number {
  return t === 0 ? 1 : fisherP(t * t, 1, df);
}

/** P(F ≥ f). */
export function fisherP(f: number, numeratorDf: number, denominatorDf: number): number {
  return betainc(denominatorDf / (denominatorDf + numeratorDf * f), denominatorDf / 2, numeratorDf / 2);
}

/** P(χ² ≥ x). */
export function chiSquareP(x: number, df: number): number {
  return x > 0 ? gammainc(x / 2, df / 2, true, true) : 1;
}
