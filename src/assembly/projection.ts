/* The rows of a database that hold one item: counts their other items, and reduces them to a new database. */
import { branch, keepFrequent } from "./branch";
import { Database } from "./database";
import { countBits, holders, MASK_ITEMS, moveBits } from "./masks";
import { Ints } from "./memory";
import { sink } from "./sink";

@unmanaged
class Projection {
  /** Where each of the rows starts in the database, and its weight and mask. */
  rows: Ints;
  weights: Ints;
  masks: Ints;
  rowCount: i32;
  /** Only the items below this are looked at. */
  limit: i32;
  /** Room for `rows`, where the database has no list of them, and for the renumbered masks. */
  selected: Ints;
  moved: Ints;
  /** An item's new bit, or its new number if that is in the tail. Both are 0 for an item that is dropped. */
  newBit: Ints;
  newTail: Ints;
  /** Keeps the compiler from dropping loads whose only purpose is the cache. */
  prefetched: i32;
}

const projection = changetype<Projection>(memory.data(offsetof<Projection>(), 16));

export function openProjection(root: Database): void {
  projection.weights = Ints.ofLength(root.rowCount);
  projection.masks = Ints.ofLength(root.rowCount);
  projection.selected = Ints.ofLength(root.rowCount);
  projection.moved = Ints.ofLength(root.rowCount);
  projection.newBit = Ints.zeros(root.itemCount);
  projection.newTail = Ints.zeros(root.itemCount);
}

/** Finds the frequent items below `limit` in the rows that hold `item`, and returns the weight of those rows. */
export function project(database: Database, item: i32, limit: i32): i32 {
  const support = item < MASK_ITEMS ? gatherByMask(database, item) : gatherByList(database, item);
  const rowCount = projection.rowCount;
  const items = min(limit, database.itemCount);
  projection.limit = items;
  sink.work += rowCount;
  countBits(branch.counts, projection.masks, projection.weights, rowCount, items);
  // Unless the counters far outnumber the rows, it is cheaper to look at all of them than to note which are used.
  if (items > MASK_ITEMS && rowCount < items >> 5) keepFrequent(MASK_ITEMS, countAndNoteTails(database.data.data));
  else {
    if (items > MASK_ITEMS) countTails(database.data.data);
    keepFrequent(items, 0);
  }
  return support;
}

function gatherByMask(database: Database, item: i32): i32 {
  const allRows = database.rows.data;
  const allWeights = database.weights.data;
  const allMasks = database.masks.data;
  const rows = projection.selected;
  const weights = projection.weights;
  const masks = projection.masks;
  let length = 0;
  let support = 0;
  for (let first = 0, end = database.rowCount; first < end; first += 32) {
    for (let bits = holders(allMasks.from(first), end - first, item); bits !== 0; bits &= bits - 1) {
      const index = first + ctz(bits);
      const weight = allWeights[index];
      rows[length] = allRows[index];
      weights[length] = weight;
      masks[length++] = allMasks[index];
      support += weight;
    }
  }
  projection.rows = rows;
  projection.rowCount = length;
  return support;
}

/** With no branch to wait for, this fetches many rows into the cache at once, both of their lines. */
function gatherByList(database: Database, item: i32): i32 {
  const data = database.data.data;
  const rows = database.occurrences.data.from(database.starts.data[item]);
  const length = database.ends.data[item] - database.starts.data[item];
  const weights = projection.weights;
  const masks = projection.masks;
  let support = 0;
  let touched = 0;
  for (let i = 0; i < length; i++) {
    const row = data.from(rows[i]);
    const weight = row[0];
    weights[i] = weight;
    masks[i] = row[1];
    support += weight;
    touched ^= row[10];
  }
  projection.prefetched = touched;
  projection.rows = rows;
  projection.rowCount = length;
  return support;
}

function countTails(data: Ints): void {
  const counts = branch.counts;
  const rows = projection.rows;
  const limit = projection.limit;
  for (let i = 0, end = projection.rowCount; i < end; i++) {
    let at = data.from(rows[i]);
    const weight = at[0];
    for (let item = at[2]; item < limit; item = at[2]) {
      counts[item] += weight;
      at = at.from(1);
    }
  }
}

/** Returns how many items it has seen. */
function countAndNoteTails(data: Ints): i32 {
  const counts = branch.counts;
  const seen = branch.seen;
  const rows = projection.rows;
  const limit = projection.limit;
  let seenCount = 0;
  for (let i = 0, end = projection.rowCount; i < end; i++) {
    const weight = data[rows[i]];
    for (let at = rows[i] + 2, item = data[at]; item < limit; item = data[++at]) {
      const count = counts[item];
      // Without a branch: in sparse data, whether an item is new cannot be predicted.
      seen[seenCount] = item;
      seenCount += i32(count === 0);
      counts[item] = count + weight;
    }
  }
  return seenCount;
}

/** Database reduction: writes the rows with only the kept items, renumbered, and equal rows merged. */
export function reduce(database: Database, into: Database): void {
  const kept = branch.kept;
  const keptCount = branch.keptCount;
  const names = into.names.renew(keptCount);
  const bounds = into.ends.renew(keptCount);
  let tailItems = 0;
  let leaving = 0;
  for (let i = 0; i < keptCount; i++) {
    const item = kept[i];
    names[i] = database.names.data[item];
    if (i < MASK_ITEMS) projection.newBit[item] = 1 << i;
    else {
      projection.newTail[item] = i;
      bounds[i] = min(branch.counts[item], projection.rowCount);
      tailItems += bounds[i];
      leaving |= i32(item < MASK_ITEMS) << item;
    }
  }
  into.itemCount = keptCount;
  into.candidates = branch.candidates;
  into.reset(projection.rowCount, tailItems);
  moveBits(projection.moved, projection.masks, projection.rowCount, kept, min(keptCount, MASK_ITEMS));
  if (keptCount > MASK_ITEMS) reduceRows(database.data.data, into, leaving);
  else {
    if (projection.limit > MASK_ITEMS) addTailsToMasks(database.data.data);
    reduceMasks(into);
  }
  for (let i = 0; i < keptCount; i++) projection.newBit[kept[i]] = projection.newTail[kept[i]] = 0;
}

function addTailsToMasks(data: Ints): void {
  const rows = projection.rows;
  const moved = projection.moved;
  const newBit = projection.newBit;
  const limit = projection.limit;
  for (let i = 0, end = projection.rowCount; i < end; i++) {
    let mask = moved[i];
    for (let at = rows[i] + 2, item = data[at]; item < limit; item = data[++at]) mask |= newBit[item];
    moved[i] = mask;
  }
}

function reduceMasks(into: Database): void {
  const moved = projection.moved;
  const weights = projection.weights;
  for (let i = 0, end = projection.rowCount; i < end; i++) if (moved[i] !== 0) into.commit(weights[i], moved[i], 0);
}

/** `leaving` is the bits that go from the mask to the tail. */
function reduceRows(data: Ints, into: Database, leaving: i32): void {
  const rows = projection.rows;
  const moved = projection.moved;
  const newBit = projection.newBit;
  const newTail = projection.newTail;
  const limit = projection.limit;
  for (let i = 0, end = projection.rowCount; i < end; i++) {
    const row = data.from(rows[i]);
    const tail = into.nextTail();
    let mask = moved[i];
    let length = 0;
    for (let bits = row[1] & leaving; bits !== 0; bits &= bits - 1) tail[length++] = newTail[ctz(bits)];
    for (let at = 2, item = row[at]; item < limit; item = row[++at]) {
      const number = newTail[item];
      mask |= newBit[item];
      tail[length] = number;
      length += i32(number !== 0);
    }
    if (mask | length) into.commit(row[0], mask, length);
  }
}
