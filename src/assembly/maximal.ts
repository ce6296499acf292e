/* Tells whether sets are maximal, in a database whose items all fit in the mask. */
import { Database } from "./database";
import { MASK_ITEMS } from "./masks";
import { Ints, List, newList } from "./memory";
import { sink } from "./sink";

const counts = changetype<Ints>(memory.data(MASK_ITEMS << 2, 16));
let database = changetype<Database>(0);
/** Sets known to be frequent. They spare most scans, and cut off whole branches. */
let witnesses = changetype<List>(0);

export function openMaximal(): void {
  witnesses = newList();
}

export function startMaximal(within: Database): void {
  database = within;
  witnesses.length = 0;
}

/** Whether the set lies within one that is known to be frequent. */
export function isCovered(set: i32): bool {
  const known = witnesses.data;
  for (let i = witnesses.length - 1; i >= 0; i--) if ((known[i] & set) === set) return true;
  return false;
}

export function isMaximal(set: i32): bool {
  if (isCovered(set)) return false;
  const masks = database.masks.data;
  const weights = database.weights.data;
  counts.clear(MASK_ITEMS);
  for (let i = 0, end = database.rowCount; i < end; i++) {
    if ((masks[i] & set) !== set) continue;
    for (let bits = masks[i] ^ set; bits !== 0; bits &= bits - 1) counts[ctz(bits)] += weights[i];
  }
  const known = witnesses.length;
  for (let bit = 0; bit < MASK_ITEMS; bit++) if (counts[bit] >= sink.minCount) witnesses.push(set | (1 << bit));
  if (witnesses.length > known) return false;
  witnesses.push(set);
  return true;
}
