import { IntList } from "../core/int-list.ts";
import { compareNames } from "../core/names.ts";

/** The offers that each basket got: basket i has `offers[starts[i]..starts[i + 1])`. */
export interface OfferLists {
  baskets: readonly string[];
  starts: Int32Array;
  offers: Int32Array;
}

/** Reads the output of the recommend task and orders it by basket id, as engines deliver it in any order. */
export function* unpackLists(blocks: readonly Int32Array[]): Generator<undefined, OfferLists> {
  const ids: string[] = [];
  const blockOf = new IntList();
  const placeOf = new IntList();
  for (const [number, block] of blocks.entries()) {
    for (let at = 0; at < block.length; at += block[at] + 1) {
      let id = "";
      for (const end = at + block[at++]; at <= end; at++) id += String.fromCharCode(block[at]);
      ids.push(id);
      blockOf.push(number);
      placeOf.push(at);
    }
    yield;
  }
  const order = orderById(ids);
  yield;
  const starts = new Int32Array(ids.length + 1);
  const offers = new IntList();
  for (let i = 0; i < order.length; i++) {
    const block = blocks[blockOf.data[order[i]]];
    const at = placeOf.data[order[i]];
    offers.append(block, at + 1, at + 1 + block[at]);
    starts[i + 1] = offers.length;
  }
  return { baskets: order.map((basket) => ids[basket]), starts, offers: offers.view() };
}

/** Whole numbers come first and by value, so that numbered baskets stay in the order of their file. */
function orderById(ids: readonly string[]): number[] {
  const values = Float64Array.from(ids, (id) => (/^\d+$/.test(id) ? Number(id) : Number.POSITIVE_INFINITY));
  return [...ids.keys()].sort((a, b) => values[a] - values[b] || compareNames(ids[a], ids[b]));
}
