// Written out because the packages that are accurate in the far tail took longer over a study's p-values than its
// eigenvectors take, and rounded the smallest to 0.

/** P(|T| ≥ |t|) for Student's t. */
export function studentP(t: number, df: number): number {
  return fisherP(t * t, 1, df);
}

/** The t that has a share `q` of Student's distribution below it, for q above a half. */
export function studentQuantile(q: number, df: number): number {
  // The tail is convex, so Newton's steps rise to the root from 0.
  for (let t = 0; ;) {
    const density = Math.exp((-(df + 1) / 2) * Math.log1p((t * t) / df) - logBeta(df / 2, 0.5)) / Math.sqrt(df);
    const step = (studentP(t, df) / 2 - (1 - q)) / density;
    t += step;
    if (!(step > t * 1e-9)) return t;
  }
}

/** P(F ≥ f), by the incomplete beta function. The tail is computed directly, so that tiny values keep their digits. */
export function fisherP(f: number, numeratorDf: number, denominatorDf: number): number {
  if (f === 0 || f === Infinity) return f === 0 ? 1 : 0;
  const a = denominatorDf / 2;
  const b = numeratorDf / 2;
  const odds = (b * f) / a;
  const x = 1 / (1 + odds);
  const logFront = b * Math.log(odds) - (a + b) * Math.log1p(odds) - logBeta(a, b);
  if (x < (a + 1) / (a + b + 2)) return Math.exp(logFront - Math.log(a * betaFraction(x, a, b)));
  return 1 - Math.exp(logFront) / (b * betaFraction(odds * x, b, a));
}

/** P(χ² ≥ x), by the incomplete gamma function. */
export function chiSquareP(statistic: number, df: number): number {
  if (!(statistic > 0)) return 1;
  const [a, x] = [df / 2, statistic / 2];
  const front = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x > a + 1) return front / (x * continuedFraction((k) => (k % 2 ? (k + 1) / 2 - a : k / 2) / x));
  let sum = 0;
  for (let k = 0, term = 1 / a; term > sum * Number.EPSILON; term *= x / (a + ++k)) sum += term;
  return 1 - front * sum;
}

function betaFraction(x: number, a: number, b: number): number {
  return continuedFraction((k) => {
    const m = k >> 1;
    return ((k % 2 ? -(a + m) * (a + b + m) : m * (b - m)) * x) / ((a + k - 1) * (a + k));
  });
}

/** 1 + d₁ / (1 + d₂ / (1 + …)), by Lentz's method. One small term may come before a large one, so two must agree. */
function continuedFraction(d: (k: number) => number): number {
  let value = 1;
  for (let k = 1, upper = 1, lower = 0, settled = 0; settled < 2; ++k) {
    const term = d(k);
    upper = 1 + term / upper || 1e-300;
    lower = 1 / (1 + term * lower || 1e-300);
    value *= upper * lower;
    settled = Math.abs(upper * lower - 1) > 1e-13 ? 0 : settled + 1;
  }
  return value;
}

function logBeta(a: number, b: number): number {
  return logGamma(a) + logGamma(b) - logGamma(a + b);
}

/** Stirling's series, after stepping up to where it is exact in double precision. */
function logGamma(x: number): number {
  let product = 1;
  while (x < 15) product *= x++;
  const r = 1 / (x * x);
  const series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}
