/* Loops over masks, which hold a basket's 32 most frequent items. Each has a vector form and a plain one. */
import { Ints } from "./memory";

export const MASK_ITEMS = 32;

/** Sets `counts[bit]` to the weight of the masks that have the bit, for the bits below `limit`. */
export function countBits(counts: Ints, masks: Ints, weights: Ints, length: i32, limit: i32): void {
  const wanted = limit >= MASK_ITEMS ? -1 : ~(-1 << limit);
  if (ASC_FEATURE_SIMD) {
    countSixteen(counts, masks, weights, length, wanted, 0);
    if (limit > 16) countSixteen(counts, masks, weights, length, wanted, 16);
  } else {
    for (let i = 0; i < length; i++) {
      for (let bits = masks[i] & wanted; bits !== 0; bits &= bits - 1) counts[ctz(bits)] += weights[i];
    }
  }
}

/** Sixteen sums are as many as stay in registers. */
function countSixteen(counts: Ints, masks: Ints, weights: Ints, length: i32, wanted: i32, first: i32): void {
  const none = i32x4.splat(0);
  const bitsA = i32x4.shl(i32x4(1, 2, 4, 8), first);
  const bitsB = i32x4.shl(bitsA, 4);
  const bitsC = i32x4.shl(bitsA, 8);
  const bitsD = i32x4.shl(bitsA, 12);
  const allWanted = i32x4.splat(wanted);
  let a = none;
  let b = none;
  let c = none;
  let d = none;
  for (let i = 0; i < length; i++) {
    const mask = v128.and(v128.load32_splat(masks.address(i)), allWanted);
    const weight = v128.load32_splat(weights.address(i));
    a = i32x4.add(a, v128.and(weight, i32x4.eq(v128.and(mask, bitsA), bitsA)));
    b = i32x4.add(b, v128.and(weight, i32x4.eq(v128.and(mask, bitsB), bitsB)));
    c = i32x4.add(c, v128.and(weight, i32x4.eq(v128.and(mask, bitsC), bitsC)));
    d = i32x4.add(d, v128.and(weight, i32x4.eq(v128.and(mask, bitsD), bitsD)));
  }
  counts.setFour(first, a);
  counts.setFour(first + 4, b);
  counts.setFour(first + 8, c);
  counts.setFour(first + 12, d);
}

/** Which of the first `length` masks, and of at most 32, have the bit. */
export function holders(masks: Ints, length: i32, bit: i32): i32 {
  let found = 0;
  if (ASC_FEATURE_SIMD) {
    for (let i = 0; i < 32; i += 16) {
      const low = i16x8.narrow_i32x4_s(toSign(masks, i, bit), toSign(masks, i + 4, bit));
      const high = i16x8.narrow_i32x4_s(toSign(masks, i + 8, bit), toSign(masks, i + 12, bit));
      found |= i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) << i;
    }
  } else for (let i = 0; i < 32; i++) found |= ((masks[i] >>> bit) & 1) << i;
  return length >= 32 ? found : found & ~(-1 << length);
}

function toSign(masks: Ints, at: i32, bit: i32): v128 {
  return i32x4.shl(masks.four(at), 31 - bit);
}

/** For each new bit: the byte of the old mask that it comes from, and its value in that byte. */
const sourceBytes = memory.data(MASK_ITEMS, 16);
const sourceBits = memory.data(MASK_ITEMS, 16);

/** Renumbers the bits of masks. New bit i is old bit `sources[i]`, or is clear if that is no bit. */
export function moveBits(moved: Ints, masks: Ints, length: i32, sources: Ints, bits: i32): void {
  if (ASC_FEATURE_SIMD) {
    for (let bit = 0; bit < MASK_ITEMS; bit++) {
      const source = bit < bits ? min(sources[bit], MASK_ITEMS) : MASK_ITEMS;
      store<u8>(sourceBytes + bit, source >> 3);
      store<u8>(sourceBits + bit, i32(1) << (source & 7));
    }
    const lowBytes = v128.load(sourceBytes);
    const highBytes = v128.load(sourceBytes, 16);
    const lowBits = v128.load(sourceBits);
    const highBits = v128.load(sourceBits, 16);
    for (let i = 0; i < length; i++) {
      const mask = v128.load32_zero(masks.address(i));
      const low = i8x16.eq(v128.and(i8x16.swizzle(mask, lowBytes), lowBits), lowBits);
      const high = i8x16.eq(v128.and(i8x16.swizzle(mask, highBytes), highBits), highBits);
      moved[i] = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16);
    }
  } else {
    for (let i = 0; i < length; i++) {
      let mask = 0;
      for (let bit = 0; bit < bits; bit++)
        if (sources[bit] < MASK_ITEMS) mask |= ((masks[i] >>> sources[bit]) & 1) << bit;
      moved[i] = mask;
    }
  }
}
