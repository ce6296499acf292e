import { Chunk } from "./chunk.ts";
import { poisson, Random, WeightedChoice } from "./random.ts";

/** The parameters N, |L|, |T| and |I| of Agrawal and Srikant, "Fast Algorithms for Mining Association Rules" (1994). */
export interface QuestModel {
  items: number;
  patterns: number;
  basketSize: number;
  patternSize: number;
}

interface Pattern {
  items: number[];
  /** The chance that a shopper leaves out one more of its items. */
  corruption: number;
}

const CORRELATION = 0.5;

/** A basket per line, each filled with patterns that are picked by weight and lose some of their items. */
export function* quest(rows: number, seed: number, model: QuestModel): Generator<Uint8Array> {
  const random = new Random(seed);
  const patterns = makePatterns(random, model);
  const byWeight = new WeightedChoice(patterns.map(() => random.exponential(1)));
  const sizes = poisson(model.basketSize - 1);
  const chunk = new Chunk();
  const basket = new Int32Array(model.items);
  const offered = new Int32Array(model.items);
  let offeredSize = 0;

  for (let row = 0; row < rows; row++) {
    let size = 0;
    for (let room = 1 + sizes.draw(random); room > 0; ) {
      while (offeredSize === 0) offeredSize = corrupt(patterns[byWeight.draw(random)], offered, random);
      // A pattern that does not fit goes in anyway half of the time, and otherwise opens the next basket.
      if (offeredSize > room && size > 0 && random.chance(0.5)) break;
      room -= offeredSize;
      while (offeredSize > 0) size = insert(basket, size, offered[--offeredSize]);
    }
    for (let i = 0; i < size; i++) chunk.integer(basket[i]).text(i + 1 < size ? " " : "\n");
    if (chunk.isFull) yield chunk.take();
  }
  yield chunk.take();
}

/** Each pattern takes a share of its items from the one before, and the rest at random. */
function makePatterns(random: Random, model: QuestModel): Pattern[] {
  const sizes = poisson(model.patternSize - 1);
  let previous: number[] = [];
  return Array.from({ length: model.patterns }, () => {
    const size = Math.min(model.items, 1 + sizes.draw(random));
    const shared = Math.min(size, previous.length, Math.round(size * random.exponential(CORRELATION)));
    const items = new Set<number>();
    while (items.size < shared) items.add(random.pick(previous));
    while (items.size < size) items.add(random.below(model.items));
    previous = [...items];
    // Held below 1, at which a pattern would never yield an item.
    return { items: previous, corruption: Math.min(0.99, random.normal(0.5, Math.sqrt(0.1))) };
  });
}

/** Copies what is left of the pattern into `kept`, and returns its size. */
function corrupt({ items, corruption }: Pattern, kept: Int32Array, random: Random): number {
  let size = items.length;
  for (let i = 0; i < size; i++) kept[i] = items[i];
  while (size > 0 && random.chance(corruption)) kept[random.below(size)] = kept[--size];
  return size;
}

/** Adds an item to a sorted basket that may have it already, and returns the new size. */
function insert(basket: Int32Array, size: number, item: number): number {
  let at = size;
  while (at > 0 && basket[at - 1] > item) at--;
  if (at > 0 && basket[at - 1] === item) return size;
  for (let i = size; i > at; i--) basket[i] = basket[i - 1];
  basket[at] = item;
  return size + 1;
}
