import { DEFAULT_SEED, mix } from "../core/hash.ts";

/** Joins the cells of a key of several columns. Ids are shown with "|" in its place. */
export const KEY_JOINER = "\x1f";

/**
 * A seeded sample, in terms that SQL has too. An id is in it when `draw < below`, where, in 64-bit integers,
 *
 *     x = (crc32(id) ^ salt) * MULTIPLIERS[0] % 2^32
 *     draw = (x ^ (x >> 16)) * MULTIPLIERS[1] % 2^32
 *
 * The id is a basket's key in UTF-8, or else its number from 1 in decimal.
 */
export interface Sample {
  salt: number;
  below: number;
}

/** Both are under 2^31, so the products fit a signed 64-bit integer. */
export const MULTIPLIERS = [0x7feb352d, 0x2c1b3c6d] as const;

/** Undefined when everything is kept. */
export function sampleOf(share: number, seed = DEFAULT_SEED): Sample | undefined {
  return share < 1 ? { salt: mix(seed), below: Math.round(share * 2 ** 32) } : undefined;
}

export function holdsKey({ salt, below }: Sample, bytes: Uint8Array, start: number, end: number): boolean {
  const x = Math.imul(crc32(bytes, start, end) ^ salt, MULTIPLIERS[0]);
  return Math.imul(x ^ (x >>> 16), MULTIPLIERS[1]) >>> 0 < below;
}

const digits = new Uint8Array(16);

export function holdsNumber(sample: Sample, number: number): boolean {
  let start = digits.length;
  for (let rest = number; rest > 0; rest = Math.floor(rest / 10)) digits[--start] = 48 + (rest % 10);
  return holdsKey(sample, digits, start, digits.length);
}

let crcTable: Int32Array | undefined;

// zlib.crc32 would need a new view of the bytes for every key.
function crc32(bytes: Uint8Array, start: number, end: number): number {
  crcTable ??= makeCrcTable();
  let crc = -1;
  for (let i = start; i < end; i++) crc = crcTable[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}

function makeCrcTable(): Int32Array {
  return new Int32Array(256).map((_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
}
