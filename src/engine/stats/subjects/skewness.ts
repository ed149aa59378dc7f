// Flipping signs takes each score to be symmetric. Skewed values in unequal groups are not, and thicken the far tail.

/**
 * For a tested column `a`, a function from the units' scores to the skewness of their sum, were all units alike but for
 * their part in `a`. Pooling them keeps it steady, and makes it 0 in a balanced design.
 */
export function sumSkewness(
  a: Float64Array,
  unitOf: readonly number[],
  count: number
): (scores: Float64Array) => number {
  const [sums, spans, squares] = [0, 1, 2].map(() => new Float64Array(count));
  for (let row = 0; row < a.length; ++row) {
    sums[unitOf[row]] += a[row];
    spans[unitOf[row]] += Math.abs(a[row]);
    squares[unitOf[row]] += a[row] ** 2;
  }
  // What turns a unit's score back into its residual. A unit on both sides of the contrast counts for less.
  const factors = new Float64Array(count);
  let [informing, variance, cubes] = [0, 0, 0];
  for (let unit = 0; unit < count; ++unit) {
    if (squares[unit] < 1e-20) continue;
    const size = Math.sqrt(squares[unit]);
    factors[unit] = (sums[unit] < 0 ? -1 : 1) / size;
    ++informing;
    variance += squares[unit];
    cubes += (sums[unit] / spans[unit]) * size * squares[unit];
  }
  const lopsidedness = cubes / variance ** 1.5;

  return (scores) => {
    let [second, third] = [0, 0];
    for (let unit = 0; unit < count; ++unit) {
      const residual = scores[unit] * factors[unit];
      second += residual * residual;
      third += residual * residual * residual;
    }
    return (lopsidedness * third * Math.sqrt(informing)) / second ** 1.5 || 0;
  };
}

/**
 * The χ² that is as rare as `statistic` is when the sum behind it has this skewness. Hall's (1992) monotone cubic gives
 * each tail's normal deviate, and the two tails are averaged, as a permutation test of |t| would count them.
 */
export function unskewed(statistic: number, skewness: number): number {
  const x = (Math.abs(skewness) * Math.sqrt(statistic)) / 3;
  const [heavy, light] = [statistic * (1 - x + (x * x) / 3) ** 2, statistic * (1 + x + (x * x) / 3) ** 2];
  return Math.min(statistic, heavy - 2 * Math.log((1 + Math.exp((heavy - light) / 2)) / 2));
}
