import { mix } from "../../core/hash.ts";

/** Seeded random numbers, from a small counter-based generator of 128 bits (sfc32). */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number) {
    this.restart(seed, 0, 0);
  }

  /** Starts the sequence that belongs to these three integers, so that a record can be made again without storing it. */
  restart(seed: number, major: number, minor: number): this {
    const state = this.#state;
    state[0] = mix(seed) ^ seed;
    state[1] = major;
    state[2] = minor;
    state[3] = 1;
    for (let i = 0; i < 12; i++) this.bits();
    return this;
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const state = this.#state;
    const b = state[1];
    const c = state[2];
    const result = (((state[0] + b) | 0) + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return result;
  }

  /** Above 0 and below 1. */
  uniform(): number {
    return (this.bits() + 2 ** 31 + 0.5) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  /** From 0 to `limit - 1`. */
  below(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }

  pick<T>(values: readonly T[]): T {
    return values[this.below(values.length)];
  }

  exponential(mean: number): number {
    return -mean * Math.log(this.uniform());
  }

  normal(mean: number, deviation: number): number {
    return mean + deviation * Math.sqrt(this.exponential(2)) * Math.cos(2 * Math.PI * this.uniform());
  }

  logNormal(median: number, spread: number): number {
    return median * Math.exp(this.normal(0, spread));
  }

  /** From 0 to `limit - 1`, with a chance that falls as the rank to the power `skew`, which is below 1. */
  rank(limit: number, skew: number): number {
    const power = 1 - skew;
    return Math.floor((1 + this.uniform() * ((limit + 1) ** power - 1)) ** (1 / power)) - 1;
  }
}

/** Draws 0, 1, 2, … by their weights in constant time, by the alias method. */
export class WeightedChoice {
  /** For each column, the 30-bit draw below which it stands for itself, and what it stands for otherwise. */
  readonly #columns: Int32Array;

  constructor(weights: readonly number[]) {
    const mean = weights.reduce((sum, weight) => sum + weight, 0) / weights.length;
    const heights = weights.map((weight) => weight / mean);
    const short: number[] = [];
    const tall: number[] = [];
    this.#columns = new Int32Array(weights.length * 2);
    heights.forEach((height, column) => {
      this.#columns[column * 2 + 1] = column;
      (height < 1 ? short : tall).push(column);
    });
    while (short.length > 0 && tall.length > 0) {
      const column = short.pop() as number;
      const donor = tall[tall.length - 1];
      this.#columns[column * 2] = heights[column] * 2 ** 30;
      this.#columns[column * 2 + 1] = donor;
      heights[donor] -= 1 - heights[column];
      if (heights[donor] < 1) short.push(tall.pop() as number);
    }
  }

  draw(random: Random): number {
    const columns = this.#columns;
    const column = (random.uniform() * (columns.length >> 1)) | 0;
    const alias = columns[column * 2 + 1];
    // No branch, since it would be mispredicted about every second time.
    const keeps = ((random.bits() >>> 2) - columns[column * 2]) >> 31;
    return alias ^ ((alias ^ column) & keeps);
  }
}

export function poisson(mean: number): WeightedChoice {
  const weights = [Math.exp(-mean)];
  for (let k = 1; k < mean * 2 + 30; k++) weights.push((weights[k - 1] * mean) / k);
  return new WeightedChoice(weights);
}
