/** Spreads the bits of an integer. The result is never negative and is the same on every machine. */
export function mix(value: number): number {
  let hash = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b);
  return (hash ^ (hash >>> 16)) & 0x3fffffff;
}

/** Hashes `values[start..end)` in order. */
export function hashRange(values: Int32Array, start: number, end: number): number {
  let hash = end - start;
  for (let i = start; i < end; i++) hash = (Math.imul(hash, 0x9e3779b1) + values[i]) | 0;
  return mix(hash);
}

/** The seed of every random choice that is not given one. */
export const DEFAULT_SEED = 1;
