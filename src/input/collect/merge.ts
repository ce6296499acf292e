import type { Segment } from "../../core/baskets.ts";

/** Joins the runs of rows that share a key, by a counting sort. Basket k of the result is key k. */
export function mergeByKey(runs: readonly Segment[], keyOfRun: Int32Array, keys: number, itemIds: number): Segment {
  // The start of key k is kept at k + 1, so that filling the basket moves it to the basket's end.
  const offsets = new Int32Array(keys + 2);
  let run = 0;
  for (const segment of runs) run = addSizes(segment, keyOfRun, run, offsets);
  for (let key = 2; key < offsets.length; key++) offsets[key] += offsets[key - 1];
  const items = new Int32Array(offsets[keys + 1]);
  run = 0;
  for (const segment of runs) run = scatter(segment, keyOfRun, run, offsets, items);
  return withoutRepeats({ offsets: offsets.subarray(0, keys + 1), items }, itemIds);
}

function addSizes({ offsets }: Segment, keyOfRun: Int32Array, firstRun: number, sizes: Int32Array): number {
  let run = firstRun;
  for (let i = 1; i < offsets.length; i++) sizes[keyOfRun[run++] + 2] += offsets[i] - offsets[i - 1];
  return run;
}

function scatter(from: Segment, keyOfRun: Int32Array, firstRun: number, next: Int32Array, to: Int32Array): number {
  const { offsets, items } = from;
  let run = firstRun;
  for (let i = 1; i < offsets.length; i++) {
    const place = keyOfRun[run++] + 1;
    for (let at = offsets[i - 1]; at < offsets[i]; at++) to[next[place]++] = items[at];
  }
  return run;
}

function withoutRepeats({ offsets, items }: Segment, itemIds: number): Segment {
  const stamps = new Int32Array(itemIds);
  let kept = 0;
  let at = 0;
  for (let basket = 1; basket < offsets.length; basket++) {
    for (; at < offsets[basket]; at++) {
      if (stamps[items[at]] === basket) continue;
      stamps[items[at]] = basket;
      items[kept++] = items[at];
    }
    offsets[basket] = kept;
  }
  return { offsets, items: items.subarray(0, kept) };
}
