import type { Baskets } from "../core/baskets.ts";
import { mix } from "../core/hash.ts";
import { compareNames } from "../core/names.ts";

/** A test basket: the items that the recommender sees, and the one that it should come up with. */
export interface Trial {
  given: string[];
  hidden: string;
}

interface Holdout {
  training: Baskets;
  /** Only test baskets of two or more items make a trial. */
  trials: Iterable<Trial>;
}

/** Sets each basket aside for testing with chance `share`, and hides one of its items, all as the seed decides. */
export function holdOut(baskets: Baskets, share: number, seed: number): Holdout {
  const salt = mix(seed);
  // mix gives 30 bits.
  const isTest = (position: number): boolean => mix(mix(position) + salt) < share * 2 ** 30;
  const test = baskets.filter(isTest);
  function* trials(): Generator<Trial> {
    let position = 0;
    for (const { items } of test) {
      const draw = mix(mix(position++ + salt) + 1);
      if (items.length < 2) continue;
      const [hidden] = items.sort(compareNames).splice(draw % items.length, 1);
      yield { given: items, hidden };
    }
  }
  return { training: baskets.filter((position) => !isTest(position)), trials: { [Symbol.iterator]: trials } };
}
