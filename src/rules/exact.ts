/** Products of counts can pass 2^53, where floating point starts to round. These two stay exact there. */

const SAFE = Number.MAX_SAFE_INTEGER;

/** (a·b)/(c·d) rounded once, so that equal ratios give equal numbers. */
export function ratio(a: number, b: number, c: number, d: number): number {
  if (a * b <= SAFE && c * d <= SAFE) return (a * b) / (c * d);
  if (c * d === 0) return Number.POSITIVE_INFINITY;
  return Number(((BigInt(a) * BigInt(b)) << 192n) / (BigInt(c) * BigInt(d))) / 2 ** 192;
}

/** A numerator and a denominator as digits, which survive JSON. */
export type Digits = readonly [string, string];

/** The least ratio that passes. */
export class Bound {
  readonly #digits: Digits;
  readonly #numerator: number;
  readonly #denominator: number;

  constructor(digits: Digits) {
    this.#digits = digits;
    [this.#numerator, this.#denominator] = digits.map(Number);
  }

  /** Whether (a·b)/(c·d) reaches the bound. */
  admits(a: number, b: number, c: number, d: number): boolean {
    const have = a * b * this.#denominator;
    const need = c * d * this.#numerator;
    if ((have <= SAFE && need <= SAFE) || Math.abs(have - need) > need * 1e-12) return have >= need;
    const [numerator, denominator] = this.#digits.map(BigInt);
    return BigInt(a) * BigInt(b) * denominator >= BigInt(c) * BigInt(d) * numerator;
  }
}
